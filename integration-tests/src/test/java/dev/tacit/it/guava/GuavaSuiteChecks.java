package dev.tacit.it.guava;

import static com.google.common.collect.testing.features.CollectionFeature.ALLOWS_NULL_VALUES;
import static com.google.common.collect.testing.features.CollectionFeature.FAILS_FAST_ON_CONCURRENT_MODIFICATION;
import static com.google.common.collect.testing.features.CollectionFeature.GENERAL_PURPOSE;
import static com.google.common.collect.testing.features.CollectionFeature.KNOWN_ORDER;
import static com.google.common.collect.testing.features.CollectionFeature.SUPPORTS_ITERATOR_REMOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.collect.testing.ListTestSuiteBuilder;
import com.google.common.collect.testing.MapTestSuiteBuilder;
import com.google.common.collect.testing.NavigableMapTestSuiteBuilder;
import com.google.common.collect.testing.NavigableSetTestSuiteBuilder;
import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.TestStringListGenerator;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.TestStringSortedMapGenerator;
import com.google.common.collect.testing.TestStringSortedSetGenerator;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.features.ListFeature;
import com.google.common.collect.testing.features.MapFeature;
import dev.tacit.it.Metrics;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import junit.framework.Test;
import junit.framework.TestFailure;
import junit.framework.TestResult;
import junit.framework.TestSuite;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Guava's suites, over collections that are made outside and used only in transactions. */
class GuavaSuiteChecks {
  /** The sorted collections repeat their tests for view after view, so one JVM takes a slice. */
  private static final int LARGE = 2_000;

  private static final int SLICES = Integer.getInteger("guava.slices", 1);

  private static final List<Feature<?>> MAP_FEATURES =
      List.of(
          MapFeature.GENERAL_PURPOSE,
          MapFeature.ALLOWS_NULL_VALUES,
          MapFeature.FAILS_FAST_ON_CONCURRENT_MODIFICATION,
          SUPPORTS_ITERATOR_REMOVE,
          CollectionSize.ANY);

  @TestFactory
  Stream<DynamicTest> suites() {
    return Stream.of(
            list("ArrayList", ArrayList::new),
            list("LinkedList", LinkedList::new),
            queue("ArrayDeque", ArrayDeque::new, KNOWN_ORDER),
            queue("PriorityQueue", PriorityQueue::new),
            map("HashMap", HashMap::new),
            map("LinkedHashMap", LinkedHashMap::new, KNOWN_ORDER),
            treeMap(),
            treeSet())
        .map(suite -> dynamicTest(suite.getName(), () -> run(suite)));
  }

  private static void run(TestSuite suite) {
    long commits = Metrics.total("Commits");
    long irrevocable = Metrics.total("IrrevocableCommits");
    TestResult result = new TestResult();
    List<Test> tests = leaves(suite).toList();
    int step = tests.size() > LARGE ? SLICES : 1;
    for (int i = Integer.getInteger("guava.slice", 0) % step; i < tests.size(); i += step) {
      tests.get(i).run(result);
    }
    assertThat(
            Stream.concat(
                    Collections.list(result.errors()).stream(),
                    Collections.list(result.failures()).stream())
                .limit(3)
                .map(TestFailure::trace))
        .isEmpty();
    assertThat(Metrics.total("Commits") - commits).isGreaterThan(result.runCount());
    assertThat(Metrics.total("IrrevocableCommits")).isEqualTo(irrevocable);
    // Two of Guava's map tests throw from a callback that sets an AtomicReference of their own.
    assertThat(
            (String)
                Metrics.ofSite(TransactionalView.class.getName() + ".call", "IrrevocableCause"))
        .matches("|.*Map.replaceAll .*AtomicReference.*");
    System.out.println(suite.getName() + ": " + result.runCount() + " of Guava's tests");
  }

  private static Stream<Test> leaves(Test test) {
    return test instanceof TestSuite suite
        ? Collections.list(suite.tests()).stream().flatMap(GuavaSuiteChecks::leaves)
        : Stream.of(test);
  }

  private static TestSuite list(String name, Function<List<String>, List<String>> copy) {
    return ListTestSuiteBuilder.using(
            new TestStringListGenerator() {
              @Override
              protected List<String> create(String[] elements) {
                return TransactionalView.of(copy.apply(Arrays.asList(elements)));
              }
            })
        .named(name)
        .withFeatures(
            ListFeature.GENERAL_PURPOSE,
            ALLOWS_NULL_VALUES,
            FAILS_FAST_ON_CONCURRENT_MODIFICATION,
            CollectionSize.ANY)
        .createTestSuite();
  }

  private static TestSuite queue(
      String name, Function<List<String>, Queue<String>> copy, Feature<?>... more) {
    return QueueTestSuiteBuilder.using(
            new TestStringQueueGenerator() {
              @Override
              protected Queue<String> create(String[] elements) {
                return TransactionalView.of(copy.apply(Arrays.asList(elements)));
              }
            })
        .named(name)
        .withFeatures(GENERAL_PURPOSE, CollectionSize.ANY)
        .withFeatures(more)
        .createTestSuite();
  }

  private static TestSuite map(
      String name, Supplier<Map<String, String>> empty, Feature<?>... more) {
    return MapTestSuiteBuilder.using(
            new TestStringMapGenerator() {
              @Override
              protected Map<String, String> create(Map.Entry<String, String>[] entries) {
                return TransactionalView.of(filled(empty.get(), entries));
              }
            })
        .named(name)
        .withFeatures(MAP_FEATURES)
        .withFeatures(MapFeature.ALLOWS_NULL_KEYS, MapFeature.ALLOWS_ANY_NULL_QUERIES)
        .withFeatures(more)
        .createTestSuite();
  }

  private static TestSuite treeMap() {
    return NavigableMapTestSuiteBuilder.using(
            new TestStringSortedMapGenerator() {
              @Override
              protected SortedMap<String, String> create(Map.Entry<String, String>[] entries) {
                return TransactionalView.<SortedMap<String, String>>of(
                    filled(new TreeMap<>(), entries));
              }
            })
        .named("TreeMap")
        .withFeatures(MAP_FEATURES)
        .withFeatures(KNOWN_ORDER)
        .createTestSuite();
  }

  private static TestSuite treeSet() {
    return NavigableSetTestSuiteBuilder.using(
            new TestStringSortedSetGenerator() {
              @Override
              protected SortedSet<String> create(String[] elements) {
                return TransactionalView.<SortedSet<String>>of(
                    new TreeSet<>(Arrays.asList(elements)));
              }
            })
        .named("TreeSet")
        .withFeatures(
            GENERAL_PURPOSE, KNOWN_ORDER, FAILS_FAST_ON_CONCURRENT_MODIFICATION, CollectionSize.ANY)
        .createTestSuite();
  }

  private static <M extends Map<String, String>> M filled(
      M map, Map.Entry<String, String>[] entries) {
    for (Map.Entry<String, String> entry : entries) {
      map.put(entry.getKey(), entry.getValue());
    }
    return map;
  }
}
