package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.linkage.TwinTable;
import dev.tacit.runtime.core.site.Engines;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.sync.SequenceLock;
import java.lang.invoke.MethodHandle;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The attempt loop: all that happens between a call of an atomic method and its return.
 *
 * <p>This class itself never runs. Each site gets a copy, in which the fields are constants, {@link
 * Arguments} and {@link Result} have become the method's own types, and the profile is its own.
 * Those two may only be passed on, and a result may only be stored at once, or returned.
 *
 * <p>Any call may find the stack exhausted. So each last resort here only stores fields, and leaves
 * the rest to the next thread that wants the lock.
 */
@SuppressWarnings({"NullAway.Init", "UnusedVariable"}) // The fields are set in each copy.
public final class Runner {
  /** Stands for all the method's arguments. */
  public static final class Arguments {}

  /** Stands for what it returns. */
  public static final class Result {}

  private static Site site;
  private static MethodHandle inPlace;
  private static MethodHandle optimistic;
  private static MethodHandle logged;
  private static TwinTable twins;

  private Runner() {}

  @ForceInline
  static Result run(Arguments arguments) throws Throwable {
    if (site.optimisticMask() != 0) {
      return runOptimistically(arguments);
    }
    return runInPlace(arguments);
  }

  /** A fast path that writes nothing shared unless the twin does. */
  @ForceInline
  private static Result runOptimistically(Arguments arguments) throws Throwable {
    for (int conflicts = 0; ; conflicts++) {
      OutermostCall call = FastPaths.beginOptimistically(site);
      if (call == null) {
        return loop(arguments, SequenceLock.NONE, null);
      }
      Tx tx = call.optimistic();
      Throwable failure = Restart.SIGNAL;
      try {
        Result result = invoke(optimistic, arguments, tx);
        if (FastPaths.commitOptimistically(site, call)) {
          return result;
        }
      } catch (Throwable thrown) {
        failure = thrown;
      }
      try {
        if (!FastPaths.triesAgain(site, call, conflicts)) {
          return loop(arguments, SequenceLock.NONE, failure);
        }
      } catch (VirtualMachineError e) {
        call.abandoned = true;
        if (SequenceLock.LOCK.holder == call.lockOwner) {
          SequenceLock.LOCK.unfinished = tx;
          SequenceLock.LOCK.holder = SequenceLock.ABANDONED;
        }
        throw e;
      }
    }
  }

  /** A fast path under the lock or in hardware, with no look at the thread's own state. */
  @ForceInline
  private static Result runInPlace(Arguments arguments) throws Throwable {
    long ticket = FastPaths.beginInPlace(site);
    if (ticket == SequenceLock.NONE) {
      return loop(arguments, ticket, null);
    }
    try {
      FastPaths.enterInPlace();
      Result result = invoke(inPlace, arguments);
      FastPaths.commitInPlace(site, ticket);
      return result;
    } catch (Throwable thrown) {
      long self = SequenceLock.LOCK.holder;
      try {
        return loop(arguments, ticket, thrown);
      } catch (VirtualMachineError e) {
        if (SequenceLock.LOCK.holder != self) {
          throw e;
        }
        SequenceLock.LOCK.unfinished = InPlaceTx.TX;
        SequenceLock.LOCK.holder = SequenceLock.ABANDONED;
        throw thrown instanceof Restart ? e : thrown;
      }
    }
  }

  /** The general path: a new call, or one that has failed on a fast path with this throwable. */
  @DontInline
  private static Result loop(Arguments arguments, long ticket, @Nullable Throwable failure)
      throws Throwable {
    Call call =
        failure == null
            ? ActiveCalls.start(site)
            : ticket == SequenceLock.NONE
                ? ActiveCalls.current().adoptOptimistic(site)
                : ActiveCalls.adopt(site, ticket);
    Throwable thrown = failure;
    while (true) {
      if (thrown != null) {
        boolean again;
        try {
          again = call.failed(thrown);
        } catch (Throwable second) {
          call.abandoned = true;
          Tx tx = call.tx;
          if (call.hasOpenScope && tx != null) {
            tx.unfinishedRollback = thrown;
          } else if (SequenceLock.LOCK.holder == call.lockOwner) {
            SequenceLock.LOCK.unfinished = tx;
            SequenceLock.LOCK.holder = SequenceLock.ABANDONED;
          }
          throw thrown instanceof Restart || call.mayBeTorn ? second : thrown;
        }
        if (!again) {
          throw thrown;
        }
      }
      try {
        Tx tx = call.begin();
        // NOrec has no fast path, so it gets a constant handle, through which its twin is inlined.
        Result result =
            tx.engine == Engines.withReadLog() && tx.decoration() == Decoration.NONE
                ? invoke(logged, arguments, tx)
                : invoke(twins.of(tx), arguments, tx);
        if (call.commit()) {
          return result;
        }
        thrown = Restart.SIGNAL;
      } catch (Throwable e) {
        thrown = e;
      }
    }
  }

  /** Becomes {@code twin.invokeExact}. */
  private static native Result invoke(MethodHandle twin, Arguments arguments) throws Throwable;

  private static native Result invoke(MethodHandle twin, Arguments arguments, Tx tx)
      throws Throwable;
}
