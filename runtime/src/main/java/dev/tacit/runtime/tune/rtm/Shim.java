package dev.tacit.runtime.tune.rtm;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** The natives of {@code rtm.c}, which {@link ShimLoader} binds. */
final class Shim {
  // The operations. Each takes an int and returns one.
  static final int BEGIN = 0;
  static final int END = 1;
  static final int ABORT = 2;

  // The bits of cpuSupport().
  static final int HAS_RTM = 1;
  static final int ALWAYS_ABORTS = 2;

  private Shim() {}

  /** A handle that runs the operation through JNI. */
  static MethodHandle jni(int operation) {
    try {
      MethodType type = MethodType.methodType(int.class, int.class, int.class);
      return MethodHandles.insertArguments(
          MethodHandles.lookup().findStatic(Shim.class, "call", type), 0, operation);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot link the RTM shim", e);
    }
  }

  static native int cpuSupport();

  static native int call(int operation, int argument);

  /** The address of an operation's C function. */
  static native long address(int operation);
}
