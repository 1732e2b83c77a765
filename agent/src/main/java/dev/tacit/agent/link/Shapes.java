package dev.tacit.agent.link;

import dev.tacit.agent.classes.Erasure;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.engine.inplace.Spans;
import dev.tacit.runtime.core.linkage.Advice;
import dev.tacit.runtime.core.linkage.Resolver;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/**
 * Wrappers for calls of one erased type. One small class serves each type, where the JDK's
 * combinators would spin several, and box the arguments in a {@code catch}.
 */
final class Shapes {
  static final String FORCE_INLINE = "Ljdk/internal/vm/annotation/ForceInline;";

  /**
   * HotSpot lets such a method appear many times in one inlining stack, and at no cost in depth.
   */
  private static final String LAMBDA_FORM = "Ljava/lang/invoke/LambdaForm$Compiled;";

  private static final Type TX = Type.getType(Tx.class);
  private static final Type THROWABLE = Type.getType(Throwable.class);
  private static final Map<MethodType, MethodHandle> AROUND = new ConcurrentHashMap<>();
  private static final Map<MethodType, MethodHandle> SPAN = new ConcurrentHashMap<>();
  private static final Map<MethodType, MethodHandle> DISPATCH = new ConcurrentHashMap<>();

  private Shapes() {}

  /** Runs the advice around a target that has the type of a twin. */
  static MethodHandle around(MethodHandle target, Advice advice) {
    MethodHandle wrapper = AROUND.get(target.type());
    if (wrapper == null) {
      wrapper = writeAround(target.type());
      AROUND.put(target.type(), wrapper);
    }
    return wrapper.bindTo(new Advice.Around(target, advice, advice instanceof Advice.Scope));
  }

  /** Marks the writes of an in-place twin as one of {@link Spans}' kinds. */
  static MethodHandle span(MethodHandle target, int kind) {
    MethodHandle wrapper = SPAN.get(target.type());
    if (wrapper == null) {
      wrapper = writeSpan(target.type());
      SPAN.put(target.type(), wrapper);
    }
    return wrapper.bindTo(new Spans.Marked(target, kind));
  }

  /** Asks the resolver for the target of each call. */
  static MethodHandle dispatch(Resolver resolver, MethodType type) {
    MethodHandle wrapper = DISPATCH.get(type);
    if (wrapper == null) {
      wrapper = writeDispatch(type);
      DISPATCH.put(type, wrapper);
    }
    return wrapper.bindTo(resolver);
  }

  private static MethodHandle writeDispatch(MethodType type) {
    MethodType wrapperType = type.insertParameterTypes(0, Resolver.class);
    Generated generated = new Generated("Dispatch");
    GeneratorAdapter code = generated.method("call", wrapperType, FORCE_INLINE, LAMBDA_FORM);
    code.loadArg(0);
    loadFirst(code, type);
    Generated.callVirtual(code, Resolver.class, "resolve", MethodHandle.class, Object.class);
    invoke(code, type);
    code.returnValue();
    code.endMethod();
    return Trusted.findStatic(generated.define(), "call", wrapperType);
  }

  private static MethodHandle writeSpan(MethodType type) {
    MethodType wrapperType = type.insertParameterTypes(0, Spans.Marked.class);
    Generated generated = new Generated("Span");
    GeneratorAdapter code = generated.method("call", wrapperType, FORCE_INLINE, LAMBDA_FORM);
    int firstWrite = code.newLocal(Type.INT_TYPE);
    int firstObject = code.newLocal(Type.INT_TYPE);
    Generated.callStatic(code, Spans.class, "nextWrite", int.class);
    code.storeLocal(firstWrite);
    Generated.callStatic(code, Spans.class, "nextObject", int.class);
    code.storeLocal(firstObject);
    Label start = code.mark();
    code.loadArg(0);
    Generated.callVirtual(code, Spans.Marked.class, "target", MethodHandle.class);
    invoke(code, type);
    Label end = code.mark();
    closeSpan(code, firstWrite, firstObject);
    code.returnValue();
    code.catchException(start, end, null);
    closeSpan(code, firstWrite, firstObject);
    code.throwException();
    code.endMethod();
    return Trusted.findStatic(generated.define(), "call", wrapperType);
  }

