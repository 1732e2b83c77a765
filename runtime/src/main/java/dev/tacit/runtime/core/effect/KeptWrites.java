package dev.tacit.runtime.core.effect;

import dev.tacit.runtime.core.log.UndoLog;
import java.util.Arrays;

/** For each object, the last entry of the undo log that wrote it and stays. */
final class KeptWrites {
  private final UndoLog log;

  /** Made ahead, since a rollback may find no memory. */
  private final int[] small = new int[512];

  /** Open addressing by the entry's object: the entry plus one, or 0. */
  private int[] table = small;

  private int size;

  /** Set when the table could not grow. The log is then searched instead. */
  private boolean incomplete;

  KeptWrites(UndoLog log) {
    this.log = log;
  }

  void add(int entry) {
    if (!incomplete && 2 * size >= table.length) {
      grow();
    }
    if (!incomplete) {
      int slot = slotOf(table, log.target(entry));
      size += table[slot] == 0 ? 1 : 0;
      table[slot] = Math.max(table[slot], entry + 1);
    }
  }

  /** Tells whether a later write to this entry's object stays. */
  boolean hasLaterThan(int entry) {
    Object target = log.target(entry);
    if (!incomplete) {
      return table[slotOf(table, target)] - 1 > entry;
    }
    for (int later = entry + 2; later < log.end; later += 2) {
      if (log.stays(later) && log.isWrite(later) && log.target(later) == target) {
        return true;
      }
    }
    return false;
  }

  void clear() {
    Arrays.fill(small, 0);
    table = small;
    size = 0;
    incomplete = false;
  }

  private void grow() {
    try {
      int[] larger = new int[table.length * 2];
      for (int link : table) {
        if (link != 0) {
          larger[slotOf(larger, log.target(link - 1))] = link;
        }
      }
      table = larger;
    } catch (OutOfMemoryError e) {
      incomplete = true;
    }
  }

  private int slotOf(int[] links, Object target) {
    int mask = links.length - 1;
    int slot = System.identityHashCode(target) & mask;
    while (links[slot] != 0 && log.target(links[slot] - 1) != target) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
