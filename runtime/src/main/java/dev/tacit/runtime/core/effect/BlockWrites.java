package dev.tacit.runtime.core.effect;

import dev.tacit.runtime.core.log.Elements;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.log.Memory;
import dev.tacit.runtime.core.log.ObjectGraph;
import dev.tacit.runtime.core.log.UndoLog;
import java.lang.reflect.Array;

/** What a {@code synchronized} block left behind, to tell later whether others overwrote it. */
public final class BlockWrites {
  /** The value after the block for each of its entries in the undo log. */
  private final UndoLog values = new UndoLog();

  /** The state of the objects that the block made and shared, such as a map's new node. */
  private final UndoLog newObjects = new UndoLog();

  /** Call while the monitor is still held. */
  BlockWrites(UndoLog log, int start) {
    for (int entry = start; entry < log.end; entry += 2) {
      int kind = log.kind(entry);
      Object old = log.reference(entry);
      if (kind <= Location.REFERENCE) {
        values.save(log.target(entry), log.location(entry));
      } else if (kind == UndoLog.RANGE && old != null) {
        values.saveRange(log.target(entry), log.start(entry), Array.getLength(old));
      } else {
        values.addMark(Location.of(UndoLog.BLANK, 0), 0);
      }
    }
  }

  /** Call while the monitor is still held. */
  void watch(Object made) {
    if (made.getClass().isArray()) {
      newObjects.saveRange(made, 0, Array.getLength(made));
    } else {
      for (long location : ObjectGraph.variablesOf(made)) {
        newObjects.save(made, location);
      }
    }
  }

  /** Tells whether no other thread has overwritten the block's write at {@code entry}. */
  boolean stands(UndoLog log, int block, int entry) {
    return holds(values, entry - log.start(block))
        || (log.has(entry, UndoLog.PUBLISHED) && changedLater(log, block, log.target(entry)));
  }

  /** Tells whether no other thread has changed an object that the block made and shared. */
  boolean newObjectsStand(UndoLog log, int block) {
    for (int entry = 0; entry < newObjects.end; entry += 2) {
      if (!holds(newObjects, entry) && !changedLater(log, block, newObjects.target(entry))) {
        return false;
      }
    }
    return true;
  }

  /** Its own later write to a new object stays if it lay outside any block, or in a kept call. */
  private static boolean changedLater(UndoLog log, int block, Object made) {
    for (int entry = block + 2; entry < log.end; entry += 2) {
      if (log.isWrite(entry)
          && log.target(entry) == made
          && (!log.has(entry, UndoLog.PUBLISHED) || log.kind(entry) == UndoLog.KEPT)) {
        return true;
      }
    }
    return false;
  }

  private static boolean holds(UndoLog saved, int entry) {
    Object left = saved.reference(entry);
    if (saved.kind(entry) <= Location.REFERENCE) {
      return Memory.holds(saved.target(entry), saved.location(entry), left, saved.bits(entry));
    }
    return left == null || sameElements(left, saved.target(entry), saved.start(entry));
  }

  private static boolean sameElements(Object left, Object array, int from) {
    int kind = Elements.kindOf(array);
    for (int i = Array.getLength(left) - 1; i >= 0; i--) {
      long was = Elements.at(kind, i);
      long is = Elements.at(kind, from + i);
      if (kind == Location.REFERENCE
          ? Memory.getReference(left, was) != Memory.getReference(array, is)
          : Memory.getBits(left, was) != Memory.getBits(array, is)) {
        return false;
      }
    }
    return true;
  }
}
