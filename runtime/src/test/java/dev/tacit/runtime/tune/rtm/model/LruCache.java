package dev.tacit.runtime.tune.rtm.model;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** A simulated set-associative cache that evicts the least recently used line of a set. */
final class LruCache {
  private static final int EMPTY = Integer.MIN_VALUE;

  private final Cache geometry;

  /** Each set's lines, most recently used first. */
  private final int[][] lines;

  /** The transaction that last wrote each of those lines. */
  private final int[][] writers;

  private int transaction;

  LruCache(Cache geometry) {
    this.geometry = geometry;
    lines = new int[geometry.sets()][geometry.ways()];
    writers = new int[geometry.sets()][geometry.ways()];
    for (int[] set : lines) {
      Arrays.fill(set, EMPTY);
    }
  }

  /** Starts a transaction: lines stay cached, but none counts as written. */
  void begin(RandomGenerator random) {
    transaction++;
    for (int i = 0; i < geometry.reserved(); i++) {
      access(-1 - random.nextInt(1 << 30), true);
    }
  }

  /** Returns false if the access evicts a written line. */
  boolean access(int line, boolean write) {
    int index = Math.floorMod(line, geometry.sets());
    int[] set = lines[index];
    int[] writer = writers[index];
    int way = 0;
    while (way < set.length - 1 && set[way] != line) {
      way++;
    }
    boolean hit = set[way] == line;
    boolean wasWritten = writer[way] == transaction;
    System.arraycopy(set, 0, set, 1, way);
    System.arraycopy(writer, 0, writer, 1, way);
    set[0] = line;
    writer[0] = write || (hit && wasWritten) ? transaction : 0;
    return hit || !wasWritten;
  }
}
