package dev.tacit.runtime.core.effect;

import dev.tacit.runtime.core.log.FreshObjects;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.log.UndoLog;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/**
 * Finds what a class initialiser changed of the objects that a transaction has written or made. The
 * initialiser has no barriers and is never undone, so those earlier writes must stay too: undoing
 * them would take back its own, or leave a collection half undone.
 */
public final class InitialiserWrites {
  private final UndoLog log;
  private final FreshObjects fresh;

  /** The places that the transaction has written. */
  private final SavedValues written = new SavedValues();

  /** All else in those objects, and in the new ones. */
  private final SavedValues states = new SavedValues();

  /** Call just before the initialiser runs. */
  public InitialiserWrites(UndoLog log, FreshObjects fresh) {
    this.log = log;
    this.fresh = fresh;
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int entry = 0; entry < log.end; entry += 2) {
      if (log.kind(entry) <= UndoLog.RANGE && !log.stays(entry)) {
        Object target = log.target(entry);
        written.saveWritten(log, entry);
        // The rest of an array or of a class's statics is no part of the same structure.
        if (!target.getClass().isArray() && !(target instanceof Class) && seen.add(target)) {
          states.saveState(target);
        }
      }
    }
    for (int position = 0; position < fresh.size; position++) {
      Object made = fresh.get(position);
      if (made != null && !(made instanceof Throwable) && seen.add(made)) {
        states.saveState(made);
      }
    }
  }

  /** Call after it has ended in any way. Tells whether any earlier write must now stay. */
  public boolean keepOverwritten() {
    int end = log.end;
    for (int entry = 0; entry < written.saved.end; entry += 2) {
      if (!written.holds(entry)) {
        keep(written.saved.target(entry), end);
      }
    }
    for (int entry = 0; entry < states.saved.end; entry += 2) {
      // Reading a collection may fill a lazy view, which changes nothing that a rollback restores.
      boolean wasEmpty =
          states.saved.kind(entry) == Location.REFERENCE && states.saved.reference(entry) == null;
      if (!wasEmpty && !states.holds(entry)) {
        keep(states.saved.target(entry), end);
      }
    }
    return log.end != end;
  }

  private void keep(Object changed, int end) {
    int position = fresh.positionOf(changed);
    if (position < 0) {
      log.addKept(changed);
      return;
    }
    // A new object keeps its state anyway, but so must the call that made it part of a collection.
    for (int span = 0; span < end; span += 2) {
      long call = log.bits(span);
      if (log.kind(span) == UndoLog.SPAN
          && Span.kind(call) != Span.CALLBACK
          && Span.freshStart(call) <= position
          && position < Span.freshEnd(call)) {
        for (int entry = log.start(span); entry < span; entry += 2) {
          if (log.isWrite(entry)) {
            log.addKept(log.target(entry));
          }
        }
      }
    }
  }
}
