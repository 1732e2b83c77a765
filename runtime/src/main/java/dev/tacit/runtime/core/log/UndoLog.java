package dev.tacit.runtime.core.log;

import java.lang.reflect.Array;
import jdk.internal.vm.annotation.ForceInline;

/**
 * Old values of what was written in place, and marks that tell a partial rollback which call wrote
 * what. A span is one mark at its end, which points back to its start.
 */
public final class UndoLog extends AccessLog {
  /** Part of an array: the offset is the first index, the reference a copy of the old elements. */
  public static final int RANGE = 9;

  /** The reference is an {@link UndoAction}, and the object is what it changes. */
  public static final int ACTION = 10;

  /** The enclosing call has had an outside effect. */
  public static final int EFFECT = 11;

  /** With {@link #STAYS}: the object was written by a call that stays. */
  public static final int KEPT = 12;

  /** The offset is the start, and the bits are describe the call. */
  public static final int SPAN = 13;

  /** The offset is the start, the object a monitor, and the reference what the block left. */
  public static final int BLOCK = 14;

  /** The reference is a hook, which learns here that its scope was undone. */
  public static final int HOOK = 15;

  /** Stands for nothing, such as an entry that is already undone. It has no {@link #STAYS}. */
  public static final int BLANK = KEPT;

  /** A flag: no rollback undoes this write, or this span's. */
  public static final long STAYS = 1L << 63;

  /** A flag: the write's object is new, but an earlier block has shared it. */
  public static final long PUBLISHED = 1L << 62;

  @ForceInline
  public void save(Object target, long location) {
    if (Location.kind(location) == Location.REFERENCE) {
      addReference(target, location, Memory.getReference(target, location));
    } else {
      addBits(target, location, Memory.getBits(target, location));
    }
  }

  public void saveRange(Object array, int from, int length) {
    addReference(array, Location.of(RANGE, from), Elements.copy(array, from, length));
  }

  /** Notes that something which stays has changed the object, so earlier writes to it stay too. */
  public void addKept(Object target) {
    addBits(target, Location.of(KEPT, 0) | STAYS, 0);
  }

  public void addEffect() {
    addMark(Location.of(EFFECT, 0), 0);
  }

  @ForceInline
  public void addSpan(int start, long description) {
    addMark(Location.of(SPAN, start), description);
  }

  public boolean has(int entry, long flag) {
    return (words[entry] & flag) != 0;
  }

  public boolean stays(int entry) {
    return has(entry, STAYS);
  }

  public void flag(int entry, long flag) {
    words[entry] |= flag;
  }

  public void setKind(int entry, int kind) {
    words[entry] = Location.withKind(words[entry], kind);
  }

  /** Copies an entry to an earlier place, as a mark with no value. */
  public void moveMark(int entry, int to, int kind) {
    words[to] = Location.withKind(words[entry], kind);
    references[to] = references[entry];
    references[to + 1] = null;
  }

  public int kind(int entry) {
    return Location.kind(location(entry));
  }

  /** The first index of a range, or the start of a span or block. */
  public int start(int entry) {
    return (int) Location.offset(location(entry));
  }

  /** Tells whether the entry stands for a change to its object. */
  public boolean isWrite(int entry) {
    return kind(entry) <= ACTION || (kind(entry) == KEPT && stays(entry));
  }

  /** Undoes all from {@code mark} on. If it is cut short, a second call finishes it. */
  public void undoAll(int mark, FreshObjects fresh, int freshMark, boolean restart) {
    while (end > mark) {
      int entry = end - 2;
      if (kind(entry) >= ACTION || !fresh.madeSince(target(entry), freshMark)) {
        undo(entry, restart);
      }
      truncate(entry);
    }
  }

  public void undo(int entry, boolean restart) {
    Object old = reference(entry);
    int kind = kind(entry);
    if (kind <= Location.REFERENCE) {
      Memory.put(target(entry), location(entry), old, bits(entry));
    } else if (kind == RANGE && old != null) {
      System.arraycopy(old, 0, target(entry), start(entry), Array.getLength(old));
    } else if ((kind == ACTION || kind == HOOK) && old != null) {
      ((UndoAction) old).undo(restart);
    }
  }
}
