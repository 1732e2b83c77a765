package dev.tacit.runtime.observe.report;

import dev.tacit.runtime.core.site.Counts;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says in plain words what to change. */
public final class Adviser {
  /** Fewer attempts than this say nothing about a site's share of aborts or rollbacks. */
  private static final int ENOUGH_ATTEMPTS = 100;

  private static final double MANY_ABORTS = 0.1;
  private static final double MANY_ROLLBACKS = 0.25;
  private static final double LONG_ALONE_NANOS = 10e6;
  private static final double LARGE_SET = 10_000;

  /** {@code CALL (EFFECT) at METHOD(FILE:LINE)}, where the effect may be left out. */
  private static final Pattern CAUSE =
      Pattern.compile("(?<call>.+?)(?: \\(.+\\))? at [^(]+\\((?<line>[^()]+:\\d+)\\)");

  private static final String MONITOR = "the monitor of ";
  private static final String CONCURRENT = "java.util.concurrent.";
  private static final Pattern SHARED_STATE =
      Pattern.compile("(?:atomic\\.|locks\\.Reentrant|Concurrent|CopyOnWrite).*");

  private final List<Sentence> advice = new ArrayList<>();

  private Adviser() {}

  /** The advice for each site, the busiest site's first. */
  public static List<Sentence> advise(Snapshot snapshot) {
    Adviser adviser = new Adviser();
    if (snapshot.totals().attempts() == 0) {
      adviser.say(
          "No transaction has run. Check that the program has called a method that has {}, or that"
              + " the option {} names; {} shows what was selected.",
          "@Atomic",
          "atomic",
          "log=info");
    }
    for (Snapshot.Site site : snapshot.sites()) {
      String name = Names.withoutPackages(site.name());
      adviser.onEffects(site, name);
      adviser.onAborts(site, name);
      adviser.onRollbacks(site, name);
      // Tacit itself chooses the size of a loop's transactions.
      if (site.batchSize() == 0) {
        adviser.onSize(site, name);
      }
    }
    return adviser.advice;
  }

  private void onEffects(Snapshot.Site site, String name) {
    Counts counters = site.counters();
    if (counters.irrevocableCommits() == 0 || site.irrevocableCause().isEmpty()) {
      return;
    }
    Matcher cause = CAUSE.matcher(site.irrevocableCause());
    boolean traced = cause.matches();
    String call = traced ? cause.group("call") : site.irrevocableCause();
    List<String> names = new ArrayList<>(List.of(name));
    String words = "{} runs alone";
    if (counters.irrevocableCommits() < counters.commits()) {
      double share = counters.irrevocableCommits() / (double) counters.commits();
      words += " in " + Units.percent(share) + " of its commits";
    }
    boolean monitor = call.startsWith(MONITOR);
    words += " because of " + (monitor ? MONITOR : "") + "{}";
    names.add(Names.withoutPackages(monitor ? call.substring(MONITOR.length()) : call));
    if (traced) {
      words += " at {}";
      names.add(cause.group("line"));
    }
    if (monitor) {
      words += "; if only transactions use that class, drop {} or name it in the option {}.";
      names.addAll(List.of("synchronized", "elide"));
    } else if (call.startsWith(CONCURRENT)
        && SHARED_STATE.matcher(call.substring(CONCURRENT.length())).matches()) {
      words += "; if only transactions use that data, a plain field or collection will do.";
      words += " Otherwise move the call to {}.";
      names.add("Tacit.afterCommit");
    } else {
      words += "; move it to {}.";
      names.add("Tacit.afterCommit");
    }
    advice.add(new Sentence(words, names));
  }

  private void onAborts(Snapshot.Site site, String name) {
    Counts counters = site.counters();
    // Without a conflict, aborts are waits in retry(), or restarts for an outside effect.
    if (counters.attempts() < ENOUGH_ATTEMPTS
        || counters.abortShare() < MANY_ABORTS
        || site.conflicts().isEmpty()) {
      return;
    }
    say(
        "{} discards "
            + Units.percent(counters.abortShare())
            + " of its attempts, and conflicts most over {}. Split that data so that threads write"
            + " different parts, or read it later in the transaction.",
        name,
        Names.withoutPackages(site.conflicts().get(0).location()));
  }

  private void onRollbacks(Snapshot.Site site, String name) {
    long calls = site.counters().commits() + site.counters().rollbacks();
    double share = site.counters().rollbacks() / (double) calls;
    if (calls >= ENOUGH_ATTEMPTS && share >= MANY_ROLLBACKS) {
      say(
          "{} ends with a throwable in "
              + Units.percent(share)
              + " of its calls, which costs far more than a commit. If that outcome is routine,"
              + " test for it before writing and return a value.",
          name);
    }
  }

  private void onSize(Snapshot.Site site, String name) {
    Counts counters = site.counters();
    boolean mostlyAlone = counters.serialCommits() * 2 > counters.commits();
    if (mostlyAlone
        && counters.commits() >= ENOUGH_ATTEMPTS
        && site.latency().p50() >= LONG_ALONE_NANOS) {
      say(
          "{} typically takes "
              + Units.time(site.latency().p50())
              + ", and other transactions wait while it runs. Move what needs no shared data out"
              + " of it.",
          name);
    }
    if (site.meanReadSetSize() >= LARGE_SET || site.meanWriteSetSize() >= LARGE_SET) {
      boolean reads = site.meanReadSetSize() >= LARGE_SET;
      say(
          "{} "
              + (reads ? "reads " : "writes ")
              + Units.rounded(reads ? site.meanReadSetSize() : site.meanWriteSetSize())
              + " locations on average. If it is a loop whose steps need not be atomic together,"
              + " use {} or {}.",
          name,
          "Tacit.forEach",
          "Tacit.forRange");
    }
  }

  private void say(String template, String... names) {
    advice.add(Sentence.of(template, names));
  }
}
