package dev.tacit.it.everymode.language;

import static java.lang.invoke.MethodType.methodType;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.Tacit;
import dev.tacit.annotations.Untracked;
import dev.tacit.it.Transactions;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Method handles and variable handles reach twins and barriers. */
class HandleChecks {
  private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();
  private static final MethodHandle ADD = virtual("add", methodType(int.class, int.class));
  private static final MethodHandle IS_EMPTY = virtual("isEmpty", methodType(boolean.class));
  private static final MethodHandle FAIL = virtual("addAndFail", methodType(int.class, int.class));
  private static final VarHandle COUNT = variable("count", int.class);

  @Test
  void directHandles() {
    changes(s -> s.big = (int) ADD.invokeExact(s, 2));
    changes(s -> ADD.invoke((Object) s, 'a'));
    changes(s -> ADD.invokeWithArguments(List.of(s, 2)));
    changes(s -> LOOKUP.findStatic(Sample.class, "addTo", ADD.type()).invoke(s, 2));
    changes(s -> LOOKUP.findSetter(Sample.class, "letter", char.class).invoke(s, '\uffff'));
    changes(s -> s.big = (long) LOOKUP.findGetter(Sample.class, "letter", char.class).invoke(s));
    changes(s -> virtual("addAll", methodType(int.class, int[].class)).invoke(s, 1, 2));
    changes(s -> virtual("addAll", methodType(int.class, int[].class)).invokeWithArguments(s, 1));
    Same.change(Sample.Doubling::new, s -> ADD.invoke(s, 2), Sample::toString);
    Same.change(
        () -> Sample.total = 0,
        zero -> LOOKUP.findStaticSetter(Sample.class, "total", int.class).invoke(3),
        zero -> Sample.total);
    Same.result(
        () ->
            LOOKUP
                .findConstructor(Sample.class, methodType(void.class, long.class, String.class))
                .invoke(1, "made")
                .toString());
  }

  @Test
  void handlesFailAsTheyDoOutside() {
    Same.failure(() -> (long) ADD.invokeExact(new Sample(), 2));
    Same.failure(() -> ADD.invoke((Object) "no sample", 2));
    Same.failure(() -> ADD.invoke((Sample) null, 2));
    Same.failure(() -> FAIL.invoke(new Sample(), 2));
    Same.failure(() -> COUNT.get("no sample"));
    Same.failure(() -> (String) COUNT.get(new Sample()));
    Same.failure(() -> (long) COUNT.withInvokeExactBehavior().get(new Sample()));
    Same.failure(() -> variable("text", String.class).getAndAdd(new Sample(), "x"));
    Same.failure(() -> MethodHandles.arrayElementVarHandle(int[].class).get(new int[1], 1));
  }

  @Test
  void combinators() {
    MethodHandle addOne = MethodHandles.insertArguments(ADD, 1, 1);
    changes(s -> ADD.bindTo(s).invoke(2));
    changes(s -> MethodHandles.foldArguments(swapped(ADD), addOne).invoke(s));
    changes(s -> MethodHandles.filterReturnValue(addOne, ADD.bindTo(s)).invoke(s));
    changes(s -> MethodHandles.filterArguments(ADD, 1, addOne).invoke(s, s));
    changes(s -> MethodHandles.guardWithTest(IS_EMPTY, ADD, FAIL).invoke(s, 2));
    changes(s -> ADD.asSpreader(Object[].class, 2).invoke(new Object[] {s, 2}));
    changes(s -> MethodHandles.exactInvoker(ADD.type()).invoke(ADD, s, 2));
    changes(s -> new MutableCallSite(ADD).dynamicInvoker().invoke(s, 2));
    changes(s -> COUNT.toMethodHandle(VarHandle.AccessMode.SET).invoke(s, 2));
    changes(
        s ->
            MethodHandles.varHandleInvoker(
                    VarHandle.AccessMode.SET, ADD.type().changeReturnType(void.class))
                .invoke(COUNT, s, 2));
    Same.change(
        () -> new int[1],
        array -> MethodHandles.arrayElementSetter(int[].class).invoke(array, 0, 2),
        Arrays::toString);
  }

