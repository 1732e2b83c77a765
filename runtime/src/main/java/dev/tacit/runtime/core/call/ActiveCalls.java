package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.diag.StackTraces;
import dev.tacit.runtime.core.effect.Leftover;
import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.engine.RetryWaiters;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.engine.rtm.Hardware;
import dev.tacit.runtime.core.log.Elements;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.sync.SequenceLock;
import dev.tacit.runtime.core.sync.Stalls;
import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** The way into a transaction: the in-place fast path, and the choice of an {@link Call}. */
public final class ActiveCalls {
  private static final ThreadLocal<OutermostCall> CURRENT =
      new ThreadLocal<>() {
        @Override
        protected OutermostCall initialValue() {
          return new OutermostCall(null);
        }
      };

  /** Set once a speculative transaction can reach an entry through code that has no twin. */
  private static volatile boolean entriesMayNest;

  static {
    // An initialiser that ran out of stack or memory during a rollback would fail for good.
    for (Class<?> needed :
        new Class<?>[] {
          InPlaceTx.class,
          Elements.class,
          Leftover.class,
          Location.class,
          Log.class,
          Restart.class,
          Restart.Reason.class,
          RetryWaiters.class,
          StackTraces.class,
          Stalls.class
        }) {
      Unsafe.getUnsafe().ensureClassInitialized(needed);
    }
  }

  private ActiveCalls() {}

  public static void expectNestedEntries() {
    entriesMayNest = true;
  }

  /** Starts an in-place transaction if that takes no queueing. Returns the lock's ticket, or 0. */
  @ForceInline
  public static long tryFast(Site site) {
    if ((site.serialCommits & site.fastPathMask) == 0 || (entriesMayNest && isSpeculating())) {
      return 0;
    }
    long ticket = SequenceLock.tryAcquire();
    if (ticket != 0 && InPlaceTx.TX.owner != site) {
      InPlaceTx.TX.owner = site;
    }
    return ticket;
  }

  /**
   * Commits what {@link #tryFast} started. Returns an attempt to finish, if there is more to do.
   */
  @ForceInline
  public static @Nullable Call commitFast(Site site, long ticket) {
    if (InPlaceTx.TX.isQuiet()) {
      site.serialCommits++;
      InPlaceTx.TX.commitQuietly();
      return null;
    }
    Call attempt = adopt(site, ticket);
    attempt.commit();
    return attempt;
  }

  /** Moves what {@link #tryFast} started to the general path. */
  @DontInline
  public static Call adopt(Site site, long ticket) {
    OutermostCall mine = current();
    if (mine.ticket != ticket) {
      mine = mine.isActive() ? push(mine) : mine;
      mine.adopt(site, ticket);
    }
    return mine;
  }

  /** Starts a call on the general path. */
  public static Call start(Site site) {
    OutermostCall mine = current();
    Tx running = running(mine);
    if (running == null) {
      return (mine.isActive() ? push(mine) : mine).start(site);
    }
    if (!StackTraces.inClassInitialiser()) {
      return new JoinedCall(site, running);
    }
    return SequenceLock.isHeldByCurrentThread()
        ? new InitialiserCall(site, mine)
        : push(mine).start(site);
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

  private static OutermostCall push(OutermostCall outer) {
    OutermostCall inner = new OutermostCall(outer);
    CURRENT.set(inner);
    return inner;
  }

  static OutermostCall current() {
    OutermostCall mine = CURRENT.get();
    if (mine.abandoned) {
      mine.cleanUp();
      return CURRENT.get();
    }
    return mine;
  }

  private static boolean isSpeculating() {
    return current().speculating;
  }

  private static @Nullable Tx running(OutermostCall mine) {
    if (mine.speculating
        && (mine.speculative().isExclusive() || !SequenceLock.isHeldByCurrentThread())) {
      return mine.speculative();
    }
    if (SequenceLock.isHeldByCurrentThread()) {
      return InPlaceTx.TX;
    }
    // Untracked code may be asking from inside a hardware transaction.
    Hardware.leave();
    return null;
  }
}
