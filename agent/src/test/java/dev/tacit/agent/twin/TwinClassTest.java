package dev.tacit.agent.twin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Models;
import dev.tacit.agent.analysis.Rules;
import dev.tacit.agent.classes.ClassBytes;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.entry.Selection;
import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.site.Engines;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Writes twins with no agent, and looks at what they call. */
class TwinClassTest {
  private static final Flavor LOGGING = Flavor.of(Engines.withReadLog(), Decoration.NONE);

  private static Class<?> specimen;
  private static Rules rules;

  /** The rules take every class of the agent's own loader for part of Tacit. */
  private static final class ApplicationLoader extends ClassLoader {
    @Override
    protected URL findResource(String name) {
      return getSystemResource(name);
    }

    Class<?> copyOf(Class<?> type) throws IOException {
      try (InputStream in = type.getResourceAsStream(type.getSimpleName() + ".class")) {
        byte[] bytes = in.readAllBytes();
        return defineClass(type.getName(), bytes, 0, bytes.length);
      }
    }
  }

  @BeforeAll
  static void load() throws IOException {
    specimen = new ApplicationLoader().copyOf(Specimen.class);
    Instrumentation absent =
        (Instrumentation)
            Proxy.newProxyInstance(
                null,
                new Class<?>[] {Instrumentation.class},
                (proxy, method, arguments) -> {
                  throw new UnsupportedOperationException();
                });
    Selection selection = new Selection();
    rules = new Rules(new Models(new ClassBytes(absent, selection)), selection);
  }

  @ParameterizedTest
  @CsvSource({
    "increment, GENERAL, put, get put",
    "increment, OWN_RECEIVER, '', ''",
    "untrackedAndFinal, GENERAL, '', ''",
    "copy, GENERAL, store, load store",
    "scratch, GENERAL, '', ''"
  })
  void onlySharedDataGetsBarriers(String name, Variant variant, String inPlace, String logging) {
    assertThat(barriers(name, Flavor.IN_PLACE, variant)).isEqualTo(inPlace);
    assertThat(barriers(name, LOGGING, variant)).isEqualTo(logging);
  }

  @ParameterizedTest
  @MethodSource("dev.tacit.agent.twin.Flavor#all")
  void onlyAnObjectThatIsHandedOnIsNoted(Flavor flavor) {
    assertThat(calls("result", flavor, Variant.GENERAL)).anyMatch(call -> call.name.equals("made"));
    assertThat(calls("scratch", flavor, Variant.GENERAL))
        .noneMatch(call -> call.name.equals("made"));
  }

  @Test
  void aPreemptibleTwinPollsAtItsStartAndInEachLoop() {
    Flavor polling = Flavor.of(Engines.withReadLog(), Decoration.POLLING);
    assertThat(calls("loops", polling, Variant.GENERAL))
        .filteredOn(call -> call.name.equals("poll"))
        .hasSize(3);
    assertThat(calls("loops", LOGGING, Variant.GENERAL)).isEmpty();
  }

  @Test
  void aSiblingJoinsTheClassAndNeedsNoLinking() {
    TwinClass.Written written =
        TwinClass.of(method("callsASibling"), Flavor.IN_PLACE, Variant.GENERAL, rules);
    assertThat(written.twins())
        .extracting(twin -> twin.method().name())
        .containsExactly("callsASibling", "scratch");
    assertThat(written.requests()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("dev.tacit.agent.twin.Flavor#all")
  void theJvmAcceptsEveryTwinWholeAndInParts(Flavor flavor) throws ClassNotFoundException {
    for (Member method : rules.models().of(specimen).methods()) {
      Variant variant = method.isConstructor() ? Variant.OWN_RECEIVER : Variant.GENERAL;
      assertThat(define(TwinClass.of(method, flavor, variant, rules)).getDeclaredMethods())
          .isNotEmpty();
      assertThat(define(TwinClass.inParts(method, flavor, variant, rules)).getDeclaredMethods())
          .hasSizeGreaterThan(1);
    }
  }

  @Test
  void aTwinInPartsComputesWhatTheOriginalDoes() throws ReflectiveOperationException {
    TwinClass.Written written =
        TwinClass.inParts(method("arithmetic"), Flavor.IN_PLACE, Variant.GENERAL, rules);
    Method driver =
        define(written)
            .getDeclaredMethod(written.twins().get(0).name(), int.class, long.class, float.class);
    driver.setAccessible(true);
    assertThat(driver.invoke(null, 50, -7L, 1.5f)).isEqualTo(Specimen.arithmetic(50, -7L, 1.5f));
  }

  private static String barriers(String name, Flavor flavor, Variant variant) {
    String owner = flavor.engine.barriers.getName().replace('.', '/');
    return String.join(
        " ",
        calls(name, flavor, variant).stream()
            .filter(call -> call.owner.equals(owner))
            .map(call -> call.name)
            .toList());
  }

  private static List<MethodInsnNode> calls(String name, Flavor flavor, Variant variant) {
    ClassNode twins = new ClassNode();
    new ClassReader(TwinClass.of(method(name), flavor, variant, rules).bytes()).accept(twins, 0);
    return Stream.of(twins.methods.get(0).instructions.toArray())
        .filter(MethodInsnNode.class::isInstance)
        .map(MethodInsnNode.class::cast)
        .toList();
  }

  private static Member method(String name) {
    return rules.models().of(specimen).methods().stream()
        .filter(method -> method.name().equals(name))
        .findAny()
        .orElseThrow();
  }

  /** Initialising a class makes the JVM verify it. */
  private static Class<?> define(TwinClass.Written written) throws ClassNotFoundException {
    Trusted.defineBeside(specimen, written.name(), written.bytes());
    return Class.forName(written.name(), true, specimen.getClassLoader());
  }
}
