package dev.tacit.agent.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.agent.classes.ClassBytes;
import org.junit.jupiter.api.Test;

/**
 * Finds members as the JVM does. These classes are read from their files, so no agent is needed.
 */
class ModelsTest {
  private static final String NAME = "()Ljava/lang/String;";

  private final Models models = new Models(new ClassBytes(null, null));

  interface Named {
    String LABEL = "named";

    default String name() {
      return "Named";
    }
  }

  interface Titled extends Named {
    @Override
    default String name() {
      return "Titled";
    }
  }

  static class Plain implements Named {}

  static class Both extends Plain implements Named, Titled {}

  static class Base {
    int size;

    public String name() {
      return "Base";
    }

    private String secret() {
      return "Base";
    }
  }

  static class Derived extends Base implements Titled {
    final long size = 1;

    String secret() {
      return "Derived";
    }
  }

  @Test
  void selectsWhatACallReallyRuns() {
    Member resolved = models.resolveMethod(Named.class, "name", NAME);
    for (Named receiver : new Named[] {new Plain(), new Both(), new Derived()}) {
      assertThat(models.select(receiver.getClass(), resolved).type().getSimpleName())
          .isEqualTo(receiver.name());
    }
  }

  @Test
  void aPrivateMethodIsNotOverridden() {
    Member resolved = models.resolveMethod(Base.class, "secret", NAME);
    assertThat(models.select(Derived.class, resolved).type().getSimpleName())
        .isEqualTo(((Base) new Derived()).secret());
  }

  @Test
  void anInterfaceHasOnlyThePublicMethodsOfObject() {
    assertThat(models.resolveMethod(Named.class, "toString", NAME).type()).isEqualTo(Object.class);
    assertThat(models.resolveMethod(Named.class, "clone", "()Ljava/lang/Object;")).isNull();
    assertThat(models.resolveMethod(int[].class, "clone", "()Ljava/lang/Object;").type())
        .isEqualTo(Object.class);
  }

  @Test
  void aFieldIsFoundByNameAndType() {
    assertThat(models.resolveField(Derived.class, "size", "I").type()).isEqualTo(Base.class);
    assertThat(models.resolveField(Derived.class, "size", "J").type()).isEqualTo(Derived.class);
    assertThat(models.resolveField(Derived.class, "LABEL", "Ljava/lang/String;").type())
        .isEqualTo(Named.class);
    assertThat(models.resolveField(Derived.class, "size", "D")).isNull();
  }

  @Test
  void onlyInstanceFieldsCountAsFinal() {
    assertThat(models.hasFinalFields(Derived.class)).isTrue();
    assertThat(models.hasFinalFields(Base.class)).isFalse();
    assertThat(models.hasFinalFields(Named.class)).isFalse();
  }
}
