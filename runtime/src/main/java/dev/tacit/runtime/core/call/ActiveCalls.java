package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.diag.StackTraces;
import dev.tacit.runtime.core.engine.SpeculativeTx;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.engine.rtm.Hardware;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.sync.SequenceLock;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** What each thread is running, and so which kind of {@link Call} an entry makes. */
public final class ActiveCalls {
  private static final ThreadLocal<OutermostCall> CURRENT =
      new ThreadLocal<>() {
        @Override
        protected OutermostCall initialValue() {
          return new OutermostCall(null);
        }
      };

  /**
   * Set once a speculative or hardware transaction can reach an entry through code that has no
   * twin.
   */
  private static volatile boolean entriesMayNest;

  private ActiveCalls() {}

  public static void expectNestedEntries() {
    entriesMayNest = true;
  }

  /** Tells a fast path that untracked code has called from inside a speculative transaction. */
  @ForceInline
  static boolean mustJoin() {
    return entriesMayNest && current().speculative() != null;
  }

  /** Untracked code may be about to speculate from inside a hardware transaction. */
  @ForceInline
  static void leaveHardwareIfNested() {
    if (entriesMayNest) {
      Hardware.leave();
    }
  }

  /** Moves what the fast path in place has started to the general path. */
  @DontInline
  static Call adopt(Site site, long ticket) {
    if (!SequenceLock.isTicket(ticket)) {
      // Hardware hands no throwable on: software runs the method again.
      Hardware.leave();
    }
    OutermostCall mine = current();
    if (mine.adoptedTicket == ticket) {
      return mine;
    }
    return mine.isActive()
        ? push(new OutermostCall(mine).adopt(site, ticket))
        : mine.adopt(site, ticket);
  }

  /** Starts a call on the general path. */
  static Call start(Site site) {
    OutermostCall mine = current();
    Tx running = running(mine);
    if (running != null) {
      if (!StackTraces.inClassInitialiser()) {
        return new JoinedCall(site, running);
      }
      if (!(running instanceof SpeculativeTx speculative)) {
        return new InitialiserCall(site);
      }
      if (speculative.holdsLock()) {
        speculative.giveUpLock();
      }
    }
    return mine.isActive() ? push(new OutermostCall(mine).start(site)) : mine.start(site);
  }

  /** The transaction whose twins this thread is in or under, if any. */
  public static @Nullable Tx running() {
    return running(current());
  }

  /** The transaction that code without a twin is part of. A class initialiser is part of none. */
  public static @Nullable Tx joinable() {
    Tx running = running();
    return running == null || StackTraces.inClassInitialiser() ? null : running;
  }

  static void pop(OutermostCall outer) {
    CURRENT.set(outer);
  }

  private static OutermostCall push(OutermostCall inner) {
    CURRENT.set(inner);
    return inner;
  }

  @ForceInline
  static OutermostCall current() {
    OutermostCall mine = CURRENT.get();
    if (mine.abandoned) {
      mine.cleanUp();
      return CURRENT.get();
    }
    return mine;
  }

  private static @Nullable Tx running(OutermostCall mine) {
    SpeculativeTx speculative = mine.speculative();
    // A class initialiser under a speculative transaction may have taken the fast path.
    if (speculative != null && (speculative.holdsLock() || !SequenceLock.isHeldByCurrentThread())) {
      return speculative;
    }
    if (SequenceLock.isHeldByCurrentThread()) {
      return InPlaceTx.TX;
    }
    // Untracked code may be asking from inside a hardware transaction.
    Hardware.leave();
    return null;
  }
}
