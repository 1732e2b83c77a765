package dev.tacit.agent.classes;

import dev.tacit.runtime.core.diag.Log;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.Arrays;
import java.util.HashSet;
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

  private static final String VETO = "dev/tacit/agent/classes/ClassBytes$Veto";
  private static final ThreadLocal<Capture> CAPTURE = new ThreadLocal<>();

  private final Instrumentation instrumentation;
  private final Entries entries;
  private volatile @Nullable Thread retransformer;

  /** The classes that the retransformer has not yet been shown. */
  private final Set<Class<?>> awaited = new HashSet<>();

  private volatile boolean hasCompany = countAgentsOnCommandLine() > 1;
  private boolean watchesLaterAgents;

  /** Knows which methods have been rewritten. */
  public interface Entries {
    /** The name and descriptor of each. */
    Set<String> entriesOf(Class<?> type);
  }

  public ClassBytes(Instrumentation instrumentation, Entries entries) {
    this.instrumentation = instrumentation;
    this.entries = entries;
  }

  /** Adds this transformer. Do that before the one that writes entries. */
  public void install() {
    instrumentation.addTransformer(this, true);
    // Loaded now, since a first capture may be inside a transformer, where none is called.
    Trusted.UNSAFE.ensureClassInitialized(Veto.class);
  }

  /** Retransforms all of the classes or none, without taking that for another agent's doing. */
  public void retransform(List<Class<?>> classes) throws UnmodifiableClassException {
    retransformer = Thread.currentThread();
    try {
      if (!classes.isEmpty()) {
        awaited.addAll(classes);
        instrumentation.retransformClasses(classes.toArray(new Class<?>[0]));
      }
      if (!awaited.isEmpty()) {
        throw new IllegalStateException("it had no memory to show Tacit " + awaited);
      }
    } finally {
      awaited.clear();
      retransformer = null;
    }
  }

  /**
   * Tells a transformer that this thread's retransformation is only a look, and will not happen.
   */
  public static boolean isCapturing() {
    return CAPTURE.get() != null;
  }

  /** Tells a transformer whether it is Tacit that has started this thread's retransformation. */
  boolean isOwnRetransformation() {
    return isCapturing() || retransformer == Thread.currentThread();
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
    if (redefined != null && !isOwnRetransformation() && !Trusted.isJdk(redefined)) {
      hasCompany = true;
    }
    if (redefined != null && retransformer == Thread.currentThread()) {
      awaited.remove(redefined);
    }
    boolean isVeto = loader == ClassBytes.class.getClassLoader() && VETO.equals(name);
    return isVeto && capture == null ? withExtraField(bytes) : null;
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

  private static byte[] withExtraField(byte[] bytes) {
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

  /**
   * Has an extra field, except in a capture. So the JVM refuses a capture even if it has no room to
   * call the transformers, which would otherwise take the entries out of the class.
   */
  private static final class Veto {}
}
