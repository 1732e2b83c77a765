package dev.tacit.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.annotations.Atomic;
import java.lang.reflect.Method;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * Keeps giving each {@code auto} site a random engine, through the call that the controller uses.
 * The checks' sites are too small and short-lived for the controller to move them.
 */
final class EngineSwitcher {
  private static final String PROPERTY = "it.switching";
  private static final String SITES = "dev.tacit.internal.core.site.";
  private static final long PERIOD_NANOS = 2_000_000;
  private static final int TRIAL_CALLS = 400;

  private final Method all = Class.forName(SITES + "Sites").getMethod("all");
  private final Class<?> mode = Class.forName(SITES + "SiteMode");
  private final Method steer = Class.forName(SITES + "Site").getMethod("steer", mode);
  private final List<?> modes =
      Stream.of(mode.getEnumConstants())
          .filter(each -> !List.of("AUTO", "HTM").contains(each.toString()))
          .toList();
  private final SplittableRandom random = new SplittableRandom();
  private int calls;

  private EngineSwitcher() throws ReflectiveOperationException {}

  static Jvm addTo(Jvm jvm) {
    return jvm.flags("-D" + PROPERTY + "=true");
  }

  static void startIfAsked() throws ReflectiveOperationException {
    if (Boolean.getBoolean(PROPERTY)) {
      EngineSwitcher switcher = new EngineSwitcher();
      switcher.proveItself();
      Thread thread = new Thread(switcher::keepSwitching, "engine-switcher");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Comes before the checks, some of which count all commits of the JVM. */
  private void proveItself() {
    for (int i = 0; i < TRIAL_CALLS; i++) {
      switchAll();
      count();
    }
    assertThat((Long) Metrics.ofSite("switched", "SerialCommits"))
        .as("commits in place, of %d", calls)
        .isBetween(TRIAL_CALLS / 10L, TRIAL_CALLS * 9L / 10);
  }

  @Atomic(name = "switched")
  private void count() {
    calls++;
  }

  private void keepSwitching() {
    while (true) {
      switchAll();
      LockSupport.parkNanos(PERIOD_NANOS);
    }
  }

  private void switchAll() {
    try {
      for (Object site : (List<?>) all.invoke(null)) {
        steer.invoke(site, modes.get(random.nextInt(modes.size())));
      }
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }
}
