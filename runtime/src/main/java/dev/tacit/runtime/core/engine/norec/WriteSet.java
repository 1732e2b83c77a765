package dev.tacit.runtime.core.engine.norec;

import dev.tacit.runtime.core.engine.RetryWaiters;
import dev.tacit.runtime.core.log.AccessLog;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.log.Memory;
import dev.tacit.runtime.core.sync.SequenceLock;
import org.jspecify.annotations.Nullable;

/**
 * A speculative transaction's buffered writes, in order. A nested scope shadows an outer entry
 * instead of changing it, so cutting the list undoes the scope.
 */
final class WriteSet extends AccessLog implements SequenceLock.Repair {
  /** Up to this many slots are searched in turn, which spares the objects an identity hash. */
  private static final int UNINDEXED_SLOTS = 48;

  private static final int[] NO_LINKS = {};

  /** The union of the entries' {@link Location#filterBit}s. */
  long filter;

  /** Chained hashing, newest first. Both arrays hold an entry plus one, or 0. */
  private int[] buckets = NO_LINKS;

  private int[] older = NO_LINKS;
  private int indexedEnd;

  /** The newest entry for the location, or -1. */
  int find(Object target, long location) {
    if ((filter & Location.filterBit(location)) == 0) {
      return -1;
    }
    if (end > UNINDEXED_SLOTS) {
      return findIndexed(target, location);
    }
    for (int entry = end - 2; entry >= 0; entry -= 2) {
      if (matches(entry, target, location)) {
        return entry;
      }
    }
    return -1;
  }

  /** Buffers a write. Entries before {@code scopeStart} belong to outer scopes. */
  void put(Object target, long location, @Nullable Object reference, long bits, int scopeStart) {
    int entry = find(target, location);
    if (entry < scopeStart) {
      entry = end;
      filter |= Location.filterBit(location);
      addBits(target, location, bits);
    }
    words[entry + 1] = bits;
    references[entry + 1] = reference;
  }

  void dropFrom(int mark) {
    while (indexedEnd > mark) {
      int entry = indexedEnd - 2;
      buckets[bucket(target(entry), location(entry))] = older[entry >> 1];
      indexedEnd = entry;
    }
    truncate(mark);
  }

  /** Stores every entry. Doing it twice is harmless. */
  void writeBack() {
    for (int entry = 0; entry < end; entry += 2) {
      Memory.put(target(entry), location(entry), reference(entry), bits(entry));
    }
  }

  /** Finishes a write-back that its committer could not. */
  @Override
  public void repair() {
    SequenceLock.noteWrite();
    writeBack();
    RetryWaiters.wakeChanged();
  }

  @Override
  public void clear() {
    if (words.length > RETAINED_SLOTS) {
      indexedEnd = 0;
      buckets = NO_LINKS;
      older = buckets;
    }
    dropFrom(0);
    filter = 0;
    super.clear();
  }

  private boolean matches(int entry, Object target, long location) {
    return references[entry] == target
        && Location.offset(words[entry]) == Location.offset(location);
  }

  private int findIndexed(Object target, long location) {
    if (older.length < words.length >> 1) {
      int[] moreBuckets = new int[Integer.highestOneBit(words.length)];
      older = new int[words.length >> 1];
      buckets = moreBuckets;
      indexedEnd = 0;
    }
    for (; indexedEnd < end; indexedEnd += 2) {
      int bucket = bucket(target(indexedEnd), location(indexedEnd));
      older[indexedEnd >> 1] = buckets[bucket];
      buckets[bucket] = indexedEnd + 1;
    }
    int link = buckets[bucket(target, location)];
    while (link != 0 && !matches(link - 1, target, location)) {
      link = older[link >> 1];
    }
    return link - 1;
  }

  /**
   * Neighbours in an array get neighbouring buckets, so that a long sweep stays in the cache. The
   * bytes of one word never share one: a chain may hold an entry for each nested call.
   */
  int bucket(Object target, long location) {
    int offset = (int) location;
    int hash =
        (System.identityHashCode(target) + (offset >>> 8) + ((offset & 3) << 24)) * 0x9E3779B1;
    return ((hash ^ hash >>> 15) + (offset >>> 2 & 63)) & (buckets.length - 1);
  }
}
