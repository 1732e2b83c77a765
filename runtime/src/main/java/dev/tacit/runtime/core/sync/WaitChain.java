package dev.tacit.runtime.core.sync;

import dev.tacit.runtime.core.diag.Log;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Whom the lock's holder waits for in code that has no barriers, such as a class initialiser,
 * directly or through other threads. Only HotSpot's thread dump tells that a thread waits for
 * another to initialise a class, so this reads one.
 *
 * @param threads by its id, what each of those threads does that holds up the chain
 * @param classes the classes that the chain waits for
 */
record WaitChain(Thread holder, long ticket, Map<Long, String> threads, Set<String> classes) {
  private static final String AWAITS_CLASS = "- waiting on the Class initialization monitor for ";
  private static final Pattern THREAD_ID = Pattern.compile("^\".*\" #(\\d+) ");
  private static final Pattern AWAITS_MONITOR =
      Pattern.compile("- waiting to lock (<0x\\p{XDigit}+>) \\(a (.*)\\)");

  /** The holder's chain, or null if it waits for nobody in this way, or that cannot be told. */
  static @Nullable WaitChain of(Thread holder, long ticket) {
    Thread carrier = ThreadKinds.carrier(holder);
    String dump = carrier != null && mayBeWaiting(holder) ? threadDump() : null;
    if (carrier == null || dump == null) {
      return null;
    }
    WaitChain chain = new WaitChain(holder, ticket, new HashMap<>(), new HashSet<>());
    chain.follow(dump, ThreadKinds.id(carrier));
    return chain;
  }

  /** Fills the chain from the text of a thread dump. */
  void follow(String dump, long firstThread) {
    Map<Long, String> stacks = new HashMap<>();
    for (String stack : dump.split("\\R\\R", -1)) {
      Matcher header = THREAD_ID.matcher(stack);
      if (header.find()) {
        stacks.putIfAbsent(Long.valueOf(header.group(1)), stack);
      }
    }
    String stack = stacks.remove(firstThread);
    while (stack != null) {
      Matcher monitor = AWAITS_MONITOR.matcher(stack);
      int awaited = stack.indexOf(AWAITS_CLASS);
      if (awaited >= 0) {
        String type = stack.substring(awaited + AWAITS_CLASS.length()).split("\\R", 2)[0];
        classes.add(type);
        stack = takeOwner(stacks, "at " + type + ".<clinit>(", "initialises " + type);
      } else if (monitor.find()) {
        String what = "holds the monitor of " + monitor.group(2);
        stack = takeOwner(stacks, "- locked " + monitor.group(1), what);
      } else {
        stack = null;
      }
    }
  }

  /** What the current thread does that the holder waits for, or null. */
  @Nullable String heldByCurrentThread() {
    Thread me = Thread.currentThread();
    String known =
        threads.get(ThreadKinds.id(Objects.requireNonNullElse(ThreadKinds.carrier(me), me)));
    if (known != null) {
      return known;
    }
    // A dump may lack a virtual thread's frames, and has none for a class whose superclass runs.
    for (Class<?> running : classes.isEmpty() ? List.<Class<?>>of() : runningInitialisers()) {
      for (String name : classes) {
        if (waitsFor(name, running)) {
          return "initialises " + name;
        }
      }
    }
    return null;
  }

  private @Nullable String takeOwner(Map<Long, String> stacks, String sign, String what) {
    for (Map.Entry<Long, String> thread : stacks.entrySet()) {
      if (thread.getValue().contains(sign)) {
        threads.put(thread.getKey(), what);
        return stacks.remove(thread.getKey());
      }
    }
    return null;
  }

  private static List<Class<?>> runningInitialisers() {
    List<Class<?>> running = new ArrayList<>();
    StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .forEach(
            frame -> {
              if (frame.getMethodName().equals("<clinit>")) {
                running.add(frame.getDeclaringClass());
              }
            });
    return running;
  }

  private static boolean waitsFor(String awaited, Class<?> running) {
    try {
      Class<?> type = Class.forName(awaited, false, running.getClassLoader());
      return type == running || (!running.isInterface() && running.isAssignableFrom(type));
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  /** A thread that waits for a class counts as runnable. One in most native methods does I/O. */
  private static boolean mayBeWaiting(Thread holder) {
    StackTraceElement[] frames = holder.getStackTrace();
    Thread.State state = holder.getState();
    if (frames.length == 0 || state != Thread.State.RUNNABLE) {
      return state == Thread.State.BLOCKED;
    }
    String top = frames[0].getClassName();
    return (!frames[0].isNativeMethod()
            || top.startsWith("java.lang.")
            || top.startsWith("jdk.internal."))
        && Arrays.equals(frames, holder.getStackTrace());
  }

  /** By reflection, since a runtime image may lack the management modules. */
  private static @Nullable String threadDump() {
    try {
      Class<?> name = Class.forName("javax.management.ObjectName");
      return (String)
          Class.forName("javax.management.MBeanServer")
              .getMethod("invoke", name, String.class, Object[].class, String[].class)
              .invoke(
                  Class.forName("java.lang.management.ManagementFactory")
                      .getMethod("getPlatformMBeanServer")
                      .invoke(null),
                  name.getConstructor(String.class)
                      .newInstance("com.sun.management:type=DiagnosticCommand"),
                  "threadPrint",
                  new Object[] {new String[0]},
                  new String[] {String[].class.getName()});
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      Log.debug("Cannot take a thread dump: " + e);
      return null;
    }
  }
}
