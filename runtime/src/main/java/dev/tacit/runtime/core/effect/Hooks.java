package dev.tacit.runtime.core.effect;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.log.UndoAction;
import java.util.ArrayList;
import java.util.List;

/** The {@code afterCommit} and {@code afterRollback} hooks of one attempt, in order. */
public final class Hooks {
  private final List<Hook> hooks = new ArrayList<>();

  public Hooks() {}

  public UndoAction add(Runnable body, boolean afterCommit) {
    Hook hook = new Hook(body, afterCommit);
    hooks.add(hook);
    return hook;
  }

  public int size() {
    return hooks.size();
  }

  public void dropFrom(int count) {
    hooks.subList(count, hooks.size()).clear();
  }

  /** Runs the hooks that are due. Call outside any transaction. */
  public void run(String site) {
    for (Hook hook : hooks) {
      if (hook.due) {
        try {
          hook.body.run();
        } catch (Throwable thrown) {
          report(site, thrown);
        }
      }
    }
  }

  /** The transaction is over, so nothing here may reach its caller or stop the other hooks. */
  private static void report(String site, Throwable thrown) {
    try {
      Log.warn("A hook of " + site + " threw", thrown);
    } catch (RuntimeException | VirtualMachineError unprintable) {
      Log.warn("A hook of " + site + " threw " + thrown.getClass().getName());
    }
  }

  private static final class Hook implements UndoAction {
    final Runnable body;
    final boolean afterCommit;
    boolean due;

    Hook(Runnable body, boolean afterCommit) {
      this.body = body;
      this.afterCommit = afterCommit;
      this.due = afterCommit;
    }

    @Override
    public void undo(boolean restart) {
      due = !afterCommit && !restart;
    }
  }
}
