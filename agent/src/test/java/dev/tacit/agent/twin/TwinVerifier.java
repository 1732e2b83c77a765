package dev.tacit.agent.twin;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.TwinRules;
import dev.tacit.agent.classes.Trusted;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Writes and defines every kind of twin of some classes. The sweep loads it under the agent. */
public final class TwinVerifier implements Function<List<Class<?>>, List<String>> {
  /** One method in this many is also cut into parts, as only a very long one would be. */
  private static final int SPLIT_EVERY = 8;

  private static final int BATCH = 100;

  private final TwinRules rules;
  private final List<String> report = new ArrayList<>();
  private int methods;
  private int twins;

  public TwinVerifier(Object rules) {
    this.rules = (TwinRules) rules;
  }

  @Override
  public List<String> apply(List<Class<?>> classes) {
    report.clear();
    methods = 0;
    twins = 0;
    classes.forEach(this::sweep);
    report.add("broken twin: " + defineBrokenTwin());
    report.add("verified " + twins + " twins of " + methods + " methods");
    return report;
  }

  private void sweep(Class<?> type) {
    List<Member> all =
        rules.models().of(type).methods().stream()
            .filter(method -> !method.is(Modifier.NATIVE | Modifier.ABSTRACT))
            .filter(method -> !method.name().equals("<clinit>"))
            .toList();
    for (Variant variant : Variant.values()) {
      List<Member> chosen = all.stream().filter(method -> has(method, variant)).toList();
      for (Flavor flavor : Flavor.all()) {
        for (int from = 0; from < chosen.size(); from += BATCH) {
          verify(chosen.subList(from, Math.min(chosen.size(), from + BATCH)), flavor, variant);
        }
      }
    }
    for (Member method : all) {
      if (++methods % SPLIT_EVERY == 0) {
        Flavor flavor = Flavor.all().get(methods % Flavor.all().size());
        verify(method, () -> TwinClass.inParts(method, flavor, Variant.GENERAL, rules));
      }
    }
  }

  private static boolean has(Member method, Variant variant) {
    return switch (variant) {
      case GENERAL -> true;
      case OWN_RECEIVER -> !method.isStatic();
      case YIELDS_NEW -> method.descriptor().endsWith("Iterator;");
    };
  }

  private void verify(List<Member> batch, Flavor flavor, Variant variant) {
    try {
      twins += define(batch.get(0).type(), TwinClass.of(batch, flavor, variant, rules));
    } catch (RuntimeException | LinkageError together) {
      // One at a time, as the agent writes them, to find the method or to make them fit.
      batch.forEach(method -> verify(method, () -> TwinClass.of(method, flavor, variant, rules)));
    }
  }

  private void verify(Member method, Supplier<TwinClass.Written> writer) {
    try {
      twins += define(method.type(), writer.get());
    } catch (RuntimeException | LinkageError e) {
      String why =
          e.toString().lines().limit(6).map(String::strip).collect(Collectors.joining(" "));
      report.add("FAILED " + method + " " + method.descriptor() + ": " + why);
    }
  }

  /** A twin in the boot loader that returns its reference as an int. */
  private String defineBrokenTwin() {
    Member method =
        rules.models().of(Function.class).methods().stream()
            .filter(each -> each.name().startsWith("lambda$identity"))
            .findAny()
            .orElseThrow();
    TwinClass.Written written = TwinClass.of(method, Flavor.IN_PLACE, Variant.GENERAL, rules);
    byte[] bytes = written.bytes();
    // aload_0, areturn becomes aload_0, ireturn.
    int at = new String(bytes, StandardCharsets.ISO_8859_1).lastIndexOf("*\u00b0");
    bytes[at + 1] = (byte) 0xac;
    try {
      define(Function.class, written);
      return "accepted";
    } catch (VerifyError e) {
      return "refused";
    }
  }

  /** Initialising a class makes the JVM verify it. */
  private static int define(Class<?> original, TwinClass.Written written) {
    Class<?> twin = Trusted.defineBeside(original, written.name(), written.bytes());
    try {
      Class.forName(twin.getName(), true, twin.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new AssertionError(e);
    }
    return written.twins().size();
  }
}
