package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.effect.Span;
import dev.tacit.runtime.core.engine.Preemptor;
import dev.tacit.runtime.core.engine.SpeculativeTx;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.TxEngine;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.engine.inplace.Spans;
import dev.tacit.runtime.core.site.Site;
import org.jspecify.annotations.Nullable;

/** An atomic method that untracked code calls inside a transaction, which it joins. */
final class JoinedCall extends Call {
  private final Site site;
  private final Tx enclosing;
  private long scope;
  private int firstWrite;
  private int firstObject;

  /** Set aside meanwhile: the untracked caller may hold a lock that an urgent task needs. */
  private @Nullable Preemptor preemptor;

  private boolean countsCaller;

  JoinedCall(Site site, Tx enclosing) {
    this.site = site;
    this.enclosing = enclosing;
    this.tx = enclosing;
    this.mayBeTorn = enclosing.engine.reads == TxEngine.Reads.UNCHECKED;
  }

  @Override
  Tx begin() {
    // The caller may be an outside effect, which must not count this callback's writes as its own.
    if (enclosing instanceof InPlaceTx) {
      firstWrite = Spans.nextWrite();
      firstObject = Spans.nextObject();
    }
    scope = enclosing.openScope();
    hasOpenScope = true;
    countCaller(true);
    return enclosing;
  }

  @Override
  boolean commit() {
    // The result goes to untracked code.
    enclosing.validate();
    countCaller(false);
    closeSpan();
    // Last, since a failure before it must still find the scope to undo.
    enclosing.closeScope(scope);
    hasOpenScope = false;
    return true;
  }

  @Override
  boolean failed(Throwable thrown) {
    if (hasOpenScope) {
      enclosing.unfinishedRollback = thrown;
      countCaller(false);
      enclosing.failScope(scope, site, thrown);
      hasOpenScope = false;
      closeSpan();
    }
    enclosing.validate();
    mayBeTorn = false;
    return false;
  }

  private void closeSpan() {
    if (enclosing instanceof InPlaceTx) {
      Spans.close(firstWrite, firstObject, Span.CALLBACK);
    }
  }

  private void countCaller(boolean counts) {
    if (counts == countsCaller) {
      return;
    }
    if (enclosing instanceof InPlaceTx inPlace) {
      inPlace.countUntrackedCaller(counts ? 1 : -1);
    } else if (enclosing instanceof SpeculativeTx speculative) {
      Preemptor setAside = preemptor;
      preemptor = speculative.preemptor;
      speculative.preemptor = setAside;
    }
    countsCaller = counts;
  }
}
