/** Chooses a site's mode and a loop's batch size: a model predicts, and measurement corrects. */
@NullMarked
package dev.tacit.runtime.tune.mode;

import org.jspecify.annotations.NullMarked;
