package dev.tacit.runtime.core.engine.norec;

import dev.tacit.runtime.core.log.Memory;
import dev.tacit.runtime.core.sync.SequenceLock;
import org.jspecify.annotations.Nullable;

/**
 * Validates one attempt of an executor's task by the {@link CommitJournal}. Such a task must not
 * come to run alone merely because others commit often, or while it is suspended.
 */
final class JournalValidation {
  /** What a look at the journal counts as, in reads validated. */
  private static final int JOURNAL_WORK = 8;

  private final NorecTx tx;
  private final CommitJournal journal = CommitJournal.open();
  private @Nullable ReadIndex index;

  /** The snapshot at the last suspension, and its position in the journal. */
  private long markedSnapshot = SequenceLock.NONE;

  private long markedPosition;

  JournalValidation(NorecTx tx) {
    this.tx = tx;
  }

  boolean hasIndex() {
    return index != null;
  }

  /** Called before a suspension, so that only the commits during it need a look. */
  void mark(long snapshot) {
    CommitJournal.want(snapshot);
    markedPosition = journal.positionAt(snapshot);
    markedSnapshot = SequenceLock.isStillAt(snapshot) ? snapshot : SequenceLock.NONE;
  }

  /** Means nothing unless the clock still shows {@code now} afterwards. */
  boolean sparedSinceMark(long snapshot, long now) {
    return markedSnapshot == snapshot
        && journal.spared(tx.reads, markedPosition, journal.positionAt(now));
  }

  /**
   * Returns a later snapshot at which the reads hold, or restarts. Values that matched at some time
   * after a position, in places that nobody has written since that position, match now. So no step
   * but the reading of a position needs the clock to stand still.
   */
  long extend(long snapshot) {
    if (index == null) {
      index = new ReadIndex();
    }
    ReadIndex places = index;
    places.catchUp(tx.reads);
    while (true) {
      long now = tx.chargeAndAwait(JOURNAL_WORK);
      CommitJournal.want(now);
      long position = journal.positionAt(now);
      boolean nothingWritten = !SequenceLock.isWrittenSince(snapshot);
      if (!SequenceLock.isStillAt(now)) {
        continue;
      }
      if (nothingWritten
          || (places.anchored && journal.spared(places, places.position, position))) {
        places.position = position;
        places.anchored = true;
        return now;
      }
      tx.charge(tx.reads.size());
      int changed = tx.firstChangedRead();
      Memory.U.loadFence();
      if (changed < 0) {
        places.position = position;
        places.anchored = true;
      } else {
        // What differed may have been a holder's write that was then undone.
        long later = tx.chargeAndAwait(0);
        if (!tx.reads.holds(changed) && SequenceLock.isStillAt(later)) {
          throw tx.conflictAt(changed);
        }
      }
    }
  }
}
