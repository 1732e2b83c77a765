package dev.tacit.runtime.tune.measure;

import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;

/**
 * What one site did in one window.
 *
 * @param mode the mode that it ran in, which during a trial is not its chosen one
 * @param features those of one iteration, if the site is a loop's body
 * @param probed whether a probe has counted the size and the sets. Until then, and for a site that
 *     always has outside effects, the size is estimated from time and the read set may be 0.
 * @param counts what the window added to the site's counters
 * @param meanLatencyNanos over the window's samples, waits included, or NaN if it had none; of one
 *     iteration, if the site is a loop's body
 */
public record SiteWindow(
    Site site,
    long nanos,
    SiteMode mode,
    Features features,
    boolean probed,
    Counts counts,
    double meanLatencyNanos) {}
