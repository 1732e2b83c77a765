package dev.tacit.agent.link;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.call.ActiveCalls;
import dev.tacit.runtime.core.call.Call;
import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.engine.norec.NorecTx;
import dev.tacit.runtime.core.engine.rtm.HardwareSite;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.sync.SequenceLock;
import dev.tacit.runtime.tune.rtm.HardwareTuner;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/**
 * Writes the loop that runs one site's transactions. Each site has its own copy, so that its site
 * and twins are constants and its profile is its own.
 */
final class RunnerWriter {
  private static final String DONT_INLINE = "Ljdk/internal/vm/annotation/DontInline;";
  private static final Type ATTEMPT = Type.getType(Call.class);
  private static final Type LOCK = Type.getType(SequenceLock.class);
  private static final Type THROWABLE = Type.getType(Throwable.class);

  private final Generated generated = new Generated("Runner");
  private final MethodType type;
  private final MethodType generalType;

  /** Whether the fast path goes through the site's {@link HardwareSite}. */
  private final boolean mayUseHardware;

  private RunnerWriter(MethodType type, boolean mayUseHardware) {
    this.mayUseHardware = mayUseHardware;
    this.type = type;
    this.generalType = type.appendParameterTypes(Call.class);
  }

  /** Returns a handle of the in-place twin's type, which runs a whole transaction. */
  static MethodHandle define(Site site, MethodHandle inPlace, MethodHandle speculative) {
    HardwareSite hardware = site.htm;
    if (hardware != null) {
      HardwareTuner.prepare(site);
    }
    RunnerWriter writer = new RunnerWriter(inPlace.type(), hardware != null);
    writer.generated.constant("HARDWARE", HardwareSite.class);
    writer.generated.constant("SITE", Site.class);
    writer.generated.constant("IN_PLACE", MethodHandle.class);
    writer.generated.constant("SPECULATIVE", MethodHandle.class);
    writer.writeFastPath();
    writer.writeGeneralPath();
    Class<?> runner = writer.generated.define();
    Generated.setConstant(runner, "SITE", site);
    Generated.setConstant(runner, "IN_PLACE", inPlace);
    Generated.setConstant(runner, "SPECULATIVE", speculative);
    if (hardware != null) {
      Generated.setConstant(runner, "HARDWARE", hardware);
    }
    return Trusted.findStatic(runner, "run", inPlace.type());
  }

