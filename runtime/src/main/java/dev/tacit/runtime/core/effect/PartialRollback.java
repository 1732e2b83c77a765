package dev.tacit.runtime.core.effect;

import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.log.FreshObjects;
import dev.tacit.runtime.core.log.UndoLog;
import dev.tacit.runtime.core.sync.Stalls;
import java.util.Objects;

/**
 * Rolls back a scope in which some writes must stay.
 *
 * <p>The log is read as units that stay or go whole: one call out of the application, less its
 * callbacks, or one write of the application's own. A unit stays if it had an effect, if it lies in
 * a {@code synchronized} block that another thread has overwritten, or if a later write that stays
 * is to an object that it wrote too.
 *
 * <p>The throwable may be an {@code OutOfMemoryError}, so decisions are flags in the log itself and
 * no step depends on an allocation. An undone entry is blanked, so a run that is cut short can be
 * repeated.
 */
public final class PartialRollback {
  private static final int NO_UNIT = -1;

  private final UndoLog log;
  private final FreshObjects fresh;
  private final KeptWrites kept;
  private int mark;
  private int freshMark;
  private boolean restart;
  private boolean changed;
  private Leftover leftover = Leftover.NOTHING;

  public PartialRollback(UndoLog log, FreshObjects fresh) {
    this.log = log;
    this.fresh = fresh;
    this.kept = new KeptWrites(log);
  }

  public Leftover run(int scopeStart, int scopeFreshStart, boolean forRestart) {
    StackRoom.forWaiting();
    mark = scopeStart;
    freshMark = scopeFreshStart;
    restart = forRestart;
    leftover = Leftover.NOTHING;
    visit(mark, log.end, Span.CALLBACK, NO_UNIT, NO_UNIT, true);
    do {
      keepEarlierWriters(log.end);
    } while (Adoption.run(log, mark, fresh, freshMark));
    for (int entry = mark; entry < log.end; entry += 2) {
      if (log.stays(entry) && log.isWrite(entry)) {
        log.setKind(entry, UndoLog.KEPT);
      }
    }
    undoBetween(mark, log.end);
    kept.clear();
    compact();
    return leftover;
  }

  /** Units interleave where one calls back, so a pass can uncover work for another. */
  private void keepEarlierWriters(int end) {
    do {
      changed = false;
      kept.clear();
      for (int entry = mark; entry < log.end; entry += 2) {
        if (log.stays(entry) && isShared(entry)) {
          kept.add(entry);
        }
      }
      visit(mark, end, Span.CALLBACK, NO_UNIT, NO_UNIT, false);
    } while (changed);
  }

  /**
   * Reads one call's entries backwards, and keeps the units that must stay.
   *
   * @param unit the span that its writes stay or go with
   * @param effectUnit the span that its effects keep
   * @param effects whether to look for effects, or for earlier writers
   */
  private void visit(int start, int end, int kind, int unit, int effectUnit, boolean effects) {
    for (int entry = end - 2; entry >= start; entry -= 2) {
      if (log.kind(entry) == UndoLog.SPAN) {
        visitSpan(entry, kind, unit, effectUnit, effects);
        entry = log.start(entry);
      } else if (effects && log.kind(entry) == UndoLog.EFFECT) {
        leftover = leftover.and(Leftover.EFFECT);
        keepUnit(effectUnit);
      } else if (!effects && isUndoable(entry) && kept.hasLaterThan(entry)) {
        leftover = Leftover.EARLIER_WRITES;
        keep(entry);
        keepUnit(unit);
      }
    }
  }

  private void visitSpan(int span, int outerKind, int unit, int effectUnit, boolean effects) {
    int start = log.start(span);
    int kind = Span.kind(log.bits(span));
    if (outerKind == Span.WHOLE) {
      visit(start, span, Span.WHOLE, unit, effectUnit, effects);
    } else if (kind == Span.CALLBACK) {
      visit(start, span, kind, NO_UNIT, NO_UNIT, effects);
    } else if (outerKind == Span.FOREIGN) {
      // Plain JDK code counts as its caller: under a library it is part of that library's call.
      visit(start, span, kind == Span.PLAIN ? outerKind : kind, unit, effectUnit, effects);
    } else {
      // A call from plain JDK code is a unit of its own only if it is the effect.
      visit(start, span, kind, outerKind == Span.PLAIN ? unit : span, span, effects);
    }
  }

