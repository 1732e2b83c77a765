package dev.tacit.agent.twin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.PUTFIELD;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

class OriginsTest {
  private MethodNode method;

  static final class Cases {
    static Object global;
    int count;
    Object field;

    static void kept() {
      int[] made = new int[1];
      made[0] = 1;
    }

    static void throughACast() {
      Object made = new int[1];
      ((int[]) made)[0] = 1;
    }

    static void intoAStatic() {
      int[] made = new int[1];
      made[0] = 1;
      global = made;
    }

    void intoAField() {
      int[] made = new int[1];
      made[0] = 1;
      field = made;
    }

    static void intoAnElement(Object[] all) {
      int[] made = new int[1];
      made[0] = 1;
      all[0] = made;
    }

    static void asAnArgument(List<Object> all) {
      int[] made = new int[1];
      made[0] = 1;
      all.add(made);
    }

    static Runnable captured() {
      int[] made = new int[1];
      made[0] = 1;
      return () -> made[0]++;
    }

    static int[] returned() {
      int[] made = new int[1];
      made[0] = 1;
      return made;
    }

    static void mixedWithAParameter(int[] given) {
      (given == null ? new int[1] : given)[0] = 1;
    }

    static void replacedInALoop(int[][] rows) {
      int[] row = new int[1];
      for (int[] next : rows) {
        row[0] = 1;
        row = next;
      }
    }

    static void besideAMonitor(Object lock) {
      int[] made = new int[1];
      synchronized (lock) {
        made[0] = 1;
      }
    }

    void counts() {
      count = 1;
    }

    void publishes() {
      count = 1;
      global = this;
    }

    static boolean keepsItsIterator(List<?> all) {
      return all.iterator().hasNext();
    }

    static boolean sharesItsIterator(List<?> all) {
      Iterator<?> each = all.iterator();
      global = each;
      return each.hasNext();
    }
  }

  /** Each case makes one array, and stores an int into what may be that array. */
  @ParameterizedTest
  @CsvSource({
    "kept, true, false",
    "throughACast, true, false",
    "intoAStatic, true, true",
    "intoAField, true, true",
    "intoAnElement, true, true",
    "asAnArgument, true, true",
    "captured, true, true",
    "returned, true, true",
    "mixedWithAParameter, false, true",
    "replacedInALoop, false, true",
    "besideAMonitor, false, true"
  })
  void followsAnAllocation(String name, boolean own, boolean escapes) throws Exception {
    Origins origins = analyse(name, Variant.GENERAL);
    assertThat(origins.isOwn(last(IASTORE), 2)).as("own").isEqualTo(own);
    assertThat(origins.escapes(last(NEWARRAY))).as("escapes").isEqualTo(escapes);
    assertThat(origins.isUnnoted(last(IASTORE), 2)).as("unnoted").isEqualTo(own && !escapes);
  }

  @Test
  void aResultStaysUnnotedIfTheCallerKeepsIt() throws Exception {
    Origins origins = analyse("returned", Variant.YIELDS_NEW);
    assertThat(origins.returnsNew(last(ARETURN))).isTrue();
    assertThat(origins.escapes(last(NEWARRAY))).isFalse();
    assertThat(analyse("intoAStatic", Variant.YIELDS_NEW).escapes(last(NEWARRAY))).isTrue();
  }

  @Test
  void theReceiverIsOwnOnlyIfTheCallerSaysSo() throws Exception {
    assertThat(analyse("counts", Variant.GENERAL).isOwn(last(PUTFIELD), 1)).isFalse();
    assertThat(analyse("counts", Variant.OWN_RECEIVER).isOwn(last(PUTFIELD), 1)).isTrue();
    assertThat(analyse("counts", Variant.OWN_RECEIVER).receiverEscapes()).isFalse();
    assertThat(analyse("publishes", Variant.OWN_RECEIVER).receiverEscapes()).isTrue();
  }

  @Test
  void anIteratorIsFollowedUntilItIsShared() throws Exception {
    Origins origins = analyse("keepsItsIterator", Variant.GENERAL);
    assertThat(origins.iteratorCall(last(INVOKEINTERFACE), 0))
        .isSameAs(last(INVOKEINTERFACE).getPrevious());
    assertThat(origins.isOwn(last(INVOKEINTERFACE), 0)).isFalse();
    assertThat(analyse("sharesItsIterator", Variant.GENERAL).iteratorCall(last(INVOKEINTERFACE), 0))
        .isNull();
  }

  @Test
  void allocationsBeyondItsCapacityCountAsShared() throws AnalyzerException {
    method = new MethodNode(Opcodes.ACC_STATIC, "many", "()V", null, null);
    for (int i = 0; i < 100; i++) {
      method.instructions.add(new InsnNode(Opcodes.ICONST_1));
      method.instructions.add(new IntInsnNode(NEWARRAY, Opcodes.T_INT));
      method.instructions.add(new InsnNode(Opcodes.POP));
    }
    method.instructions.add(new InsnNode(Opcodes.RETURN));
    method.instructions.add(new InsnNode(Opcodes.NOP));
    method.maxStack = 1;
    Origins origins = new Origins("Many", method, Variant.GENERAL);
    assertThat(origins.escapes(method.instructions.get(1))).isFalse();
    assertThat(origins.escapes(last(NEWARRAY))).isTrue();
    assertThat(origins.isOwn(last(Opcodes.POP), 0)).isFalse();
    assertThat(origins.isReachable(last(Opcodes.NOP))).isFalse();
  }

  private Origins analyse(String name, Variant variant) throws IOException, AnalyzerException {
    ClassNode type = new ClassNode();
    new ClassReader(Cases.class.getName()).accept(type, 0);
    method = type.methods.stream().filter(each -> each.name.equals(name)).findAny().orElseThrow();
    return new Origins(type.name, method, variant);
  }

  private AbstractInsnNode last(int opcode) {
    return Stream.of(method.instructions.toArray())
        .filter(each -> each.getOpcode() == opcode)
        .reduce((first, second) -> second)
        .orElseThrow();
  }
}
