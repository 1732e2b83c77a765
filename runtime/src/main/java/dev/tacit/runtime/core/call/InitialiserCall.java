package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.diag.StackTraces;
import dev.tacit.runtime.core.effect.Hooks;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.engine.norec.NorecTx;
import dev.tacit.runtime.core.site.Site;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that a class initialiser starts while its thread already holds the lock. It stands
 * alone: once committed, the enclosing transaction's rollback leaves it.
 */
final class InitialiserCall extends Call {
  private static final InPlaceTx TX = InPlaceTx.TX;

  private final Site site;
  private final OutermostCall enclosing;
  private final boolean enclosingSpeculates;
  private @Nullable Hooks enclosingHooks;
  private long scope;

  InitialiserCall(Site site, OutermostCall enclosing) {
    this.site = site;
    this.enclosing = enclosing;
    this.enclosingSpeculates = enclosing.speculating && enclosing.speculative().isExclusive();
  }

  @Override
  public @Nullable NorecTx begin() {
    if (enclosingSpeculates) {
      enclosing.speculating = false;
    }
    enclosingHooks = TX.swapHooks(null);
    scope = TX.openScope();
    TX.countInitialiser(1);
    return null;
  }

  @Override
  public void commit() {
    TX.keepScope(scope);
    site.serialCommits++;
  }

  @Override
  public boolean failed(Throwable thrown) {
    if (site.rollsBackFor(thrown)) {
      TX.failScope(scope, site, thrown);
      site.rollbacks.increment();
    } else {
      commit();
    }
    StackTraces.restoreAll(thrown);
    finish();
    return false;
  }

  @Override
  public void finish() {
    TX.countInitialiser(-1);
    Hooks hooks = TX.swapHooks(enclosingHooks);
    if (enclosingSpeculates) {
      TX.discard();
      enclosing.speculating = true;
    }
    if (hooks != null) {
      hooks.run(site.name());
    }
  }
}
