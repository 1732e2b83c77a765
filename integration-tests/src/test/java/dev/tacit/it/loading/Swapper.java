package dev.tacit.it.loading;

import java.lang.instrument.ClassDefinition;
import java.lang.instrument.Instrumentation;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import javax.management.Attribute;
import javax.management.JMException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/** A second agent, which does what a debugger or the attach command would. */
public final class Swapper {
  /** The constant that a swap replaces. */
  static final String ORIGINAL = "original";

  private static @Nullable Instrumentation given;

  private Swapper() {}

  public static void premain(@Nullable String options, Instrumentation instrumentation) {
    given = instrumentation;
  }

  static Instrumentation instrumentation() {
    return Objects.requireNonNull(given);
  }

  static void swap(Class<?> type, String text) throws Exception {
    instrumentation().redefineClasses(new ClassDefinition(type, edited(type, text).toByteArray()));
  }

  /** A swap that the JVM refuses, after the transformers have seen it. */
  static void swapWithNewField(Class<?> type, String text) throws Exception {
    ClassWriter writer = edited(type, text);
    writer.visitField(Opcodes.ACC_STATIC, "added", "I", null, null);
    instrumentation().redefineClasses(new ClassDefinition(type, writer.toByteArray()));
  }

  static void attachTacit(String options) throws ReflectiveOperationException {
    Class.forName("dev.tacit.agent.Premain")
        .getMethod("agentmain", String.class, Instrumentation.class)
        .invoke(null, options, instrumentation());
  }

  /** Keeps the controller from asking for probes, which have twins of their own. */
  static void stopSampling() throws JMException {
    ManagementFactory.getPlatformMBeanServer()
        .setAttribute(new ObjectName("dev.tacit:type=Scheduler"), new Attribute("Sampling", false));
  }

  /** The names of all classes of twins. */
  static List<String> twins() {
    return Arrays.stream(instrumentation().getAllLoadedClasses())
        .map(Class<?>::getName)
        .filter(name -> name.contains("$$Tacit$"))
        .toList();
  }

  static List<String> twinsBeyond(List<String> earlier) {
    return twins().stream().filter(name -> !earlier.contains(name)).toList();
  }

  private static ClassWriter edited(Class<?> type, String text) {
    ClassWriter writer = new ClassWriter(0);
    Remapper replacing =
        new Remapper(Opcodes.ASM9) {
          @Override
          public Object mapValue(Object value) {
            return ORIGINAL.equals(value) ? text : super.mapValue(value);
          }
        };
    new ClassReader(ClassFile.of(type.getName())).accept(new ClassRemapper(writer, replacing), 0);
    return writer;
  }
}