  @Test
  void controlFlowCombinators() {
    MethodHandle handler = MethodHandles.dropArguments(ADD, 0, IOException.class);
    MethodHandle cleanup = MethodHandles.dropArguments(ADD, 0, Throwable.class, int.class);
    MethodHandle three = MethodHandles.constant(int.class, 3);
    changes(s -> MethodHandles.catchException(FAIL, IOException.class, handler).invoke(s, 2));
    changes(s -> MethodHandles.tryFinally(ADD, cleanup).invoke(s, 2));
    changes(
        s ->
            MethodHandles.countedLoop(three, null, MethodHandles.dropReturn(ADD.bindTo(s)))
                .invoke());
    changes(s -> MethodHandles.tableSwitch(FAIL.bindTo(s), ADD.bindTo(s), ADD.bindTo(s)).invoke(1));
  }

  @Test
  void noHandleCatchesARestart() throws ReflectiveOperationException {
    MethodHandle swallowing =
        MethodHandles.catchException(
            LOOKUP.findStatic(Tacit.class, "retry", methodType(void.class)),
            Throwable.class,
            MethodHandles.empty(methodType(void.class, Throwable.class)));
    boolean[] wentOn = new boolean[1];
    Supplier<Object> first =
        () -> {
          Same.call(() -> swallowing.invoke());
          note(wentOn);
          return "first";
        };
    assertThat(Tacit.<Object>orElse(first, () -> "second")).isEqualTo("second");
    assertThat(wentOn[0]).isFalse();
  }

  @Test
  void aHandleBehindAnInterfaceIsNeverUnprotected() {
    Sample sample = new Sample();
    IntConsumer add =
        MethodHandleProxies.asInterfaceInstance(IntConsumer.class, ADD.bindTo(sample));
    if (Runtime.version().feature() < 22) {
      Transactions.rolledBack(() -> add.accept(1));
      assertThat(sample.count).isZero();
    } else {
      Same.effect(
          () -> {
            add.accept(1);
            return null;
          });
    }
  }

  @Test
  void plainVariableAccessIsSpeculative() {
    changes(s -> COUNT.set(s, (int) COUNT.get(s) + 1));
    changes(s -> COUNT.set((Object) s, (Object) (byte) 3));
    changes(s -> variable("text", String.class).set(s, "x" + (long) COUNT.get(s)));
    changes(s -> variable("flag", boolean.class).set(s, true));
    Same.change(
        () -> Sample.total = 0,
        zero -> LOOKUP.findStaticVarHandle(Sample.class, "total", int.class).set(3),
        zero -> Sample.total);
    Same.change(
        () -> new String[1],
        array -> MethodHandles.arrayElementVarHandle(String[].class).set(array, 0, "x"),
        Arrays::toString);
  }

  @Test
  void viewsOfBytesSeeSingleBytes() {
    VarHandle longs = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    VarHandle ints = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    Same.change(
        () -> new byte[20],
        bytes -> {
          bytes[4] = -7;
          longs.set(bytes, 9, (long) longs.get(bytes, 1) + 0x0102030405060708L);
          ints.set(ByteBuffer.wrap(bytes), 0, (int) ints.get(ByteBuffer.wrap(bytes), 11));
        },
        Arrays::toString);
  }

  @Test
  void atomicModesAreEffectsExceptOnNewObjects() {
    Sample shared = new Sample();
    assertThat(Same.effect(() -> COUNT.compareAndSet(shared, 0, 5))).isEqualTo(true);
    assertThat(Same.effect(() -> COUNT.getVolatile(shared))).isEqualTo(5);
    Same.result(
        () -> {
          Sample own = new Sample();
          COUNT.getAndAdd(own, 2);
          variable("flag", boolean.class).compareAndSet(own, false, true);
          return own.toString();
        });
  }

  @Untracked
  private static void note(boolean[] flag) {
    flag[0] = true;
  }

  private static MethodHandle swapped(MethodHandle handle) {
    return MethodHandles.permuteArguments(
        handle, methodType(int.class, int.class, Sample.class), 1, 0);
  }

  private static void changes(Same.Change<Sample> change) {
    Same.change(Sample::new, change, Sample::toString);
  }

  private static MethodHandle virtual(String name, MethodType type) {
    return (MethodHandle) Same.call(() -> LOOKUP.findVirtual(Sample.class, name, type));
  }

  private static VarHandle variable(String name, Class<?> type) {
    return (VarHandle) Same.call(() -> LOOKUP.findVarHandle(Sample.class, name, type));
  }

  @Test
  void rollbackLeavesAnAtomicUpdateThatFollowsAPlainWrite() {
    int[] cell = {0};
    VarHandle element = MethodHandles.arrayElementVarHandle(int[].class);
    Transactions.rolledBack(
        () -> {
          cell[0] = 1;
          element.getAndAdd(cell, 0, 10);
        });
    assertThat(cell).containsExactly(11);
  }
}
