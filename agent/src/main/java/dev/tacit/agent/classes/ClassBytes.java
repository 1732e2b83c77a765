package dev.tacit.agent.classes;

import dev.tacit.runtime.core.diag.Log;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import jdk.internal.misc.VM;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/** Gets the bytes of a loaded class, with the edits of other agents but without Tacit's entries. */
public final class ClassBytes implements ClassFileTransformer {
  /** Marks an atomic method that a later agent has put code around. It is shown without that. */
  public static final String WRAPPED = "dev.tacit.agent.Wrapped";

  private static final ThreadLocal<Capture> CAPTURE = new ThreadLocal<>();

  private final Instrumentation instrumentation;
  private final Entries entries;
  private volatile @Nullable Thread retransformer;
  private volatile boolean hasCompany = countAgentsOnCommandLine() > 1;
  private boolean watchesLaterAgents;

  /** Knows which methods have been rewritten. */
  public interface Entries {
    /** The name and descriptor of each. */
    Set<String> entriesOf(Class<?> type);
  }

  /** Add this transformer before the one that writes entries. */
  public ClassBytes(Instrumentation instrumentation, Entries entries) {
    this.instrumentation = instrumentation;
    this.entries = entries;
  }

  /** Retransforms all of the classes or none, without taking that for another agent's doing. */
  public void retransform(List<Class<?>> classes) throws UnmodifiableClassException {
    retransformer = Thread.currentThread();
    try {
      if (!classes.isEmpty()) {
        instrumentation.retransformClasses(classes.toArray(new Class<?>[0]));
      }
    } finally {
      retransformer = null;
    }
  }

  /**
   * Tells a transformer that this thread's retransformation is only a look, and will not happen.
   */
  public static boolean isCapturing() {
    return CAPTURE.get() != null;
  }

  /** Returns null for a class that has none, such as a hidden one. */
  public byte @Nullable [] of(Class<?> type) {
    if (type.isHidden() || type.isArray()) {
      return null;
    }
    if (Trusted.isJdk(type) || type.getClassLoader() == ClassBytes.class.getClassLoader()) {
      byte[] shipped = resource(type);
      if (shipped != null) {
        return shipped;
      }
    }
    byte[] captured = capture(type);
    return captured != null ? captured : resource(type);
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    Capture capture = redefined == null ? null : CAPTURE.get();
    if (capture != null && redefined == capture.type) {
      capture.bytes = bytes;
      capture.atEnd = bytes;
    }
    if (capture == null
        && redefined != null
        && retransformer != Thread.currentThread()
        && !Trusted.isJdk(redefined)) {
      hasCompany = true;
    }
    return capture != null && redefined == Veto.class ? vetoWithExtraField(bytes) : null;
  }

  /**
   * Starts a retransformation to see the bytes, and has the JVM refuse it because of a second
   * class. That spares the safepoint and the deoptimisation which a real one costs.
   */
  private byte @Nullable [] capture(Class<?> type) {
    if (hasCompany) {
      watchLaterAgents();
    }
    Capture outer = CAPTURE.get();
    Capture capture = new Capture(type);
    CAPTURE.set(capture);
    try {
      instrumentation.retransformClasses(type, Veto.class);
    } catch (UnsupportedOperationException
        | UnmodifiableClassException
        | LinkageError
        | InternalError expected) {
      return resultOf(capture);
    } finally {
      CAPTURE.set(outer);
    }
    return resultOf(capture);
  }

  private byte @Nullable [] resultOf(Capture capture) {
    byte[] atTacit = capture.bytes;
    byte[] atEnd = capture.atEnd;
    return atTacit == null || atEnd == null || Arrays.equals(atTacit, atEnd)
        ? atTacit
        : LaterAgents.combine(atTacit, atEnd, entries.entriesOf(capture.type));
  }

  private synchronized void watchLaterAgents() {
    if (!watchesLaterAgents) {
      watchesLaterAgents = true;
      LaterAgents.watch(
          instrumentation,
          (type, result) -> {
            Capture capture = CAPTURE.get();
            if (capture != null && capture.type == type) {
              capture.atEnd = result;
            }
          });
    }
  }

  private static int countAgentsOnCommandLine() {
    int agents = 0;
    for (String argument : Objects.requireNonNullElse(VM.getRuntimeArguments(), new String[0])) {
      agents += argument.startsWith("-javaagent:") ? 1 : 0;
    }
    return agents;
  }

  private static byte @Nullable [] resource(Class<?> type) {
    try (InputStream in =
        type.getModule().getResourceAsStream(type.getName().replace('.', '/') + ".class")) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      Log.debug("Cannot read " + type.getName() + ": " + e);
      return null;
    }
  }

  private static byte[] vetoWithExtraField(byte[] bytes) {
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(bytes).accept(writer, 0);
    writer.visitField(Opcodes.ACC_STATIC, "extra", "I", null, null);
    return writer.toByteArray();
  }

  private static final class Capture {
    final Class<?> type;
    byte @Nullable [] bytes;
    byte @Nullable [] atEnd;

    Capture(Class<?> type) {
      this.type = type;
    }
  }

  private static final class Veto {}
}
