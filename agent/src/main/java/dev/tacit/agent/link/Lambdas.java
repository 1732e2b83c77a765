package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Models;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.jdk.PolymorphicCalls;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import jdk.internal.reflect.ConstantPool;
import org.jspecify.annotations.Nullable;

/** Reads what a lambda calls from its hidden class's constant pool, as it has no bytes to read. */
final class Lambdas {
  private static final Set<String> BOXES =
      Set.of(
          "java/lang/Boolean",
          "java/lang/Byte",
          "java/lang/Character",
          "java/lang/Short",
          "java/lang/Integer",
          "java/lang/Float",
          "java/lang/Long",
          "java/lang/Double",
          "java/lang/Number");
  private static final Set<String> SCAFFOLDING =
      Set.of(
          "java/lang/Object",
          "java/lang/invoke/SerializedLambda",
          "java/io/NotSerializableException");

  private Lambdas() {}

  /** The method that the lambda stands for; null if the class is no lambda, or that is unclear. */
  static @Nullable Member implementation(Class<?> lambda, Models models) {
    List<MethodReference> references = references(lambda);
    List<MethodReference> calls = new ArrayList<>();
    for (MethodReference reference : references) {

      if (!reference.isBoxing()) {
        calls.add(reference);
      }
    }
    // Alone, Number.intValue may be the target, and a subclass's may read a field.
    for (MethodReference reference : calls.isEmpty() ? references : List.<MethodReference>of()) {
      if (reference.owner.equals("java/lang/Number")) {
        calls.add(reference);
      }
    }
    if (calls.size() != 1 || calls.get(0).isPolymorphic()) {
      return null;
    }
    MethodReference call = calls.get(0);
    return models.resolveMethod(Trusted.load(call.owner, lambda), call.name, call.descriptor);
  }

  /** Tells whether the lambda is one like {@code Integer::valueOf} or {@code Object::new}. */
  static boolean onlyBoxes(Class<?> lambda) {
    boolean harmless = isLambda(lambda);
    for (MethodReference reference : references(lambda)) {
      harmless &= reference.isBoxing();
    }
    return harmless;
  }

  private static boolean isLambda(Class<?> type) {
    return type.isHidden() && type.isSynthetic() && type.getName().contains("$$Lambda");
  }

  private static List<MethodReference> references(Class<?> lambda) {
    List<MethodReference> references = new ArrayList<>();
    ConstantPool pool = Trusted.LANG.getConstantPool(lambda);
    for (int i = isLambda(lambda) ? pool.getSize() - 1 : 0; i > 0; i--) {
      ConstantPool.Tag tag = pool.getTagAt(i);
      if (tag == ConstantPool.Tag.METHODREF || tag == ConstantPool.Tag.INTERFACEMETHODREF) {
        String[] parts = pool.getMemberRefInfoAt(i);
        if (!(parts[1].equals("<init>") && SCAFFOLDING.contains(parts[0]))
            && !parts[0].contains("$$Lambda")) {
          references.add(new MethodReference(parts[0], parts[1], parts[2]));
        }
      }
    }
    return references;
  }

  private record MethodReference(String owner, String name, String descriptor) {
    boolean isPolymorphic() {
      return owner.equals("java/lang/invoke/VarHandle")
          || (owner.equals("java/lang/invoke/MethodHandle")
              && PolymorphicCalls.isPolymorphic(MethodHandle.class, name));
    }

    boolean isBoxing() {
      return BOXES.contains(owner)
          && ((name.equals("valueOf") && descriptor.charAt(2) == ')')
              || (name.endsWith("Value") && descriptor.startsWith("()")));
    }
  }
}
