package dev.tacit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.PUTFIELD;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.security.ProtectionDomain;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BinaryOperator;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.implementation.FieldAccessor;
import net.bytebuddy.implementation.FixedValue;
import net.bytebuddy.implementation.MethodCall;
import net.bytebuddy.implementation.StubMethod;
import net.bytebuddy.matcher.ElementMatchers;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Runs every speculative transaction of a JVM as the priority executor runs its tasks: in
 * preemptible twins, and stopped at a safe point. Moving the checks into an executor would not do,
 * since each would become one transaction, on another thread.
 *
 * <p>It is an agent, which has the start of an outermost call ask here for its preemptor.
 */
public final class ForcedPreemption {
  private static final String CALL = "dev/tacit/internal/core/call/OutermostCall";
  private static final String PREEMPTOR = "dev/tacit/internal/core/engine/Preemptor";
  private static final String HOOK = "preemptorHook";
  private static final AtomicLong STOPS = new AtomicLong();

  private static boolean installed;

  private ForcedPreemption() {}

  static Jvm addTo(Jvm jvm) {
    return jvm.firstAgent(ForcedPreemption.class);
  }

  public static void premain(String options, Instrumentation instrumentation) {
    installed = true;
    instrumentation.addTransformer(
        new ClassFileTransformer() {
          @Override
          public byte[] transform(
              ClassLoader loader,
              String name,
              Class<?> redefined,
              ProtectionDomain domain,
              byte[] bytes) {
            return loader == null && CALL.equals(name) ? withHook(bytes) : null;
          }
        });
  }

  /** Call before the first transaction. */
  static void startIfAsked() throws ReflectiveOperationException {
    if (!installed) {
      return;
    }
    Class<?> type = preemptorClass();
    Field requested = type.getField("requested");
    Method mode = Class.forName("dev.tacit.internal.core.site.Site").getMethod("mode");
    BinaryOperator<Object> hook =
        (site, own) -> {
          try {
            if (own != null || !mode.invoke(site).toString().equals("STM")) {
              return own;
            }
            Object preemptor = type.getConstructor().newInstance();
            requested.setBoolean(preemptor, true);
            return preemptor;
          } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
          }
        };
    Class.forName(CALL.replace('/', '.')).getField(HOOK).set(null, hook);
  }

  static void proveItself() {
    if (installed) {
      assertThat(STOPS.get()).as("stops at safe points").isPositive();
    }
  }

  /**
   * At its first safe point it counts, withdraws the request and goes on. All else does nothing.
   */
  private static Class<?> preemptorClass() throws ClassNotFoundException {
    Runnable count = STOPS::incrementAndGet;
    return new ByteBuddy()
        .subclass(Class.forName(PREEMPTOR.replace('/', '.')))
        .name(ForcedPreemption.class.getName() + "$Preemptor")
        .method(ElementMatchers.isAbstract())
        .intercept(StubMethod.INSTANCE)
        .method(ElementMatchers.named("atSafePoint"))
        .intercept(
            MethodCall.run(count)
                .andThen(FieldAccessor.ofField("requested").setsValue(false))
                .andThen(FixedValue.value(true)))
        .make()
        .load(ForcedPreemption.class.getClassLoader())
        .getLoaded();
  }

  /** Begins {@code start(site)} with {@code preemptor = HOOK.apply(site, preemptor)}. */
  private static byte[] withHook(byte[] original) {
    String hookType = "Ljava/util/function/BiFunction;";
    String fieldType = "L" + PREEMPTOR + ";";
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    new ClassReader(original)
        .accept(
            new ClassVisitor(Opcodes.ASM9, writer) {
              @Override
              public void visit(
                  int version,
                  int access,
                  String name,
                  String signature,
                  String parent,
                  String[] interfaces) {
                super.visit(version, access | ACC_PUBLIC, name, signature, parent, interfaces);
                super.visitField(ACC_PUBLIC | ACC_STATIC, HOOK, hookType, null, null);
              }

              @Override
              public MethodVisitor visitMethod(
                  int access, String name, String descriptor, String signature, String[] thrown) {
                MethodVisitor code = super.visitMethod(access, name, descriptor, signature, thrown);
                if (name.equals("start")) {
                  code.visitVarInsn(ALOAD, 0);
                  code.visitFieldInsn(GETSTATIC, CALL, HOOK, hookType);
                  code.visitVarInsn(ALOAD, 1);
                  code.visitVarInsn(ALOAD, 0);
                  code.visitFieldInsn(GETFIELD, CALL, "preemptor", fieldType);
                  code.visitMethodInsn(
                      INVOKEINTERFACE,
                      "java/util/function/BiFunction",
                      "apply",
                      "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;",
                      true);
                  code.visitTypeInsn(CHECKCAST, PREEMPTOR);
                  code.visitFieldInsn(PUTFIELD, CALL, "preemptor", fieldType);
                }
                return code;
              }
            },
            0);
    return writer.toByteArray();
  }
}
