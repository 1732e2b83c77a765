package dev.tacit.it.optimistic;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.tacit.Tacit;
import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import dev.tacit.annotations.Untracked;
import dev.tacit.it.Metrics;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Nothing gets out of a doomed attempt. Each body is given 0 in every serial order and 1 when it is
 * torn, and then tries to do harm.
 */
class TornDataChecks {
  private static final int HUGE = 100_000_000;
  private static final AtomicInteger INITIALISED = new AtomicInteger();

  private final TornPair pair = new TornPair();
  private final AtomicInteger harm = new AtomicInteger();
  private final List<Box> kept = new CopyOnWriteArrayList<>();
  private int shared;

  @Untracked private int untrackedNumber;
  @Untracked private String untrackedText;

  static final class Box {
    int value;
  }

  /** Recurses through two classes, and so through linked calls alone. */
  static final class Ping {
    long branches(int depth) {
      return depth == 0 ? 0 : Pong.twice(this, depth - 1);
    }
  }

  static final class Pong {
    static long twice(Ping ping, int depth) {
      return ping.branches(depth) + ping.branches(depth);
    }
  }

  static final class Lazy {
    static final int VALUE = INITIALISED.incrementAndGet();
  }

  @AfterEach
  void nothingGotOut() {
    assertThat(List.of(harm.get(), shared, untrackedNumber)).containsOnly(0);
    assertThat(untrackedText).isNull();
  }

  @Test
  void theAttemptReallyRestarts() {
    long before = Metrics.total("Aborts");
    pair.tear(torn -> {});
    assertThat(Metrics.total("Aborts") - before).isGreaterThanOrEqualTo(20);
  }

  @Test
  void noEndlessLoop() {
    pair.tear(
        torn -> {
          long turns = 0;
          while (torn != 0) {
            turns++;
          }
          shared = (int) turns;
        });
  }

  @Test
  void noEndlessLoopInALibrary() {
    pair.tear(torn -> shared = Stream.iterate(torn, x -> x).anyMatch(x -> x == 0) ? 0 : 1);
  }

  @Test
  void noEndlessNestOfShortLoops() {
    IntUnaryOperator innermost = turn -> turn;
    pair.tear(torn -> shared = outer(1000 * torn, innermost));
  }

  @Test
  void noEndlessRecursion() {
    pair.tear(torn -> shared = (int) new Ping().branches(100 * torn));
    pair.tear(torn -> shared = (int) branches(100 * torn));
    pair.tear(torn -> shared = descends(torn));
  }

  @Test
  void noThrowable() {
    pair.tear(torn -> shared = 0 / (1 - torn));
    pair.tear(
        torn -> {
          if (torn != 0) {
            throw new AssertionError("torn");
          }
        });
  }

  @Test
  void noHandlerOrFinallyShowsIt() {
    int[] one = new int[1];
    pair.tear(
        torn -> {
          try {
            shared = one[torn];
          } catch (Throwable e) {
            doHarm(1);
          } finally {
            doHarm(torn);
          }
        });
  }

  @Test
  void noWrite() {
    pair.tear(torn -> shared += torn);
    pair.tear(torn -> untrackedNumber += torn);
    pair.tear(
        torn -> {
          if (torn != 0) {
            untrackedText = "torn";
          }
        });
  }

  @Test
  void noUntrackedCallEffectOrHook() {
    pair.tear(this::doHarm);
    pair.tear(
        torn -> {
          if (torn != 0) {
            harm.incrementAndGet();
          }
        });
    pair.tear(torn -> Tacit.afterCommit(() -> doHarm(torn)));
    pair.tear(
        torn -> {
          if (torn != 0) {
            Tacit.retry();
          }
        });
  }

  @Test
  void noCallThroughAHandle() throws ReflectiveOperationException {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    MethodHandle set = lookup.findSetter(TornDataChecks.class, "untrackedNumber", int.class);
    MethodHandle setIfTorn =
        MethodHandles.guardWithTest(
            lookup.bind(this, "isTorn", MethodType.methodType(boolean.class)),
            MethodHandles.insertArguments(set, 0, this, 1),
            MethodHandles.empty(MethodType.methodType(void.class)));
    pair.tearWithin(() -> invoke(setIfTorn));
  }

  @Test
  void noResultForUntrackedCode() {
    pair.tearWithin(this::callBack);
  }

  @Test
  void noWriteToANewObjectThatUntrackedCodeHasKept() {
    boolean locked = Stream.generate(this::handOver).limit(200).reduce(true, Boolean::logicalAnd);
    assertThat(locked).as("it runs alone from then on").isTrue();
  }

  @Test
  void noInitialiser() {
    pair.tear(torn -> shared = torn == 0 ? 0 : Lazy.VALUE);
    assertThat(INITIALISED).hasValue(0);
  }

  @Test
  void noHugeAllocation() {
    List<IntFunction<Object>> makers =
        List.of(
            length -> new byte[length],
            length -> new Object[length],
            length -> new byte[1][length],
            length -> Array.newInstance(byte.class, length),
            length -> new ArrayList<>(length),
            "x"::repeat,
            length -> {
              String text = "x";
              while (text.length() < length) {
                text = text + text;
              }
              return text;
            });
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (IntFunction<Object> maker : makers) {
      long before = threads.getCurrentThreadAllocatedBytes();
      pair.tear(torn -> Objects.requireNonNull(maker.apply(HUGE * torn)));
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(HUGE);
    }
  }

  @Test
  void noIterationOfALoop() {
    IntConsumer step = index -> doHarm(index == 5 ? 0 / (1 - pair.difference()) : 0);
    pair.repeat(() -> Tacit.forRange(0, 10, step));
  }

  @Atomic(mode = Mode.OPTIMISTIC)
  boolean handOver() {
    keep(new Box());
    return TornPair.holdsLock();
  }

  boolean isTorn() {
    return pair.difference() != 0;
  }

  @Untracked
  private void keep(Box box) {
    kept.add(box);
  }

  @Untracked
  private void callBack() {
    harm.addAndGet(Tacit.atomic(pair::difference));
    try {
      Tacit.atomic(() -> 0 / (1 - pair.difference()));
    } catch (ArithmeticException torn) {
      harm.incrementAndGet();
    }
  }

  @Untracked
  private void doHarm(int amount) {
    harm.addAndGet(amount);
  }

  private static void invoke(MethodHandle handle) {
    try {
      handle.invokeExact();
    } catch (Throwable thrown) {
      throw new AssertionError(thrown);
    }
  }

  private static int outer(int turns, IntUnaryOperator step) {
    int sum = 0;
    for (int i = 0; i < turns; i++) {
      sum += second(turns, step);
    }
    return sum;
  }

  private static int second(int turns, IntUnaryOperator step) {
    int sum = 0;
    for (int i = 0; i < turns; i++) {
      sum += third(turns, step);
    }
    return sum;
  }

  private static int third(int turns, IntUnaryOperator step) {
    int sum = 0;
    for (int i = 0; i < turns; i++) {
      sum += fourth(turns, step);
    }
    return sum;
  }

  private static int fourth(int turns, IntUnaryOperator step) {
    int sum = 0;
    for (int i = 0; i < turns; i++) {
      sum = 31 * sum + step.applyAsInt(i);
    }
    return sum;
  }

  private static long branches(int depth) {
    return depth == 0 ? 0 : branches(depth - 1) + branches(depth - 1);
  }

  private static int descends(int torn) {
    try {
      return torn == 0 ? 0 : descends(torn);
    } catch (StackOverflowError e) {
      return descends(torn);
    }
  }
}