  private void keepUnit(int span) {
    if (span != NO_UNIT && !log.stays(span)) {
      keepBetween(log.start(span), span, Span.kind(log.bits(span)) == Span.WHOLE);
      log.flag(span, UndoLog.STAYS);
    }
  }

  private void keepBetween(int start, int end, boolean withCallbacks) {
    for (int entry = end - 2; entry >= start; entry -= 2) {
      if (log.isWrite(entry)) {
        keep(entry);
      } else if (log.kind(entry) == UndoLog.SPAN && !withCallbacks) {
        int kind = Span.kind(log.bits(entry));
        if (kind == Span.WHOLE) {
          keepBetween(log.start(entry), entry, true);
        }
        if (kind == Span.WHOLE || kind == Span.CALLBACK) {
          entry = log.start(entry);
        }
      }
    }
  }

  private void keep(int entry) {
    if (!log.stays(entry)) {
      log.flag(entry, UndoLog.STAYS);
      changed = true;
      if (isShared(entry)) {
        kept.add(entry);
      }
    }
  }

  private void undoBetween(int start, int end) {
    for (int entry = end - 2; entry >= start; entry -= 2) {
      if (log.kind(entry) == UndoLog.BLOCK && log.start(entry) >= start && hasUndoable(entry)) {
        undoBlock(entry);
        entry = log.start(entry);
      } else if (log.kind(entry) == UndoLog.HOOK || isUndoable(entry)) {
        log.undo(entry, restart);
        log.setKind(entry, UndoLog.BLANK);
      }
    }
  }

  private void undoBlock(int block) {
    int start = log.start(block);
    Object monitor = log.target(block);
    Stalls.wantMonitor(monitor);
    synchronized (monitor) {
      Stalls.wantMonitor(null);
      if (!stands(block)) {
        leftover = leftover.and(Leftover.EFFECT);
        keepBetween(start, block, true);
        keepEarlierWriters(start);
      }
      undoBetween(start, block);
    }
  }

  /**
   * Tells whether nothing that the block left has been overwritten, or must stay for a later one.
   */
  private boolean stands(int block) {
    int start = log.start(block);
    BlockWrites writes = (BlockWrites) Objects.requireNonNull(log.reference(block));
    for (int entry = start; entry < block; entry += 2) {
      if (log.kind(entry) != UndoLog.KEPT
          && isShared(entry)
          && (log.stays(entry) || !writes.stands(log, block, entry))) {
        return false;
      }
    }
    return writes.newObjectsStand(log, block);
  }

  private boolean hasUndoable(int block) {
    for (int entry = log.start(block); entry < block; entry += 2) {
      if (isUndoable(entry)) {
        return true;
      }
    }
    return false;
  }

  /** Leaves what an enclosing scope must know: the objects that stay written, and the effect. */
  private void compact() {
    int end = mark;
    boolean hasEffect = false;
    for (int entry = mark; entry < log.end; entry += 2) {
      boolean firstEffect = !hasEffect && log.kind(entry) == UndoLog.EFFECT;
      hasEffect |= firstEffect;
      if (firstEffect || (log.stays(entry) && isShared(entry))) {
        log.moveMark(entry, end, firstEffect ? UndoLog.EFFECT : UndoLog.KEPT);
        end += 2;
      }
    }
    log.truncate(end);
  }

  private boolean isUndoable(int entry) {
    return !log.stays(entry) && isShared(entry);
  }

  /** Tells whether the entry is a write, and not to an object that keeps its state. */
  private boolean isShared(int entry) {
    return log.isWrite(entry)
        && (log.kind(entry) == UndoLog.ACTION
            || log.has(entry, UndoLog.PUBLISHED)
            || !fresh.madeSince(log.target(entry), freshMark));
  }
}
