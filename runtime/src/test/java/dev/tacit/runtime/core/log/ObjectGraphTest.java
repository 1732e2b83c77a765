package dev.tacit.runtime.core.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ObjectGraphTest {
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

  static class Base {
    static Object shared = new Object();
    Object next;
  }

  static final class Node extends Base {
    final int[] fixed = {1};
    volatile long ticket = 5;
    int count = 7;
  }

  @Test
  void walksInheritedFieldsAndArraysButNoStaticOrWeakReference() {
    Node node = new Node();
    WeakReference<Object> weak = new WeakReference<>(this);
    node.next = new Object[] {node, null, weak};
    ObjectGraph.walk(node, seen::add);
    assertThat(seen).containsExactlyInAnyOrder(node, node.next, node.fixed, weak);
  }

  @Test
  void followsALongChainUntilTheFilterStopsIt() {
    Base head = null;
    for (int i = 0; i < 100_000; i++) {
      Base link = new Base();
      link.next = head;
      head = link;
    }
    ObjectGraph.walk(head, object -> seen.size() < 90_000 && seen.add(object));
    assertThat(seen.size()).isEqualTo(90_000);
  }

  @Test
  void variablesAreNeitherFinalNorVolatile() {
    Node node = new Node();
    node.next = "next";
    assertThat(
            LongStream.of(ObjectGraph.variablesOf(node))
                .mapToObj(
                    field ->
                        Location.kind(field) == Location.REFERENCE
                            ? Memory.getReference(node, field)
                            : (Object) Memory.getBits(node, field)))
        .containsExactlyInAnyOrder(7L, "next");
  }
}
