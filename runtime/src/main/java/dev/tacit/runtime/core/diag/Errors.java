package dev.tacit.runtime.core.diag;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes {@code TacitException}s of the class that the calling code would catch. */
public final class Errors {
  private static final String EXCEPTION = "dev.tacit.TacitException";

  private static volatile @Nullable ClassLoader agentLoader;

  private Errors() {}

  /** Names the loader whose copy of the exception class no application can catch. */
  public static void ignoreLoader(ClassLoader loader) {
    agentLoader = loader;
  }

  public static RuntimeException of(String message) {
    return of(message, null);
  }

  public static RuntimeException of(String message, @Nullable Throwable cause) {
    StackRoom.forLinking();
    try {
      RuntimeException error =
          exceptionClass()
              .asSubclass(RuntimeException.class)
              .getConstructor(String.class, Throwable.class)
              .newInstance(message, cause);
      StackTraces.dropReflection(error);
      return error;
    } catch (ReflectiveOperationException e) {
      return new IllegalStateException(message, cause);
    }
  }

  /** Throws any throwable unchanged. The return type lets a caller end its own flow. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public static <T extends Throwable> RuntimeException rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }

  /** The engine is in the boot loader, and each application loader may have its own API classes. */
  private static Class<?> exceptionClass() throws ClassNotFoundException {
    List<ClassLoader> callers =
        StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
            .walk(
                frames ->
                    frames
                        .map(frame -> frame.getDeclaringClass().getClassLoader())
                        .filter(loader -> loader != null && loader != agentLoader)
                        .distinct()
                        .toList());
    for (ClassLoader loader : callers) {
      try {
        return Class.forName(EXCEPTION, true, loader);
      } catch (ClassNotFoundException e) {
        Log.debug(loader + " has no " + EXCEPTION);
      }
    }
    return Class.forName(EXCEPTION, true, ClassLoader.getSystemClassLoader());
  }
}
