package dev.tacit.agent.twin;

import dev.tacit.agent.analysis.Models;
import dev.tacit.agent.analysis.TwinRules;
import dev.tacit.agent.classes.Erasure;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.CommonBarriers;
import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.RawBarriers;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.linkage.Linkage;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/** One method on its way to becoming a twin: what the rewriting steps share. */
final class TwinMethod {
  private static final Handle BOOTSTRAP =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          Type.getInternalName(Linkage.class),
          "twinSite",
          "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;)Ljava/lang/invoke/CallSite;",
          false);

  private static final String FORCE_INLINE = "Ljdk/internal/vm/annotation/ForceInline;";

  /** HotSpot's default for the flag of this name, in bytes. */
  private static final int MAX_INLINE_SIZE = 35;

  final TwinClass twinClass;
  final MethodNode node;
  final Variant variant;
  final String twinName;
  final Origins origins;
  final TwinRules rules;
  final Flavor flavor;
  final Class<?> owner;
  private final int txLocal;

  /** The {@code monitorexit} instructions of handlers, whose blocks {@link Handlers} closes. */
  final Set<AbstractInsnNode> releaseExits = new HashSet<>();

  TwinMethod(TwinClass twinClass, MethodNode node, Variant variant, String twinName)
      throws AnalyzerException {
    this.twinName = twinName;
    this.twinClass = twinClass;
    this.node = node;
    this.variant = variant;
    this.rules = twinClass.rules;
    this.flavor = twinClass.flavor;
    this.owner = twinClass.model.type();
    Lowering.apply(twinClass.model.internalName(), node);
    this.origins = new Origins(twinClass.model.internalName(), node, variant);
    // Past the transaction's parameter too, whose slot the original code uses for its own ends.
    node.maxLocals++;
    this.txLocal = newLocal();
  }

  /** Rewrites {@link #node} into the twin. */
  void rewrite() {
    boolean inlined = isTinyConstructor();
    BytecodeCounts counts =
        flavor.decoration == Decoration.COUNTING ? new BytecodeCounts(node, origins) : null;
    Calls calls = new Calls(this);
    Handlers handlers = new Handlers(this);
    SandboxChecks sandbox = flavor.isSandboxed() ? new SandboxChecks(this) : null;
    Set<AbstractInsnNode> safePoints =
        flavor.decoration == Decoration.POLLING ? SafePoints.backwardJumps(node) : Set.of();
    for (AbstractInsnNode instruction : node.instructions.toArray()) {
      Code replacement =
          instruction.getOpcode() < 0
              ? null
              : origins.isReachable(instruction) ? replace(instruction, calls) : new Code();
      if (safePoints.contains(instruction) && origins.isReachable(instruction)) {
        node.instructions.insertBefore(instruction, SafePoints.poll(tx(new Code())).list);
      }
      if (sandbox != null && instruction.getOpcode() >= 0 && origins.isReachable(instruction)) {
        node.instructions.insertBefore(instruction, sandbox.before(instruction).list);
      }
      if (replacement != null) {
        node.instructions.insertBefore(instruction, replacement.list);
        node.instructions.remove(instruction);
      }
    }
    handlers.rewrite();
    if (counts != null) {
      counts.insert(this);
    }
    node.instructions.insert((sandbox == null ? prologue() : sandbox.atEntry(prologue())).list);
    boolean hasReceiver = (node.access & Opcodes.ACC_STATIC) == 0;
    node.desc = flavor.descriptor(node.desc, hasReceiver);
    node.name = twinName;
    node.access = Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;
    stripMetadata();
    if (inlined) {
      node.visitAnnotation(FORCE_INLINE, true);
    }
  }

  /**
   * HotSpot inlines a tiny constructor even at a cold call, as before a long loop, and escape
   * analysis depends on it. Barriers would take its twin over that size. The hint counts only in
   * the JDK's own classes.
   */
  private boolean isTinyConstructor() {
    if (owner.getClassLoader() != null || !node.name.equals("<init>")) {
      return false;
    }
    CodeSizeEvaluator size = new CodeSizeEvaluator(null);
    node.instructions.accept(size);
    return size.getMinSize() <= MAX_INLINE_SIZE;
  }

  int newLocal() {
    return node.maxLocals++;
  }

  /** Pushes the transaction. */
  Code tx(Code code) {
    return flavor.speculates()
        ? code.load(Erasure.OBJECT, txLocal)
        : code.add(
            new FieldInsnNode(
                Opcodes.GETSTATIC,
                Type.getInternalName(InPlaceTx.class),
                "TX",
                Type.getDescriptor(InPlaceTx.class)));
  }

  /** Pushes the transaction if twins of this flavour take it as an argument. */
  Code txArgument(Code code) {
    return flavor.speculates() ? tx(code) : code;
  }

  /** Calls one of the engine's barriers, whose operands are on the stack. */
  Code barrier(Code code, String name, String operands, String result) {
    String tx = flavor.speculates() ? Code.TX : "";
    return txArgument(code).call(flavor.engine.barriers, name, "(" + operands + tx + ")" + result);
  }

  /** Calls the site that the link layer makes for the request. */
  Code link(Code code, SiteRequest request, String descriptor) {
    return code.add(
        new InvokeDynamicInsnNode(Integer.toString(twinClass.add(request)), descriptor, BOOTSTRAP));
  }

  /** Pushes a class, initialised. */
  Code initialised(Code code, Class<?> type) {
    boolean nameable =
        Models.samePackage(type, owner)
            || (Modifier.isPublic(type.getModifiers())
                && type.getModule().isExported(type.getPackageName(), owner.getModule())
                && owner.getModule().canRead(type.getModule()));
    return nameable && !Trusted.UNSAFE.shouldBeInitialized(type)
        ? code.constant(Type.getType(type))
        : link(code, new SiteRequest.Initialised(type), "()Ljava/lang/Class;");
  }

  /** Stands for an instruction with this stack effect whose operands cannot be resolved. */
  Code failure(LinkageError error, String descriptor) {
    return link(
            new Code(), new SiteRequest.Failure(error), Erasure.descriptor(descriptor, false, ""))
        .castIfArray(Type.getReturnType(descriptor));
  }

  /** Returns what takes the instruction's place, or null to keep it. */
  private @Nullable Code replace(AbstractInsnNode instruction, Calls calls) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof FieldInsnNode access) {
      return Fields.replace(this, access);
    } else if (instruction instanceof MethodInsnNode call) {
      return calls.replace(call);
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      return calls.replace(call);
    } else if (instruction instanceof LdcInsnNode constant) {
      return calls.replace(constant);
    } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      return ArrayAccesses.load(this, instruction);
    } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      return ArrayAccesses.store(this, instruction);
    }
    return switch (opcode) {
      case Opcodes.NEW -> Allocations.object(this, (TypeInsnNode) instruction);
      case Opcodes.NEWARRAY, Opcodes.ANEWARRAY, Opcodes.MULTIANEWARRAY ->
          Allocations.array(this, instruction);
      case Opcodes.MONITORENTER, Opcodes.MONITOREXIT -> Monitors.replace(this, instruction);
      case Opcodes.ATHROW -> new Code().cast("java/lang/Throwable").op(opcode);
      case Opcodes.ARETURN -> calls.replaceReturn(instruction);
      default -> null;
    };
  }

  private Code prologue() {
    Code code = new Code();
    int local = 0;
    if ((node.access & Opcodes.ACC_STATIC) == 0) {
      code.load(Erasure.OBJECT, 0);
      if (variant != Variant.OWN_RECEIVER) {
        code.constant(owner.getName() + "." + node.name + "()")
            .call(
                RawBarriers.class,
                "receiver",
                "(" + Code.OBJECT + "Ljava/lang/String;)" + Code.OBJECT);
      }
      code.cast(twinClass.model.internalName()).store(Erasure.OBJECT, local++);
    }
    for (Type parameter : Type.getArgumentTypes(node.desc)) {
      if (parameter.getSort() == Type.ARRAY) {
        code.load(parameter, local).castIfArray(parameter).store(parameter, local);
      }
      local += parameter.getSize();
    }
    if (flavor.speculates()) {
      code.load(Erasure.OBJECT, local)
          .cast(Type.getInternalName(flavor.engine.txClass))
          .store(Erasure.OBJECT, txLocal);
    }
    if (variant == Variant.OWN_RECEIVER && origins.receiverEscapes()) {
      tx(code.load(Erasure.OBJECT, 0))
          .call(CommonBarriers.class, "escapes", "(" + Code.OBJECT + Code.TX + ")V");
    }
    return flavor.decoration == Decoration.POLLING ? SafePoints.poll(tx(code)) : code;
  }

  /** All of it describes the original's signature or its instructions' positions. */
  @SuppressWarnings("NullAway") // ASM's way to say "none".
  private void stripMetadata() {
    node.parameters = null;
    node.localVariables = null;
    node.annotationDefault = null;
    node.visibleAnnotations = null;
    node.invisibleAnnotations = null;
    node.visibleTypeAnnotations = null;
    node.invisibleTypeAnnotations = null;
    node.visibleParameterAnnotations = null;
    node.invisibleParameterAnnotations = null;
    node.visibleAnnotableParameterCount = 0;
    node.invisibleAnnotableParameterCount = 0;
    node.visibleLocalVariableAnnotations = null;
    node.invisibleLocalVariableAnnotations = null;
    node.attrs = null;
  }
}
