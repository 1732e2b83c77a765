package dev.tacit.runtime.core.log;

import java.util.Arrays;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * A list of (object, location, value) in two flat arrays, so that an entry allocates nothing. The
 * value is a reference or bits, as the location's kind says.
 */
public class AccessLog {
  private static final int INITIAL_SLOTS = 32;

  /** A log that grew past this is dropped after its transaction, to give the memory back. */
  public static final int RETAINED_SLOTS = 1 << 16;

  /** From this length a copy clears a log faster, since it has one barrier for all slots. */
  private static final int BULK_SLOTS = 32;

  private static final @Nullable Object[] NULLS = new Object[2048];
  private static final Object[] NO_REFERENCES = {};
  private static final long[] NO_WORDS = {};

  /** Two slots an entry: the object, then the reference value. */
  public @Nullable Object[] references = new Object[INITIAL_SLOTS];

  /** Two slots an entry: the location, then the bits. */
  public long[] words = new long[INITIAL_SLOTS];

  /** The first free slot. An entry is known by its first slot. */
  public int end;

  @ForceInline
  public final void addBits(Object target, long location, long bits) {
    int slot = nextSlot();
    storeWord(slot, location);
    storeWord(slot + 1, bits);
    store(slot, target);
    end = slot + 2;
  }

  @ForceInline
  public final void addReference(Object target, long location, @Nullable Object value) {
    int slot = nextSlot();
    storeWord(slot, location);
    store(slot, target);
    store(slot + 1, value);
    end = slot + 2;
  }

  /** Adds an entry with no object. A free slot is null already. */
  @ForceInline
  public final void addMark(long location, long bits) {
    int slot = nextSlot();
    storeWord(slot, location);
    storeWord(slot + 1, bits);
    end = slot + 2;
  }

  /** The one bounds check of an entry: both arrays have one length, which is even. */
  @ForceInline
  private int nextSlot() {
    int slot = end;
    if (slot >= words.length) {
      grow();
    }
    return slot;
  }

  @ForceInline
  private void storeWord(int slot, long value) {
    Memory.U.putLong(words, Elements.longOffset(slot), value);
  }

  @ForceInline
  private void store(int slot, @Nullable Object value) {
    Memory.U.putReference(references, Elements.referenceOffset(slot), value);
  }

  @SuppressWarnings("NullAway") // Only marks have no object, and they are never asked for it.
  public final Object target(int entry) {
    return references[entry];
  }

  public final long location(int entry) {
    return words[entry];
  }

  public final @Nullable Object reference(int entry) {
    return references[entry + 1];
  }

  public final long bits(int entry) {
    return words[entry + 1];
  }

  /** Tells whether memory has the entry's value. */
  public final boolean holds(int entry) {
    return Memory.holds(target(entry), location(entry), reference(entry), bits(entry));
  }

  public final int size() {
    return end >> 1;
  }

  /** Drops the entries from {@code mark} on, and lets go of their objects. */
  public final void truncate(int mark) {
    @Nullable Object[] held = references;
    for (int slot = end - 2; slot >= mark; slot -= 2) {
      held[slot] = null;
      held[slot + 1] = null;
    }
    end = mark;
  }

  /**
   * Drops all entries of a log that has some. The loop has a shape that the JIT does not count,
   * since setting up a counted loop costs more than clearing a short log.
   */
  @ForceInline
  public final void dropAll() {
    // One call at most, and it does all or nothing: a stack overflow must not leave half a log.
    @Nullable Object[] held = references;
    int slot = end;
    if (slot >= BULK_SLOTS && slot <= NULLS.length) {
      System.arraycopy(NULLS, 0, held, 0, slot);
    } else {
      do {
        slot -= 2;
        held[slot + 1] = null;
        held[slot] = null;
      } while (slot != 0);
    }
    end = 0;
  }

  public void clear() {
    truncate(0);
    if (words.length > RETAINED_SLOTS) {
      // Not new arrays: the log may have taken the last of the memory.
      words = NO_WORDS;
      references = NO_REFERENCES;
    }
  }

  /** Replaces the arrays of an empty log. Stores into a young array skip G1's card fence. */
  public final void renew() {
    references = new Object[words.length];
  }

  /** False for a log that has had to drop entries. */
  public boolean isComplete() {
    return true;
  }

  /** How many slots it would grow to. A long log grows by half, to stay near what it holds. */
  protected final int nextLength() {
    int step = words.length < RETAINED_SLOTS ? words.length : (words.length >> 2) << 1;
    return words.length + (step == 0 ? INITIAL_SLOTS : step);
  }

  @DontInline
  protected final void grow() {
    int slots = nextLength();
    if (slots < 0) {
      throw new OutOfMemoryError("A transaction made more accesses than its log can hold");
    }

    @Nullable Object[] moreReferences = Arrays.copyOf(references, slots);
    words = Arrays.copyOf(words, slots);
    references = moreReferences;
  }
}
