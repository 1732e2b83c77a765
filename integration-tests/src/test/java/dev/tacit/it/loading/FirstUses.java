package dev.tacit.it.loading;

import dev.tacit.PriorityExecutor;
import dev.tacit.Tacit;
import dev.tacit.TacitException;
import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import javax.management.ObjectName;

/**
 * Uses each feature first with no heap or no stack, and then with a little more until it works. It
 * is a program, because a test framework would initialise much of the JDK beforehand.
 */
public final class FirstUses {
  private static final Map<Integer, Integer> MAP = new HashMap<>();
  private static final AtomicInteger EFFECTS = new AtomicInteger();
  private static final Duration BRIEFLY = Duration.ofMillis(1);
  private static final Ballast BALLAST = new Ballast();
  private static final int FRAMES_A_STEP = 16;

  /** Initialised only after the first commit, which must find the JDK's linkage still cold. */
  private static final class Linked {
    static final MethodHandle WRITE = findWrite();
    static final Runnable SLEEP = () -> Tacit.retryFor(BRIEFLY);
    static final IntConsumer ITERATION = i -> write();
    static final Callable<Integer> TASK = MAP::size;
    static final CompletableFuture<?> FUTURE = new CompletableFuture<>();
  }

  private FirstUses() {}

  private enum Feature {
    COMMIT,
    ROLLBACK,
    SPECULATION,
    EFFECT,
    ERROR,
    RETRY,
    LOOP,
    HANDLE,
    INHERITANCE,
    EXECUTOR
  }

  /** Takes {@code heap} or {@code stack}, and ends with an error if anything stays broken. */
  public static void main(String[] arguments) throws Throwable {
    for (Feature feature : Feature.values()) {
      // What the program itself is the first to use is no business of Tacit's.
      require(feature.compareTo(Feature.RETRY) < 0 || !Linked.FUTURE.isDone());
      if (arguments[0].equals("heap")) {
        useInFullHeap(feature);
      } else {
        useAtEndOfStack(feature, 0);
      }
      use(feature);
    }
    ObjectName site = new ObjectName("dev.tacit:type=Site,name=\"write\"");
    while (!(ManagementFactory.getPlatformMBeanServer().getAttribute(site, "MeanWriteSetSize")
            instanceof Double size
        && size > 0)) {
      write();
      Thread.sleep(1);
    }
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      System.out.println("alive: " + thread.getName());
    }
  }

  private static void useInFullHeap(Feature feature) throws Throwable {
    BALLAST.fill();
    try {
      for (int pieces = 1; !tryToUse(feature); pieces++) {
        BALLAST.shed(pieces);
      }
    } finally {
      BALLAST.drop();
    }
  }

  private static boolean tryToUse(Feature feature) throws Throwable {
    try {
      use(feature);
      return true;
    } catch (OutOfMemoryError full) {
      return false;
    }
  }

  private static void useAtEndOfStack(Feature feature, int depth) throws Throwable {
    try {
      useAtEndOfStack(feature, depth + 1);
    } catch (StackOverflowError deeper) {
      if (depth % FRAMES_A_STEP != 0) {
        throw deeper;
      }
      use(feature);
    }
  }

  private static void use(Feature feature) throws Throwable {
    if (feature == Feature.COMMIT) {
      write();
    } else if (feature == Feature.ROLLBACK) {
      rollBack(false);
    } else if (feature == Feature.SPECULATION) {
      speculate();
    } else if (feature == Feature.EFFECT) {
      rollBack(true);
    } else if (feature == Feature.ERROR) {
      provokeError();
    } else if (feature == Feature.RETRY) {
      Tacit.atomic(Linked.SLEEP);
    } else if (feature == Feature.LOOP) {
      Tacit.forRange(0, 3, Linked.ITERATION);
    } else if (feature == Feature.HANDLE) {
      callHandle();
    } else if (feature == Feature.INHERITANCE) {
      require(new Purse.Heir().getAsBoolean());
    } else {
      submit();
    }
  }

  @Atomic(name = "write")
  private static void write() {
    MAP.put(0, MAP.getOrDefault(0, 0) + 1);
  }

  @Atomic(mode = Mode.STM)
  private static void speculate() {
    write();
  }

  @Atomic
  private static void callHandle() throws Throwable {
    Linked.WRITE.invokeExact();
  }

  @Atomic
  private static void fail(boolean withEffect) {
    MAP.put(1, 1);
    if (withEffect) {
      synchronized (EFFECTS) {
        EFFECTS.incrementAndGet();
      }
    }
    throw new IllegalStateException();
  }

  private static void rollBack(boolean withEffect) {
    try {
      fail(withEffect);
    } catch (IllegalStateException expected) {
      require(!MAP.containsKey(1));
    }
  }

  private static void provokeError() {
    try {
      Tacit.retry();
    } catch (TacitException outsideTransaction) {
      return;
    }
    require(false);
  }

  private static void submit() throws Throwable {
    try (PriorityExecutor executor = PriorityExecutor.builder().workers(1).build()) {
      require(executor.submit(1, Linked.TASK).get() == 1);
    } catch (ExecutionException e) {
      throw e.getCause();
    }
  }

  private static void require(boolean holds) {
    if (!holds) {
      throw new AssertionError();
    }
  }

  private static MethodHandle findWrite() {
    try {
      return MethodHandles.lookup()
          .findStatic(FirstUses.class, "write", MethodType.methodType(void.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("write", e);
    }
  }
}
