package dev.tacit.runtime.core.effect;

import dev.tacit.runtime.core.log.FreshObjects;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.log.Memory;
import dev.tacit.runtime.core.log.ObjectGraph;
import dev.tacit.runtime.core.log.UndoLog;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The application's {@code synchronized} blocks in the transaction that runs in place. */
public final class Blocks {
  private final UndoLog log;
  private final FreshObjects fresh;

  /** The innermost block whose monitor is held. */
  private @Nullable Open innermost;

  /** The objects that a finished block made and shared. */
  private @Nullable Set<Object> published;

  public Blocks(UndoLog log, FreshObjects fresh) {
    this.log = log;
    this.fresh = fresh;
  }

  public void enter(Object monitor) {
    innermost = new Open(monitor, innermost);
  }

  /** Logs what the innermost block leaves, unless the monitor stays held. */
  public void exit() {
    Open block = innermost;
    // An error may have kept a block from ending. Its handler has given the monitor back.
    while (block != null && !Thread.holdsLock(block.monitor)) {
      block = block.outer;
    }
    if (block != null && block.start < log.end && !block.isReentered()) {
      log.addReference(block.monitor, Location.of(UndoLog.BLOCK, block.start), block.close());
    }
    // Last, because that handler calls again after an error.
    innermost = block == null ? null : block.outer;
  }

  public void clear() {
    innermost = null;
    published = null;
  }

  private final class Open implements ObjectGraph.Filter {
    final Object monitor;
    final @Nullable Open outer;
    final int start = log.end;
    private final int freshStart = fresh.size;
    private final List<Object> shared = new ArrayList<>();

    Open(Object monitor, @Nullable Open outer) {
      this.monitor = monitor;
      this.outer = outer;
    }

    boolean isReentered() {
      for (Open block = outer; block != null; block = block.outer) {
        if (block.monitor == monitor) {
          return true;
        }
      }
      return false;
    }

    BlockWrites close() {
      for (int entry = log.end - 2; entry >= start; entry -= 2) {
        if (log.kind(entry) == UndoLog.BLOCK) {
          entry = log.start(entry);
        } else if (log.isWrite(entry)) {
          noteWrite(entry);
        }
      }
      BlockWrites writes = new BlockWrites(log, start);
      for (Object made : shared) {
        writes.watch(made);
      }
      return writes;
    }

    @Override
    public boolean enter(Object object) {
      // These two fill caches of their own, with no barrier.
      return !(object instanceof String || object instanceof Throwable)
          && fresh.madeSince(object, freshStart)
          && published().add(object)
          && shared.add(object);
    }

    private void noteWrite(int entry) {
      Object target = log.target(entry);
      if (fresh.madeSince(target, freshStart)) {
        return;
      }
      if (published != null && published.contains(target)) {
        log.flag(entry, UndoLog.PUBLISHED);
      }
      if (log.kind(entry) == Location.REFERENCE && fresh.size > freshStart) {
        ObjectGraph.walk(Memory.getReference(target, log.location(entry)), this);
      }
    }

    private Set<Object> published() {
      if (published == null) {
        published = Collections.newSetFromMap(new IdentityHashMap<>());
      }
      return published;
    }
  }
}
