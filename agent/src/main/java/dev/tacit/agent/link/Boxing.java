package dev.tacit.agent.link;

import dev.tacit.agent.classes.Erasure;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/**
 * Turns a twin into a call with its arguments in an array, and back, with one small class for each
 * erased type. Every primitive narrower than {@code int} travels as an {@code Integer}, as it does
 * inside the JDK's method handles.
 */
final class Boxing {
  private static final MethodType BOXED =
      MethodType.methodType(Object.class, Object[].class, Tx.class);
  private static final Map<MethodType, MethodHandle> SPREADERS = new ConcurrentHashMap<>();
  private static final Map<MethodType, MethodHandle> COLLECTORS = new ConcurrentHashMap<>();

  private Boxing() {}

  /** Gives a handle with a twin's type the type {@code (Object[], Tx)Object}. */
  static MethodHandle spreading(MethodHandle twin) {
    MethodHandle spreader = SPREADERS.get(twin.type());
    if (spreader == null) {
      spreader = writeSpreader(twin.type());
      SPREADERS.put(twin.type(), spreader);
    }
    return spreader.bindTo(twin);
  }

  /** Gives a handle of the type {@code (Object[], Tx)Object} a twin's type. */
  static MethodHandle collecting(MethodHandle boxed, MethodType twinType) {
    MethodHandle collector = COLLECTORS.get(twinType);
    if (collector == null) {
      collector = writeCollector(twinType);
      COLLECTORS.put(twinType, collector);
    }
    return collector.bindTo(boxed);
  }

  private static MethodHandle writeSpreader(MethodType twinType) {
    MethodType type = BOXED.insertParameterTypes(0, MethodHandle.class);
    Generated generated = new Generated("Spread");
    GeneratorAdapter code = generated.method("call", type);
    code.loadArg(0);
    for (int i = 0; i < twinType.parameterCount(); i++) {
      if (twinType.parameterType(i) == Tx.class) {
        code.loadArg(2);

      } else {
        code.loadArg(1);
        code.push(i);
        code.arrayLoad(Erasure.OBJECT);
        code.unbox(basic(twinType.parameterType(i)));
      }
    }
    Generated.invokeExact(code, twinType);
    code.valueOf(basic(twinType.returnType()));
    code.returnValue();
    code.endMethod();
    return Trusted.findStatic(generated.define(), "call", type);
  }

  private static MethodHandle writeCollector(MethodType twinType) {
    MethodType type = twinType.insertParameterTypes(0, MethodHandle.class);
    boolean speculates = twinType.lastParameterType() == Tx.class;
    int count = twinType.parameterCount() - (speculates ? 1 : 0);
    Generated generated = new Generated("Collect");
    GeneratorAdapter code = generated.method("call", type);
    code.loadArg(0);
    code.push(count);
    code.newArray(Erasure.OBJECT);
    for (int i = 0; i < count; i++) {
      code.dup();
      code.push(i);
      code.loadArg(i + 1);
      code.valueOf(basic(twinType.parameterType(i)));
      code.arrayStore(Erasure.OBJECT);
    }
    if (speculates) {
      code.loadArg(count + 1);
    } else {
      code.getStatic(Type.getType(InPlaceTx.class), "TX", Type.getType(InPlaceTx.class));
    }
    Generated.invokeExact(code, BOXED);
    if (twinType.returnType() != void.class) {
      code.unbox(basic(twinType.returnType()));
    }
    code.returnValue();
    code.endMethod();
    return Trusted.findStatic(generated.define(), "call", type);
  }

  private static Type basic(Class<?> erased) {
    Type type = Type.getType(erased);
    return type.getSort() >= Type.BOOLEAN && type.getSort() < Type.INT ? Type.INT_TYPE : type;
  }
}
