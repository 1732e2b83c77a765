package dev.tacit.runtime.core.effect;

import dev.tacit.runtime.core.log.UndoLog;

/** What a {@code synchronized} block left behind, to tell later whether others overwrote it. */
final class BlockWrites {
  /** The value after the block for each of its entries in the undo log. */
  private final SavedValues values = new SavedValues();

  /** The state of the objects that the block made and shared, such as a map's new node. */
  private final SavedValues newObjects = new SavedValues();

  /** Call while the monitor is still held. */
  BlockWrites(UndoLog log, int start) {
    for (int entry = start; entry < log.end; entry += 2) {
      values.saveWritten(log, entry);
    }
  }

  /** Call while the monitor is still held. */
  void watch(Object made) {
    newObjects.saveState(made);
  }

  /** Tells whether no other thread has overwritten the block's write at {@code entry}. */
  boolean stands(UndoLog log, int block, int entry) {
    return values.holds(entry - log.start(block))
        || (log.has(entry, UndoLog.PUBLISHED) && changedLater(log, block, log.target(entry)));
  }

  /** Tells whether no other thread has changed an object that the block made and shared. */
  boolean newObjectsStand(UndoLog log, int block) {
    for (int entry = 0; entry < newObjects.saved.end; entry += 2) {
      if (!newObjects.holds(entry) && !changedLater(log, block, newObjects.saved.target(entry))) {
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
}
