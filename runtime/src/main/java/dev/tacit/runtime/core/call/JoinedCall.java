package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.engine.Preemptor;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.engine.inplace.Spans;
import dev.tacit.runtime.core.engine.norec.NorecTx;
import dev.tacit.runtime.core.site.Site;
import org.jspecify.annotations.Nullable;

/** An atomic method that untracked code calls inside a transaction, which it joins. */
final class JoinedCall extends Call {
  private final Site site;
  private final Tx tx;
  private long scope;
  private int firstWrite;
  private int firstObject;

  /** Set aside meanwhile: the untracked caller may hold a lock that an urgent task needs. */
  private @Nullable Preemptor preemptor;

  JoinedCall(Site site, Tx tx) {
    this.site = site;
    this.tx = tx;
  }

  @Override
  public @Nullable NorecTx begin() {
    // The caller may be an outside effect, which must not count this callback's writes as its own.
    if (tx instanceof InPlaceTx) {
      firstWrite = Spans.nextWrite();
      firstObject = Spans.nextObject();
    }
    scope = tx.openScope();
    countCaller(1);
    return tx instanceof NorecTx speculative ? speculative : null;
  }

  @Override
  public void commit() {
    tx.closeScope(scope);
    closeSpan();
  }

  @Override
  public boolean failed(Throwable thrown) {
    tx.unfinishedRollback = thrown;
    countCaller(-1);
    tx.failScope(scope, site, thrown);
    closeSpan();
    return false;
  }

  @Override
  public void finish() {
    countCaller(-1);
  }

  private void closeSpan() {
    if (tx instanceof InPlaceTx) {
      Spans.close(firstWrite, firstObject, Spans.CALLBACK);
    }
  }

  private void countCaller(int change) {
    if (tx instanceof InPlaceTx inPlace) {
      inPlace.countUntrackedCaller(change);
    } else if (tx instanceof NorecTx speculative) {
      Preemptor setAside = preemptor;
      preemptor = speculative.preemptor;
      speculative.preemptor = setAside;
    }
  }
}
