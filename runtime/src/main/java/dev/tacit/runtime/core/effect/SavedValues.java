package dev.tacit.runtime.core.effect;

import dev.tacit.runtime.core.log.Elements;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.log.Memory;
import dev.tacit.runtime.core.log.ObjectGraph;
import dev.tacit.runtime.core.log.UndoLog;
import java.lang.reflect.Array;

/**
 * What some places held at one moment, to tell later whether code with no barriers changed them.
 */
final class SavedValues {
  final UndoLog saved = new UndoLog();

  /** Saves the place that an entry of the undo log wrote. Any other entry leaves a blank. */
  void saveWritten(UndoLog log, int entry) {
    int kind = log.kind(entry);
    Object old = log.reference(entry);
    if (kind <= Location.REFERENCE) {
      saved.save(log.target(entry), log.location(entry));
    } else if (kind == UndoLog.RANGE && old != null) {
      saved.saveRange(log.target(entry), log.start(entry), Array.getLength(old));
    } else {
      saved.addMark(Location.of(UndoLog.BLANK, 0), 0);
    }
  }

  /** Saves an array's elements, or the fields of an object that a monitor may guard. */
  void saveState(Object object) {
    if (object.getClass().isArray()) {
      saved.saveRange(object, 0, Array.getLength(object));
    } else {
      for (long location : ObjectGraph.variablesOf(object)) {
        saved.save(object, location);
      }
    }
  }

  boolean holds(int entry) {
    if (saved.kind(entry) <= Location.REFERENCE) {
      return saved.holds(entry);
    }
    Object left = saved.reference(entry);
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
