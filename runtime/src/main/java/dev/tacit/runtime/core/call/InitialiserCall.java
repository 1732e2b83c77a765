package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.effect.Hooks;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.site.Site;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that a class initialiser starts inside one that runs in place. It stands alone:
 * once committed, the enclosing transaction's rollback leaves it.
 */
final class InitialiserCall extends Call {
  private static final InPlaceTx TX = InPlaceTx.TX;

  private final Site site;
  private @Nullable Hooks enclosingHooks;
  private long scope;
  private boolean entered;

  InitialiserCall(Site site) {
    this.site = site;
    this.tx = TX;
  }

  @Override
  Tx begin() {
    // Room for the two calls that end the scope, so that neither is cut in half.
    StackRoom.forWaiting();
    scope = TX.openScope();
    hasOpenScope = true;
    enclosingHooks = TX.swapHooks(null);
    TX.countInitialiser(1);
    entered = true;
    return TX;
  }

  @Override
  boolean commit() {
    TX.keepScope(scope);
    site.countSerial();
    leave();
    return true;
  }

  @Override
  boolean failed(Throwable thrown) {
    if (!entered) {
      return false;
    }
    if (site.rollsBackFor(thrown)) {
      TX.failScope(scope, site, thrown);
      site.rollbacks.increment();
      leave();
    } else {
      commit();
    }
    OutermostCall.restoreFrames(thrown);
    return false;
  }

  private void leave() {
    hasOpenScope = false;
    entered = false;
    TX.countInitialiser(-1);
    Hooks hooks = TX.swapHooks(enclosingHooks);
    if (hooks != null) {
      hooks.run(site.name());
    }
  }
}
