package dev.tacit.agent;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.linkage.Linkage;
import dev.tacit.runtime.observe.jmx.Beans;
import dev.tacit.runtime.observe.monitor.Monitor;
import dev.tacit.runtime.observe.report.SnapshotFormat;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Makes the JDK tell Tacit when someone wants to look, so that nothing is prepared before that:
 * {@code ManagementFactory} when it hands out the platform MBean server, and {@code VMSupport} when
 * a tool asks for the agent properties, as {@code top} and {@code report} do.
 */
final class PlatformServerHook
    implements ClassFileTransformer, Consumer<Object>, UnaryOperator<Properties> {
  private static final String FACTORY = "java.lang.management.ManagementFactory";
  private static final String SUPPORT = "jdk.internal.vm.VMSupport";
  private static final String FACTORY_FILE = FACTORY.replace('.', '/');
  private static final String SUPPORT_FILE = SUPPORT.replace('.', '/');

  private PlatformServerHook() {}

  static void install(Instrumentation instrumentation) {
    PlatformServerHook hook = new PlatformServerHook();
    Linkage.onPlatformServer(hook);
    Linkage.onAgentProperties(hook);
    // The JVM lets the module of a transformed class read the boot loader's unnamed module.
    instrumentation.addTransformer(hook, true);
    for (Class<?> type : instrumentation.getInitiatedClasses(null)) {
      if (type.getName().equals(FACTORY)) {
        rewrite(instrumentation, type);
        announceEarlierServer(type);
      } else if (type.getName().equals(SUPPORT)) {
        rewrite(instrumentation, type);
      }
    }
  }

  /** Publishes the beans. Whoever asked for the server must get it, whatever happens here. */
  @Override
  public void accept(Object server) {
    try {
      Beans.publishTo(server);
    } catch (RuntimeException | LinkageError e) {
      Log.warn("Tacit's MBeans are missing", e);
    }
  }

  /** Adds a snapshot to a copy of the agent properties. Other tools need them too. */
  @Override
  public Properties apply(Properties original) {
    Properties answer = new Properties(original);
    try {
      answer.setProperty(SnapshotFormat.PROPERTY, SnapshotFormat.write(Monitor.snapshot()));
    } catch (RuntimeException | LinkageError e) {
      Log.warn("Cannot take a snapshot", e);
    }
    return answer;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    return loader == null && (FACTORY_FILE.equals(name) || SUPPORT_FILE.equals(name))
        ? Announcer.rewrite(bytes)
        : null;
  }

  private static void rewrite(Instrumentation instrumentation, Class<?> type) {
    try {
      instrumentation.retransformClasses(type);
    } catch (UnmodifiableClassException e) {
      Log.warn("Tacit's metrics may be missing", e);
    }
  }

  private static void announceEarlierServer(Class<?> factory) {
    long field = Trusted.UNSAFE.objectFieldOffset(factory, "platformMBeanServer");
    Object server;
    // A thread that is in the old getPlatformMBeanServer holds this monitor, and announces nothing.
    synchronized (factory) {
      server = Trusted.UNSAFE.getReference(factory, field);
      if (server != null) {
        Linkage.platformServerRequested(server);
      }
    }
  }

  private static final class Announcer extends ClassVisitor {
    private static final String LINKAGE = Type.getInternalName(Linkage.class);

    private Announcer(ClassVisitor next) {
      super(Opcodes.ASM9, next);
    }

    static byte[] rewrite(byte[] bytes) {
      ClassReader reader = new ClassReader(bytes);
      ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
      reader.accept(new Announcer(writer), 0);
      return writer.toByteArray();
    }

    @Override
    public MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
      return switch (name) {
        case "getPlatformMBeanServer" -> announceServer(next);
        case "serializeAgentPropertiesToByteArray" -> extendProperties(next);
        default -> next;
      };
    }

    private static MethodVisitor announceServer(MethodVisitor next) {
      return new MethodVisitor(Opcodes.ASM9, next) {
        @Override
        public void visitInsn(int opcode) {
          if (opcode == Opcodes.ARETURN) {
            super.visitInsn(Opcodes.DUP);
            super.visitMethodInsn(
                Opcodes.INVOKESTATIC,
                LINKAGE,
                "platformServerRequested",
                "(Ljava/lang/Object;)V",
                false);
          }
          super.visitInsn(opcode);
        }
      };
    }

    private static MethodVisitor extendProperties(MethodVisitor next) {
      return new MethodVisitor(Opcodes.ASM9, next) {
        @Override
        public void visitMethodInsn(
            int opcode, String owner, String name, String descriptor, boolean isInterface) {
          super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
          if (name.equals("getAgentProperties")) {
            super.visitMethodInsn(
                Opcodes.INVOKESTATIC,
                LINKAGE,
                "agentPropertiesRequested",
                "(Ljava/util/Properties;)Ljava/util/Properties;",
                false);
          }
        }
      };
    }
  }
}
