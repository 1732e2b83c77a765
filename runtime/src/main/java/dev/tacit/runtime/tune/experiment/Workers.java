package dev.tacit.runtime.tune.experiment;

import dev.tacit.runtime.core.diag.Log;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import jdk.internal.misc.InnocuousThread;

/** Threads for what is too slow for the controller's. */
public final class Workers {
  private static final int BACKLOG = 1024;

  private Workers() {}

  /** One thread, which ends when it is idle. Work that comes while it is far behind is dropped. */
  public static Executor named(String name) {
    return new ThreadPoolExecutor(
        0,
        1,
        5,
        TimeUnit.SECONDS,
        new LinkedBlockingQueue<>(BACKLOG),
        work -> newThread(name, work),
        new ThreadPoolExecutor.DiscardPolicy());
  }

  /** An ordinary thread would inherit, and keep alive, its creator's class loaders. */
  private static Thread newThread(String name, Runnable work) {
    Thread thread = InnocuousThread.newSystemThread(name, work);
    thread.setDaemon(true);
    // Transactions do not depend on this work, so its failure is not the application's business.
    thread.setUncaughtExceptionHandler(
        (failed, cause) -> Log.debug(name + " has failed: " + cause));
    return thread;
  }
}