  private static void closeSpan(GeneratorAdapter code, int firstWrite, int firstObject) {
    code.loadLocal(firstWrite);
    code.loadLocal(firstObject);
    code.loadArg(0);
    Generated.callVirtual(code, Spans.Marked.class, "kind", int.class);
    Generated.callStatic(code, Spans.class, "close", void.class, int.class, int.class, int.class);
  }

  private static MethodHandle writeAround(MethodType type) {
    MethodType wrapperType = type.insertParameterTypes(0, Advice.Around.class);
    Generated generated = new Generated("Advised");
    GeneratorAdapter code = generated.method("call", wrapperType, FORCE_INLINE, LAMBDA_FORM);
    int tx = code.newLocal(TX);
    int token = code.newLocal(Type.LONG_TYPE);
    int isScope = code.newLocal(Type.BOOLEAN_TYPE);
    if (type.lastParameterType() == Tx.class) {
      code.loadArg(type.parameterCount());
    } else {
      code.getStatic(Type.getType(InPlaceTx.class), "TX", Type.getType(InPlaceTx.class));
    }
    code.storeLocal(tx);
    loadPart(code, "isScope", boolean.class);
    code.storeLocal(isScope);
    loadPart(code, "advice", Advice.class);
    loadFirst(code, type);
    code.loadLocal(tx);
    Generated.callVirtual(code, Advice.class, "before", long.class, Object.class, Tx.class);
    code.storeLocal(token);
    Label start = code.mark();
    loadPart(code, "target", MethodHandle.class);
    invoke(code, type);
    Label end = code.mark();
    writeAfter(code, type, token, tx);
    code.catchException(start, end, null);
    writeFailure(code, token, tx, isScope);
    code.endMethod();
    return Trusted.findStatic(generated.define(), "call", wrapperType);
  }

  /** Stack: the result, if any. */
  private static void writeAfter(GeneratorAdapter code, MethodType type, int token, int tx) {
    int result = code.newLocal(Erasure.OBJECT);
    code.visitInsn(type.returnType().isPrimitive() ? Opcodes.ACONST_NULL : Opcodes.DUP);
    code.storeLocal(result);
    loadPart(code, "advice", Advice.class);
    code.loadLocal(token);
    code.loadLocal(result);
    code.loadLocal(tx);
    Generated.callVirtual(
        code, Advice.class, "after", void.class, long.class, Object.class, Tx.class);
    code.returnValue();
  }

  /** Stack: the throwable. A scope is marked before any call, for which no stack may be left. */
  private static void writeFailure(GeneratorAdapter code, int token, int tx, int isScope) {
    int thrown = code.newLocal(THROWABLE);
    Label marked = code.newLabel();
    code.storeLocal(thrown);
    code.loadLocal(isScope);
    code.ifZCmp(GeneratorAdapter.EQ, marked);
    code.loadLocal(tx);
    code.loadLocal(thrown);
    code.putField(TX, "unfinishedRollback", THROWABLE);
    code.mark(marked);
    loadPart(code, "advice", Advice.class);
    code.loadLocal(token);
    code.loadLocal(thrown);
    code.loadLocal(tx);
    Generated.callVirtual(
        code, Advice.class, "failed", void.class, long.class, Throwable.class, Tx.class);
    code.loadLocal(thrown);
    code.throwException();
  }

  private static void loadPart(GeneratorAdapter code, String name, Class<?> type) {
    code.loadArg(0);
    Generated.callVirtual(code, Advice.Around.class, name, type);
  }

  private static void loadFirst(GeneratorAdapter code, MethodType type) {
    if (type.parameterCount() > 0 && type.parameterType(0) == Object.class) {
      code.loadArg(1);
    } else {
      code.visitInsn(Opcodes.ACONST_NULL);
    }
  }

  private static void invoke(GeneratorAdapter code, MethodType type) {
    if (type.parameterCount() > 0) {
      code.loadArgs(1, type.parameterCount());
    }
    Generated.invokeExact(code, type);
  }
}
