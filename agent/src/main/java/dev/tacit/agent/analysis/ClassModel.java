package dev.tacit.agent.analysis;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.log.Location;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.JSRInlinerAdapter;
import org.objectweb.asm.tree.MethodNode;

/**
 * The members of a loaded class, read from its bytes so that no type they name has to be loaded.
 */
public final class ClassModel {
  private final Class<?> type;
  private final @Nullable ClassReader reader;
  private final Map<String, Member> methods = new LinkedHashMap<>();
  private final Map<String, Member> fields = new LinkedHashMap<>();
  private final List<String> annotations = new ArrayList<>(0);
  private @Nullable String sourceFile;

  ClassModel(Class<?> type, byte @Nullable [] bytes) {
    this.type = type;
    this.reader = bytes == null ? null : new ClassReader(bytes);
    if (reader != null) {
      reader.accept(new Declarations(), ClassReader.SKIP_CODE);
      return;
    }
    for (java.lang.reflect.Method method : type.getDeclaredMethods()) {
      declare(methods, method.getName(), Type.getMethodDescriptor(method), method.getModifiers());
    }
    for (Constructor<?> made : type.getDeclaredConstructors()) {
      declare(methods, "<init>", Type.getConstructorDescriptor(made), made.getModifiers());
    }
    for (Field field : type.getDeclaredFields()) {
      declare(fields, field.getName(), Type.getDescriptor(field.getType()), field.getModifiers());
    }
  }

  public Class<?> type() {
    return type;
  }

  public String internalName() {
    return type.getName().replace('.', '/');
  }

  public boolean hasBytes() {
    return reader != null;
  }

  public @Nullable String sourceFile() {
    return sourceFile;
  }

  public List<String> annotations() {
    return annotations;
  }

  public Collection<Member> methods() {
    return methods.values();
  }

  public Collection<Member> fields() {
    return fields.values();
  }

  public @Nullable Member method(String name, String descriptor) {
    return methods.get(name + descriptor);
  }

  public @Nullable Member field(String name, String descriptor) {
    return fields.get(name + descriptor);
  }

  /** A method's code, with no frames and no subroutines. The caller may change it. */
  public MethodNode code(Member method) {
    MethodNode[] found = new MethodNode[1];
    Objects.requireNonNull(reader)
        .accept(
            new ClassVisitor(Opcodes.ASM9) {
              @Override
              public @Nullable MethodVisitor visitMethod(
                  int access,
                  String name,
                  String descriptor,
                  @Nullable String signature,
                  String @Nullable [] exceptions) {
                if (!name.equals(method.name()) || !descriptor.equals(method.descriptor())) {
                  return null;
                }
                found[0] = new JSRInlinerAdapter(null, access, name, descriptor, null, null);
                return found[0];
              }
            },
            ClassReader.SKIP_FRAMES);
    return found[0];
  }

  /** Where a field lies in its object, or in its class's mirror if it is static. */
  public long offsetOf(Member field) {
    // By name alone where that is enough, since reflection would load the types of all fields.
    int namesakes = 0;
    for (Member other : fields.values()) {
      namesakes += other.name().equals(field.name()) ? 1 : 0;
    }
    if (namesakes == 1) {
      return Trusted.UNSAFE.objectFieldOffset(type, field.name());
    }
    for (Field reflected : type.getDeclaredFields()) {
      if (reflected.getName().equals(field.name())
          && Type.getDescriptor(reflected.getType()).equals(field.descriptor())) {
        return field.isStatic()
            ? Trusted.UNSAFE.staticFieldOffset(reflected)
            : Trusted.UNSAFE.objectFieldOffset(reflected);
      }
    }
    throw new NoSuchFieldError(field.toString());
  }

  /** The field as a {@link Location}. */
  public long locationOf(Member field) {
    return Location.ofField(
        Location.kindOf(field.descriptor().charAt(0)),
        offsetOf(field),
        field.is(Opcodes.ACC_VOLATILE),
        field.toString());
  }

  private Member declare(Map<String, Member> members, String name, String descriptor, int access) {
    Member member = new Member(this, name, descriptor, access);
    members.put(name + descriptor, member);
    return member;
  }

  private final class Declarations extends ClassVisitor {
    Declarations() {
      super(Opcodes.ASM9);
    }

    @Override
    public void visitSource(@Nullable String source, @Nullable String debug) {
      sourceFile = source;
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
      return note(annotations, descriptor);
    }

    @Override
    public FieldVisitor visitField(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        @Nullable Object value) {
      Member field = declare(fields, name, descriptor, access);
      return new FieldVisitor(Opcodes.ASM9) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
          return note(field.annotations, annotation);
        }
      };
    }

    @Override
    public MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      Member method = declare(methods, name, descriptor, access);
      return new MethodVisitor(Opcodes.ASM9) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
          return note(method.annotations, annotation);
        }
      };
    }

    private static @Nullable AnnotationVisitor note(List<String> names, String descriptor) {
      names.add(Type.getType(descriptor).getClassName());
      return null;
    }
  }
}
