package dev.tacit.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the classes named {@code *Checks} of two packages in each {@link Setup}. */
class EveryModeIT {
  /** A prime, so that no slice keeps missing one test of a group that repeats. */
  private static final int GUAVA_SLICES = 11;

  /** These checks are short, so under {@code auto} most run in place, as under {@code serial}. */
  static Stream<Arguments> guaranteesHold() {
    return Setup.withJdks(0).filter(pair -> Jvm.FULL || pair.get()[1] != Setup.SERIAL);
  }

  @ParameterizedTest
  @MethodSource
  void guaranteesHold(Jdk jdk, Setup setup) {
    Outcome outcome = setup.on(jdk).check("dev.tacit.it.everymode");
    assertThat(outcome.err()).doesNotContain("WARNING", "Exception in thread \"engine-switcher");
  }

  /** These suites have one thread, so one set-up for each engine covers its barriers. */
  static Stream<Arguments> collectionsPassGuavasSuites() {
    return Setup.withJdks(1)
        .filter(
            pair ->
                Jvm.FULL
                    || List.of(Setup.SERIAL, Setup.STM, Setup.OPTIMISTIC).contains(pair.get()[1]));
  }

  /** Guava's suites throw so often, from so deep, that whole stack traces would double the time. */
  @ParameterizedTest
  @MethodSource
  void collectionsPassGuavasSuites(Jdk jdk, Setup setup) {
    Outcome outcome =
        setup
            .on(jdk)
            .flags(
                "-XX:MaxJavaStackTraceDepth=24",
                "-Dguava.slices=" + (Jvm.FULL ? 1 : GUAVA_SLICES),
                "-Dguava.slice=" + setup.ordinal())
            .check("dev.tacit.it.guava");
    assertThat(outcome.err()).doesNotContain("WARNING");
  }
}
