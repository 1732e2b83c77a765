package dev.tacit.it.loading;

import static dev.tacit.it.loading.Swapper.ORIGINAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.Tacit;
import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.management.JMException;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Needs the {@link Swapper}, and a fixed mode, so that only the tests cause twins. */
class HotSwapChecks {
  record Case(Class<?> swapped, Callable<String> call) {
    @Override
    public String toString() {
      return swapped.getSimpleName();
    }
  }

  @BeforeAll
  static void stopProbes() throws JMException {
    Swapper.stopSampling();
  }

  static Stream<Case> cases() {
    Supplier<String> virtual = new Virtual();
    return Stream.of(
        new Case(Entry.class, Entry::text),
        new Case(Monitored.class, new Monitored()::text),
        new Case(Static.class, () -> Static.text()),
        new Case(Virtual.class, () -> Optional.<String>empty().orElseGet(virtual)),
        new Case(Inherited.class, () -> ((Inherited) new Inheritor()).text()),
        new Case(Lambda.class, () -> Lambda.make().get()),
        new Case(Constructed.class, () -> new Constructed().text),
        new Case(
            Reflected.class,
            () -> (String) Reflected.class.getDeclaredMethod("text").invoke(null)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void transactionsRunTheLatestCode(Case each) throws Exception {
    assertRuns(each.call, ORIGINAL);
    for (String text : List.of("second", "third", ORIGINAL)) {
      Swapper.swap(each.swapped, text);
      assertRuns(each.call, text);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void onlyNewCodeGetsNewTwins(Case each) throws Exception {
    // A first twin may differ from later ones, which find more classes initialised.
    for (String text : List.of(ORIGINAL, "other", ORIGINAL)) {
      Swapper.swap(each.swapped, text);
      assertRuns(each.call, text);
    }
    List<String> before = Swapper.twins();

    for (String text : List.of("other", ORIGINAL, ORIGINAL)) {
      Swapper.swap(each.swapped, text);
      assertRuns(each.call, text);
    }
    assertThat(Swapper.twinsBeyond(before)).isEmpty();

    Swapper.swap(each.swapped, "never seen");
    assertRuns(each.call, "never seen");
    Swapper.swap(each.swapped, ORIGINAL);
    assertThat(Swapper.twinsBeyond(before))
        .as("at most one for each engine")
        .hasSizeBetween(1, 2)
        .allMatch(name -> name.startsWith(each.swapped.getName() + "$$"));
  }

  @Test
  void aRefusedSwapChangesNothing() throws Exception {
    Swapper.swap(Refused.class, "accepted");
    assertThatThrownBy(() -> Swapper.swapWithNewField(Refused.class, "refused"))
        .isInstanceOf(UnsupportedOperationException.class);
    // The JVM counts this as a redefinition of the subclass too.
    Swapper.swap(Inherited.class, ORIGINAL);

    assertRuns(new Refused()::text, "accepted");
  }

  @Test
  void anAttachKeepsSwappedCodeAndOtherTwins() throws Exception {
    Callable<String> call = () -> Optional.of(Attached.text()).orElseThrow();
    Swapper.swap(Attached.class, "swapped");
    assertRuns(call, "swapped");
    List<String> before = Swapper.twins();

    Swapper.attachTacit("atomic=" + Attached.class.getName() + "#inTransaction");

    assertThat(Attached.text()).isEqualTo("swapped");
    assertRuns(call, "swapped");
    assertThat(Swapper.twinsBeyond(before)).isEmpty();
    assertThat(Attached.inTransaction()).isTrue();
  }

  @Test
  void aTransactionDuringASwapDoesNotKeepTheOldCode() throws Exception {
    assertRuns(Slow::text, ORIGINAL);
    CompletableFuture<String> during = new CompletableFuture<>();
    ClassFileTransformer delaying =
        new ClassFileTransformer() {
          @Override
          public byte @Nullable [] transform(
              ClassLoader loader, String name, Class<?> type, ProtectionDomain domain, byte[] b) {
            if (type == Slow.class && during.getNumberOfDependents() == 0) {
              CompletableFuture<String> waited = during.copy();
              during.completeAsync(Slow::text, task -> new Thread(task).start());
              waited.completeOnTimeout("", 200, TimeUnit.MILLISECONDS).join();
            }
            return null;
          }
        };
    Swapper.instrumentation().addTransformer(delaying, true);
    try {
      Swapper.swap(Slow.class, "swapped");
    } finally {
      Swapper.instrumentation().removeTransformer(delaying);
    }

    assertThat(during.join()).isIn(ORIGINAL, "swapped");
    assertRuns(Slow::text, "swapped");
  }

  private static void assertRuns(Callable<String> call, String expected) throws Exception {
    assertThat(List.of(inPlace(call), speculatively(call))).containsOnly(expected);
  }

  @Atomic(mode = Mode.SERIAL)
  private static String inPlace(Callable<String> call) throws Exception {
    return call.call();
  }

  @Atomic(mode = Mode.STM)
  private static String speculatively(Callable<String> call) throws Exception {
    return call.call();
  }

  static final class Entry {
    @Atomic
    static String text() {
      return ORIGINAL;
    }
  }

  static final class Monitored {
    @Atomic
    synchronized String text() {
      return ORIGINAL;
    }
  }

  static final class Static {
    static String text() {
      return ORIGINAL;
    }
  }

  static final class Virtual implements Supplier<String> {
    @Override
    public String get() {
      return ORIGINAL;
    }
  }

  static class Inherited {
    String text() {
      return ORIGINAL;
    }
  }

  static final class Inheritor extends Inherited {}

  static final class Lambda {
    static Supplier<String> make() {
      return () -> ORIGINAL;
    }
  }

  static final class Constructed {
    String text = ORIGINAL;
  }

  static final class Reflected {
    static String text() {
      return ORIGINAL;
    }
  }

  static final class Refused extends Inherited {
    @Override
    @Atomic
    String text() {
      return ORIGINAL;
    }
  }

  static final class Attached {
    @Atomic
    static void makesTheJvmKeepTheOriginalBytes() {}

    static String text() {
      return ORIGINAL;
    }

    static boolean inTransaction() {
      return Tacit.inTransaction();
    }
  }

  static final class Slow {
    @Atomic
    static String text() {
      return ORIGINAL;
    }
  }
}