  private void writeFastPath() {
    GeneratorAdapter code = generated.method("run", type, Shapes.FORCE_INLINE);
    Locals locals = new Locals(code);
    Label contended = code.newLabel();
    Label done = code.newLabel();
    Label general = code.newLabel();
    writeTryFast(code);
    code.dup2();
    code.storeLocal(locals.ticket);
    code.push(0L);
    code.ifCmp(Type.LONG_TYPE, GeneratorAdapter.EQ, contended);

    Label start = code.mark();
    if (!mayUseHardware) {
      // In hardware these shared stores would make all transactions conflict.
      Generated.callStatic(code, InPlaceTx.class, "begin", void.class);
    }
    callInPlace(code);
    callWithTicket(code, locals, "commitFast");
    Label end = code.mark();
    code.dup();
    code.storeLocal(locals.attempt);
    code.ifNull(done);
    callAttempt(code, locals, "finish", void.class);
    code.mark(done);
    code.returnValue();

    code.catchException(start, end, null);
    writeFailure(code, locals, true, general);

    code.mark(contended);
    load(code, "SITE", Site.class);
    Generated.callStatic(code, ActiveCalls.class, "start", Call.class, Site.class);
    code.storeLocal(locals.attempt);
    code.mark(general);
    // Leaves the lock to the attempt, should the call itself overflow the stack.
    Label calling = code.mark();
    code.loadArgs();
    code.loadLocal(locals.attempt);
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC,
        generated.internalName,
        "general",
        generalType.toMethodDescriptorString(),
        false);
    Label called = code.mark();
    code.returnValue();
    code.catchException(calling, called, Type.getType(StackOverflowError.class));
    code.storeLocal(locals.thrown);
    writeAbandon(code, locals);
    code.loadLocal(locals.thrown);
    code.throwException();
    code.endMethod();
  }

  /** The loop that {@link Call} shows. */
  private void writeGeneralPath() {
    GeneratorAdapter code = generated.method("general", generalType, DONT_INLINE);
    Locals locals = new Locals(code);
    int tx = code.newLocal(Type.getType(NorecTx.class));
    Label inPlace = code.newLabel();
    Label ran = code.newLabel();
    code.loadArg(type.parameterCount());
    code.storeLocal(locals.attempt);

    Label start = code.mark();
    callAttempt(code, locals, "begin", NorecTx.class);
    code.dup();
    code.storeLocal(tx);
    code.ifNull(inPlace);
    load(code, "SPECULATIVE", MethodHandle.class);
    loadArguments(code);
    code.loadLocal(tx);
    Generated.invokeExact(code, type.appendParameterTypes(NorecTx.class));
    code.goTo(ran);
    code.mark(inPlace);
    callInPlace(code);
    code.mark(ran);
    callAttempt(code, locals, "commit", void.class);
    Label end = code.mark();
    callAttempt(code, locals, "finish", void.class);
    code.returnValue();

    code.catchException(start, end, null);
    writeFailure(code, locals, false, start);
    code.endMethod();
  }

  /** Stack: the throwable. Goes to {@code again}, or throws. */
  private void writeFailure(GeneratorAdapter code, Locals locals, boolean adopt, Label again) {
    Label original = code.newLabel();
    code.storeLocal(locals.thrown);
    Label start = code.mark();
    if (adopt) {
      callWithTicket(code, locals, "adopt");
      code.storeLocal(locals.attempt);
    }
    code.loadLocal(locals.attempt);
    code.loadLocal(locals.thrown);
    Generated.callVirtual(code, Call.class, "failed", boolean.class, Throwable.class);
    Label end = code.mark();
    code.ifZCmp(GeneratorAdapter.NE, again);
    code.mark(original);
    code.loadLocal(locals.thrown);
    code.throwException();

    code.catchException(start, end, null);
    int second = code.newLocal(THROWABLE);
    code.storeLocal(second);
    writeAbandon(code, locals);
    code.loadLocal(locals.thrown);
    code.instanceOf(Type.getType(Restart.class));
    code.ifZCmp(GeneratorAdapter.EQ, original);
    code.loadLocal(second);
    code.throwException();
  }

  /** Leaves the clean-up to whoever comes next. It makes no call, so it cannot fail. */
  private static void writeAbandon(GeneratorAdapter code, Locals locals) {
    Label known = code.newLabel();
    Label done = code.newLabel();
    code.loadLocal(locals.attempt);
    code.ifNull(known);
    code.loadLocal(locals.attempt);
    code.push(true);
    code.putField(ATTEMPT, "abandoned", Type.BOOLEAN_TYPE);
    code.loadLocal(locals.attempt);
    code.getField(ATTEMPT, "ticket", Type.LONG_TYPE);
    code.storeLocal(locals.ticket);
    code.mark(known);
    code.getStatic(LOCK, "LOCK", LOCK);
    code.getField(LOCK, "clock", Type.LONG_TYPE);
    code.loadLocal(locals.ticket);
    code.ifCmp(Type.LONG_TYPE, GeneratorAdapter.NE, done);
    code.getStatic(LOCK, "LOCK", LOCK);
    code.loadLocal(locals.ticket);
    code.putField(LOCK, "abandoned", Type.LONG_TYPE);
    code.mark(done);
  }

  private void writeTryFast(GeneratorAdapter code) {
    if (mayUseHardware) {
      load(code, "HARDWARE", HardwareSite.class);
      Generated.callVirtual(code, HardwareSite.class, "tryFast", long.class);
    } else {
      load(code, "SITE", Site.class);
      Generated.callStatic(code, ActiveCalls.class, "tryFast", long.class, Site.class);
    }
  }

  /** Calls a method that ends the fast path, and returns an attempt. */
  private void callWithTicket(GeneratorAdapter code, Locals locals, String name) {
    if (mayUseHardware) {
      load(code, "HARDWARE", HardwareSite.class);
      code.loadLocal(locals.ticket);
      Generated.callVirtual(code, HardwareSite.class, name, Call.class, long.class);
    } else {
      load(code, "SITE", Site.class);
      code.loadLocal(locals.ticket);
      Generated.callStatic(code, ActiveCalls.class, name, Call.class, Site.class, long.class);
    }
  }

  private void callInPlace(GeneratorAdapter code) {
    load(code, "IN_PLACE", MethodHandle.class);
    loadArguments(code);
    Generated.invokeExact(code, type);
  }

  private void loadArguments(GeneratorAdapter code) {
    code.loadArgs(0, type.parameterCount());
  }

  private void load(GeneratorAdapter code, String constant, Class<?> constantType) {
    code.visitFieldInsn(
        Opcodes.GETSTATIC, generated.internalName, constant, Type.getDescriptor(constantType));
  }

  private static void callAttempt(
      GeneratorAdapter code, Locals locals, String name, Class<?> result) {
    code.loadLocal(locals.attempt);
    Generated.callVirtual(code, Call.class, name, result);
  }

  private static final class Locals {
    final int ticket;
    final int attempt;
    final int thrown;

    Locals(GeneratorAdapter code) {
      ticket = code.newLocal(Type.LONG_TYPE);
      attempt = code.newLocal(ATTEMPT);
      thrown = code.newLocal(THROWABLE);
      code.push(0L);
      code.storeLocal(ticket);
      code.visitInsn(Opcodes.ACONST_NULL);
      code.storeLocal(attempt);
    }
  }
}
