package dev.tacit.it.loading;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.Tacit;
import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Untracked;
import dev.tacit.it.Metrics;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.management.JMException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Needs the {@link Swapper} and {@code mode=serial}. */
class PreparationChecks {
  private static final String CORE = "dev.tacit.internal.core.";

  @Untracked private static int runs;
  private static boolean unusedClassInitialised;

  private final Map<String, BigDecimal> prices = new TreeMap<>(Comparator.reverseOrder());
  private int sales;

  @Atomic(name = "prepared")
  private String sell(String item, boolean rare) throws ReflectiveOperationException {
    runs++;
    if (rare) {
      Unused.call();
    }
    prices.merge(item, BigDecimal.TEN, BigDecimal::add);
    Tacit.atomic(() -> sales++);
    PreparationChecks.class.getDeclaredMethod("count").invoke(this);
    int[] lengths = prices.keySet().stream().mapToInt(String::length).toArray();
    return prices.entrySet().stream()
            .filter(entry -> entry.getValue().signum() > 0)
            .map(entry -> entry.getKey() + Arrays.hashCode(lengths))
            .sorted()
            .collect(Collectors.joining(","))
            .isEmpty()
        ? ""
        : item;
  }

  void count() {
    sales = List.of(sales).iterator().next();
  }

  @BeforeAll
  static void stopProbes() throws JMException {
    Swapper.stopSampling();
  }

  @Test
  void theFirstTransactionOnAnotherEngineFindsItsTwins() throws Exception {
    for (String item : List.of("tea", "jam", "tea")) {
      sell(item, false);
    }
    List<String> inPlace = Swapper.twins();

    prepare("prepared");

    assertThat(Swapper.twinsBeyond(inPlace)).hasSizeGreaterThan(50);
    assertThat(runs).isEqualTo(3);
    assertThat(unusedClassInitialised).isFalse();
    List<String> prepared = Swapper.twins();
    long serial = Metrics.total("SerialCommits");
    Swapper.attachTacit("mode=stm");
    try {
      assertThat(sell("tea", false)).isEqualTo("tea");
    } finally {
      Swapper.attachTacit("mode=serial");
    }
    assertThat(Metrics.total("SerialCommits")).isEqualTo(serial);
    assertThat(Swapper.twinsBeyond(prepared)).isEmpty();
    assertThat(sales).isEqualTo(4);
  }

  private static void prepare(String siteName) throws ReflectiveOperationException {
    Object engine = method("site.Engines", "withReadLog").invoke(null);
    Object decoration = Class.forName(CORE + "engine.Decoration").getField("NONE").get(null);
    for (Object site : (Collection<?>) method("site.Sites", "all").invoke(null)) {
      if (method("site.Site", "name").invoke(site).equals(siteName)) {
        method("linkage.Linkage", "prepare").invoke(null, site, engine, decoration);
      }
    }
  }

  private static Method method(String type, String name) throws ClassNotFoundException {
    return Arrays.stream(Class.forName(CORE + type).getMethods())
        .filter(method -> method.getName().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static final class Unused {
    static {
      unusedClassInitialised = true;
    }

    static void call() {}
  }
}
