package dev.tacit.agent.tool.train.learn;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** One round of cross-validation. No group is on both sides. */
record Fold<T>(List<T> training, List<T> heldOut) {
  private static final int MOST_FOLDS = 10;
  private static final long SEED = 1;

  /** Deals whole groups into folds, evenly by the stratum of each group's first item. */
  static <T> List<Fold<T>> deal(
      List<T> items, Function<T, String> group, ToIntFunction<T> stratum) {
    Map<String, T> firstOfGroup = new LinkedHashMap<>();
    items.forEach(item -> firstOfGroup.putIfAbsent(group.apply(item), item));
    List<T> deck = new ArrayList<>(firstOfGroup.values());
    // The specifications of Random and of shuffle fix the order, so every JVM deals alike.
    Collections.shuffle(deck, new Random(SEED));
    deck.sort(Comparator.comparingInt(stratum));
    int count = Math.min(MOST_FOLDS, deck.size());
    Map<String, Integer> foldOfGroup = new HashMap<>();
    deck.forEach(first -> foldOfGroup.put(group.apply(first), foldOfGroup.size() % count));
    List<Fold<T>> folds = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Fold<T> fold = new Fold<>(new ArrayList<>(), new ArrayList<>());
      for (T item : items) {
        boolean held = foldOfGroup.getOrDefault(group.apply(item), -1) == i;
        (held ? fold.heldOut : fold.training).add(item);
      }
      folds.add(fold);
    }
    return folds;
  }
}
