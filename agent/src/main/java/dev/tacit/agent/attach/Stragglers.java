package dev.tacit.agent.attach;

import dev.tacit.agent.entry.Survey;
import dev.tacit.runtime.core.diag.TwinNames;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Waits for threads that are still in code from before an attach. No thread can enter such code any
 * more, so one that has once been seen outside it is done, however busy it stays.
 */
public final class Stragglers {
  private static final Duration LONGEST_DEFINITION = Duration.ofSeconds(10);
  private static final long FIRST_PAUSE_NANOS = 200_000;
  private static final long LONGEST_PAUSE_NANOS = 20_000_000;

  /**
   * By default HotSpot shows no more of a virtual thread's stack, so the rest may hide anything.
   */
  private static final int CUT_OFF_DEPTH = 1024;

  private Stragglers() {}

  /** Waits until each class that is being defined now is listed among the loaded ones. */
  public static void awaitClassDefinitions() throws Refusal {
    List<String> busy = await(Stragglers::definition, LONGEST_DEFINITION);
    if (!busy.isEmpty()) {
      throw new Refusal("a class is still being loaded by " + busy.get(0));
    }
  }

  /** Returns the calls of these bodies that are still under way when patience runs out. */
  public static List<String> awaitLeaving(List<Survey.Body> bodies, Duration patience) {
    if (bodies.isEmpty()) {
      return List.of();
    }
    Map<String, Set<Integer>> linesByMethod = new HashMap<>();
    for (Survey.Body body : bodies) {
      linesByMethod
          .computeIfAbsent(body.className() + "." + body.method(), name -> new HashSet<>())
          .addAll(body.lines());
    }
    List<String> left = new ArrayList<>(await(stack -> oldBody(stack, linesByMethod), patience));
    if (Threads.hidesVirtualThreads()) {
      left.add("perhaps virtual threads, which jdk.trackAllThreads=false hides");
    }
    return left;
  }

  private static List<String> await(
      Function<StackTraceElement[], @Nullable StackTraceElement> culprit, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    Collection<Thread> suspects = Threads.all();
    for (long pause = FIRST_PAUSE_NANOS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS)) {
      IdentityHashMap<Thread, String> inside = new IdentityHashMap<>();
      Threads.sample(
          suspects,
          (thread, stack) -> {
            StackTraceElement frame = culprit.apply(stack);
            if (frame != null && thread != Thread.currentThread()) {
              inside.put(thread, "in " + frame);
            }
          });
      if (inside.isEmpty() || System.nanoTime() - deadline >= 0) {
        return inside.entrySet().stream()
            .map(each -> Threads.describe(each.getKey()) + " " + each.getValue())
            .sorted()
            .toList();
      }
      suspects = inside.keySet();
      LockSupport.parkNanos(pause);
    }
  }

  private static @Nullable StackTraceElement definition(StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      if (frame.isNativeMethod()
          && frame.getClassName().equals("java.lang.ClassLoader")
          && frame.getMethodName().startsWith("defineClass")) {
        return frame;
      }
    }
    return null;
  }

  /**
   * An entry has the name of the body that it replaced, but calls only Tacit. A frame that calls
   * nothing could be either, and counts as old until the next look. Lines tell overloads apart.
   */
  private static @Nullable StackTraceElement oldBody(
      StackTraceElement[] stack, Map<String, Set<Integer>> linesByMethod) {
    boolean callsTacit = false;
    for (StackTraceElement frame : stack) {
      String type = frame.getClassName();
      Set<Integer> lines = linesByMethod.get(type + "." + frame.getMethodName());
      if (lines != null
          && !callsTacit
          && (frame.getLineNumber() <= 0 || lines.contains(frame.getLineNumber()))) {
        return frame;
      }
      if (!type.startsWith("java.lang.invoke.")) {
        callsTacit = TwinNames.isTwin(type) || type.startsWith("dev.tacit.internal.");
      }
    }
    return stack.length == CUT_OFF_DEPTH ? stack[stack.length - 1] : null;
  }
}
