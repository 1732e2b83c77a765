package dev.tacit.runtime.core.effect;

import dev.tacit.runtime.core.log.FreshObjects;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.log.Memory;
import dev.tacit.runtime.core.log.ObjectGraph;
import dev.tacit.runtime.core.log.UndoLog;
import java.util.BitSet;

/**
 * Finds the objects that a kept call made and linked into shared data, such as a map's new table.
 * They are part of that data now, so they lose the right of new objects to keep their state.
 * Otherwise a later {@code put} would be undone in the map's size but not in its table.
 */
final class Adoption implements ObjectGraph.Filter {
  private final FreshObjects fresh;
  private final BitSet madeByKeptCalls = new BitSet();
  private boolean adopted;

  private Adoption(FreshObjects fresh) {
    this.fresh = fresh;
  }

  /** Tells whether any object was adopted. With no memory left it adopts no more. */
  static boolean run(UndoLog log, int mark, FreshObjects fresh, int freshMark) {
    if (fresh.size == freshMark) {
      return false;
    }
    try {
      return new Adoption(fresh).adoptLinked(log, mark, freshMark);
    } catch (OutOfMemoryError e) {
      return false;
    }
  }

  @Override
  public boolean enter(Object object) {
    int position = fresh.positionOf(object);
    // A throwable is always whole, whoever refers to it.
    if (position < 0 || !madeByKeptCalls.get(position) || object instanceof Throwable) {
      return false;
    }
    fresh.disown(position);
    adopted = true;
    return true;
  }

  private boolean adoptLinked(UndoLog log, int mark, int freshMark) {
    // Backwards, an enclosing span comes before those in it.
    for (int entry = log.end - 2; entry >= mark; entry -= 2) {
      if (log.kind(entry) == UndoLog.SPAN) {
        long span = log.bits(entry);
        if (log.stays(entry) || Span.kind(span) == Span.CALLBACK) {
          madeByKeptCalls.set(Span.freshStart(span), Span.freshEnd(span), log.stays(entry));
        }
      }
    }
    for (int entry = mark; entry < log.end && !madeByKeptCalls.isEmpty(); entry += 2) {
      if (log.kind(entry) == Location.REFERENCE && !fresh.madeSince(log.target(entry), freshMark)) {
        // What a kept call stored is still there, or is the old value of a later write.
        ObjectGraph.walk(log.reference(entry), this);
        if (log.stays(entry)) {
          ObjectGraph.walk(Memory.getReference(log.target(entry), log.location(entry)), this);
        }
      }
    }
    return adopted;
  }
}
