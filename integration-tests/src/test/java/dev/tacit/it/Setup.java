package dev.tacit.it;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/**
 * The ways of running transactions, all of which must mean the same. A new mode is one more line.
 */
public enum Setup {
  AUTO("mode=auto"),
  SERIAL("mode=serial"),
  STM("mode=stm,scheduler=none"),
  OPTIMISTIC("mode=optimistic"),
  SWITCHING("mode=auto,scheduler=none", EngineSwitcher::addTo),
  PREEMPTIBLE("mode=stm,scheduler=none", ForcedPreemption::addTo);

  private final String options;
  private final UnaryOperator<Jvm> preparation;

  Setup(String options) {
    this(options, UnaryOperator.identity());
  }

  Setup(String options, UnaryOperator<Jvm> preparation) {
    this.options = options;
    this.preparation = preparation;
  }

  /** A JVM for {@link Jvm#check}. */
  public Jvm on(Jdk jdk) {
    return preparation.apply(Jvm.withAgent(jdk, options));
  }

  /**
   * Pairs each set-up with one JDK, so that every JDK has its turn. Suites that use different
   * shifts cover different pairs. With {@code -Dit.full}, it gives every pair.
   */
  public static Stream<Arguments> withJdks(int shift) {
    List<Jdk> jdks = List.of(Jdk.values());
    return Stream.of(values())
        .flatMap(
            setup ->
                (Jvm.FULL
                        ? jdks.stream()
                        : Stream.of(jdks.get((setup.ordinal() + shift) % jdks.size())))
                    .map(jdk -> Arguments.of(jdk, setup)));
  }
}
