package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.diag.StackTraces;
import dev.tacit.runtime.core.diag.TwinNames;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.StackWalker.Option;
import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Questions about the stack, answered as if the original methods were on it, and none of ours. */
final class Callers {
  private Callers() {}

  /** {@code StackWalker.getCallerClass}. */
  static Object getCallerClass(Object walker, Tx tx) {
    // The original refuses if the walker may not see classes.
    Objects.requireNonNull(((StackWalker) walker).getCallerClass());
    return originalClasses().get(1);
  }

  /** {@code SecurityManager.getClassContext}. */
  static Object getClassContext(Object manager, Tx tx) {
    Object classes = originalClasses().toArray(new Class<?>[0]);
    tx.made(classes);
    return classes;
  }

  /** The loader in which deserialisation looks for classes. Like the JVM, it counts lambdas. */
  static @Nullable Object latestUserDefinedLoader0(Tx tx) {
    StackRoom.forLinking();
    return StackWalker.getInstance(Set.of(Option.RETAIN_CLASS_REFERENCE, Option.SHOW_HIDDEN_FRAMES))
        .walk(
            frames ->
                frames
                    .map(frame -> frame.getDeclaringClass().getClassLoader())
                    .filter(Callers::isUserDefined)
                    .findFirst())
        .orElse(null);
  }

  private static boolean isUserDefined(@Nullable ClassLoader loader) {
    return loader != null
        && loader != ClassLoader.getPlatformClassLoader()
        && loader != Callers.class.getClassLoader()
        && !loader.getClass().getName().equals("jdk.internal.reflect.DelegatingClassLoader");
  }

  private static List<Class<?>> originalClasses() {
    StackRoom.forLinking();
    List<StackFrame> frames =
        StackWalker.getInstance(Option.RETAIN_CLASS_REFERENCE).walk(Stream::toList);
    StackTraceElement[] trace =
        frames.stream().map(StackFrame::toStackTraceElement).toArray(StackTraceElement[]::new);
    List<Class<?>> classes = new ArrayList<>();
    for (int i = 0; i < trace.length; i++) {
      if (StackTraces.isShown(trace, i)) {
        Class<?> type = frames.get(i).getDeclaringClass();
        String name = type.getName();
        classes.add(
            TwinNames.isTwin(name) ? Trusted.load(TwinNames.originalClass(name), type) : type);
      }
    }
    return classes;
  }
}
