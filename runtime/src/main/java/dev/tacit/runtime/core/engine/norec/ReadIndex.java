package dev.tacit.runtime.core.engine.norec;

import dev.tacit.runtime.core.log.AccessLog;
import dev.tacit.runtime.core.log.Location;

/** The places in one attempt's read log, as a set of hashes to look the journal's up in. */
final class ReadIndex {
  private static final int MOST_SLOTS = 1 << 30;

  /** Whether every read held its logged value at some time after {@link #position}. */
  boolean anchored;

  /** A position of the {@link CommitJournal}. */
  long position;

  /** Open addressing, at most half full. No hash is 0. */
  private int[] hashes = new int[256];

  private int size;
  private int indexedEnd;

  /** Takes in the entries that are new since the last call. */
  void catchUp(AccessLog reads) {
    for (; indexedEnd < reads.end; indexedEnd += 2) {
      if (size >= hashes.length / 2 && hashes.length < MOST_SLOTS) {
        grow();
      }
      int hash = hash(reads.target(indexedEnd), reads.location(indexedEnd));
      int slot = slotOf(hashes, hash);
      size += hashes[slot] == 0 ? 1 : 0;
      hashes[slot] = hash;
    }
  }

  boolean mayContain(Object target, long location) {
    return hashes[slotOf(hashes, hash(target, location))] != 0;
  }

  /** Equal for the same place, and for all kinds of access to it. */
  private static int hash(Object target, long location) {
    int hash = System.identityHashCode(target) + (int) Location.offset(location) * 0x9E3779B1;
    return hash == 0 ? 1 : hash;
  }

  private static int slotOf(int[] table, int hash) {
    int slot = (hash ^ hash >>> 15) & (table.length - 1);
    while (table[slot] != 0 && table[slot] != hash) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private void grow() {
    int[] larger = new int[hashes.length * 2];
    for (int hash : hashes) {
      if (hash != 0) {
        larger[slotOf(larger, hash)] = hash;
      }
    }
    hashes = larger;
  }
}
