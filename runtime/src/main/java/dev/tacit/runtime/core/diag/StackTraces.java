package dev.tacit.runtime.core.diag;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** Makes stack traces read as if the original methods had run. */
public final class StackTraces {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long TRACE = U.objectFieldOffset(Throwable.class, "stackTrace");
  private static final long BACKTRACE = U.objectFieldOffset(Throwable.class, "backtrace");
  private static final long DEPTH = U.objectFieldOffset(Throwable.class, "depth");
  private static final long CAUSE = U.objectFieldOffset(Throwable.class, "cause");
  private static final long FORMAT = U.objectFieldOffset(StackTraceElement.class, "format");
  private static final String ENGINE =
      StackTraces.class.getPackageName().replace(".core.diag", ".");
  private static final String AGENT = "dev.tacit.agent.";
  private static final int MAX_CAUSES = 64;

  // Racy, at the cost of one more check for room.
  private static boolean prepared;
  private static boolean walked;

  private StackTraces() {}

  /** The first trace initialises classes of the JDK. An overflow there would break all traces. */
  private static void prepare() {
    if (!prepared) {
      StackRoom.forLinking();
      prepared = Thread.currentThread().getStackTrace().length > 0;
    }
  }

  /** Restores the frames of a throwable, of its causes and of what it suppressed. */
  public static void restoreAll(Throwable thrown) {
    Throwable link = thrown;
    for (int i = 0; link != null && i < MAX_CAUSES; i++) {
      restore(link);
      for (Throwable suppressed : link.getSuppressed()) {
        restore(suppressed);
      }
      // The field, since an override of getCause() would run unprotected.
      Throwable cause = (Throwable) U.getReference(link, CAUSE);
      link = cause == link ? null : cause;
    }
  }

  /** Restores one throwable's frames, and tells whether any was a twin's. */
  public static boolean restore(Throwable thrown) {
    Object trace = U.getReferenceVolatile(thrown, TRACE);
    StackTraceElement[] frames =
        framesOf(trace, U.getReference(thrown, BACKTRACE), U.getInt(thrown, DEPTH));
    boolean namesTwin = namesTwin(frames);
    // Null means that the trace is not writable, and one that is set already needs no cache.
    if (trace != null && (namesTwin || frames.length > ((Object[]) trace).length)) {
      U.compareAndSetReference(thrown, TRACE, trace, namesTwin ? restored(frames, thrown) : frames);
    }
    return namesTwin;
  }

  /** The frames of a throwable with these fields. Asking the real one could run an override. */
  public static StackTraceElement[] framesOf(
      @Nullable Object trace, @Nullable Object backtrace, int depth) {
    prepare();
    Throwable plain;
    try {
      plain = (Throwable) U.allocateInstance(Throwable.class);
    } catch (InstantiationException e) {
      throw new LinkageError("Cannot make a throwable", e);
    }
    U.putReference(plain, TRACE, trace);
    U.putReference(plain, BACKTRACE, backtrace);
    U.putInt(plain, DEPTH, depth);
    return plain.getStackTrace();
  }

  private static boolean namesTwin(StackTraceElement[] frames) {
    for (StackTraceElement frame : frames) {
      if (TwinNames.isTwin(frame.getClassName())) {
        return true;
      }
    }
    return false;
  }

  /** The frames that the JVM would have given this throwable, had the originals run. */
  public static StackTraceElement[] restored(StackTraceElement[] frames, Throwable thrown) {
    return withoutConstructors(restored(frames), thrown);
  }

  /** Gives twins' frames their original names, and drops Tacit's own. */
  public static StackTraceElement[] restored(StackTraceElement[] frames) {
    List<StackTraceElement> kept = new ArrayList<>(frames.length);
    for (int i = 0; i < frames.length; i++) {
      if (isShown(frames, i)) {
        kept.add(TwinNames.isTwin(frames[i].getClassName()) ? original(frames[i]) : frames[i]);
      }
    }
    return kept.toArray(new StackTraceElement[0]);
  }

  /** Tells whether the frame, or the one that it stands for, would be there without Tacit. */
  public static boolean isShown(StackTraceElement[] frames, int index) {
    if (isScaffolding(frames[index])) {
      return false;
    }
    int callee = index - 1;
    while (callee >= 0 && isScaffolding(frames[callee])) {
      callee--;
    }
    return callee < 0 || !isEntryOf(frames[callee], frames[index]);
  }

  /** One line a frame, as {@code printStackTrace} prints them. */
  public static String format(StackTraceElement[] frames) {
    StringBuilder text = new StringBuilder();
    for (StackTraceElement frame : restored(frames)) {
      text.append(System.lineSeparator()).append("\tat ").append(frame);
    }
    return text.toString();
  }

  /** The frame that a twin's frame stands for. */
  public static StackTraceElement original(StackTraceElement twin) {
    StackTraceElement frame =
        new StackTraceElement(
            twin.getClassLoaderName(),
            twin.getModuleName(),
            twin.getModuleVersion(),
            TwinNames.originalClass(twin.getClassName()),
            TwinNames.originalMethod(twin.getMethodName()),
            twin.getFileName(),
            twin.getLineNumber());
    // Decides whether toString() shows the loader's name and the module's version.
    U.putByte(frame, FORMAT, U.getByte(twin, FORMAT));
    return frame;
  }

  /** Names the innermost call out of the application on this thread, and the line that made it. */
  public static String describeCallOut(String effect) {
    prepare();
    StackTraceElement callee = null;
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      String type = frame.getClassName();
      if (!TwinNames.isTwin(type) || isScaffolding(frame)) {
        continue;
      }
      StackTraceElement shown = original(frame);
      if (TwinNames.isApplicationTwin(type)) {
        String call = callee == null ? effect : name(callee) + " (" + effect + ")";
        return call
            + " at "
            + name(shown)
            + "("
            + shown.getFileName()
            + ":"
            + shown.getLineNumber()
            + ")";
      }
      callee = shown;
    }
    return effect;
  }

  /** Tells whether a class initialiser lies between the caller and the nearest twin. */
  public static boolean inClassInitialiser() {
    if (!walked) {
      StackRoom.forLinking();
    }
    boolean found =
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .takeWhile(frame -> !TwinNames.isTwin(frame.getClassName()))
                        .anyMatch(frame -> frame.getMethodName().equals("<clinit>")));
    walked = true;
    return found;
  }

  /** Tells whether this thread runs an initialiser that the class's initialisation waits for. */
  public static boolean isInitialising(Class<?> type) {
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(
            frames ->
                frames
                    .filter(frame -> frame.getMethodName().equals("<clinit>"))
                    .map(StackWalker.StackFrame::getDeclaringClass)
                    .anyMatch(
                        each ->
                            each == type || (!each.isInterface() && each.isAssignableFrom(type))));
  }

  /** Drops the frames of the reflective call that constructed one of Tacit's errors. */
  static void dropReflection(Throwable error) {
    StackTraceElement[] frames = error.getStackTrace();
    int first = 0;
    while (first < frames.length && !isTacit(frames[first].getClassName())) {
      first++;
    }
    error.setStackTrace(restored(Arrays.copyOfRange(frames, first, frames.length)));
  }

  private static String name(StackTraceElement frame) {
    return frame.getClassName() + "." + frame.getMethodName();
  }

  private static boolean isScaffolding(StackTraceElement frame) {
    return isTacit(frame.getClassName())
        || frame.getMethodName().startsWith(TwinNames.LAMBDA_ADAPTER);
  }

  private static boolean isTacit(String type) {
    return type.startsWith(ENGINE) || type.startsWith(AGENT);
  }

  /** A rewritten entry has no line, and lies right under its own twin. */
  private static boolean isEntryOf(StackTraceElement twin, StackTraceElement frame) {
    return frame.getLineNumber() < 0
        && TwinNames.isTwin(twin.getClassName())
        && frame.getClassName().equals(TwinNames.originalClass(twin.getClassName()))
        && frame.getMethodName().equals(TwinNames.originalMethod(twin.getMethodName()));
  }

  /** The JVM omits a throwable's own constructors, but does not recognise their twins. */
  private static StackTraceElement[] withoutConstructors(
      StackTraceElement[] frames, Throwable thrown) {
    int first = 0;
    while (first < frames.length && constructs(frames[first], thrown)) {
      first++;
    }
    return Arrays.copyOfRange(frames, first, frames.length);
  }

  private static boolean constructs(StackTraceElement frame, Throwable thrown) {
    String method = frame.getMethodName();
    if (method.equals("<init>") || method.equals("fillInStackTrace")) {
      for (Class<?> type = thrown.getClass(); type != null; type = type.getSuperclass()) {
        if (type.getName().equals(frame.getClassName())) {
          return true;
        }
      }
    }
    return false;
  }
}
