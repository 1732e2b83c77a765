package dev.tacit.it.loading;

import dev.tacit.PriorityExecutor;
import dev.tacit.Tacit;
import dev.tacit.TacitException;
import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Code for a strict loader. Each class returns the names that its transactions have left. */
public final class Bundled {
  private Bundled() {}

  /** Atomic methods of both engines, with lambdas. */
  public static final class Entries implements Supplier<List<String>> {
    private final List<String> names = new ArrayList<>();

    @Atomic(mode = Mode.SERIAL)
    void inPlace(String name) {
      List.of(name).forEach(each -> names.add(each + "!"));
      if (name.equals("undone")) {
        throw new IllegalStateException();
      }
    }

    @Atomic(mode = Mode.STM)
    void speculative(String name) {
      inPlace("kept");
      try {
        inPlace(name);
      } catch (IllegalStateException expected) {
        names.add("caught");
      }
    }

    @Override
    public List<String> get() {
      inPlace("first");
      speculative("undone");
      return names;
    }
  }

  /** The API and its errors. */
  public static final class Api implements Supplier<List<String>> {
    private final List<String> names = new ArrayList<>();

    @Override
    public List<String> get() {
      Tacit.atomic(() -> Tacit.afterCommit(() -> names.add("hook")));
      Tacit.forRange(0, 2, i -> names.add("item " + i));
      try (PriorityExecutor executor = PriorityExecutor.builder().workers(1).build()) {
        executor.submit(1, () -> names.add("task")).join();
      }
      try {
        Tacit.retry();
      } catch (TacitException outsideTransaction) {
        names.add("error");
      }
      return names;
    }
  }

  /** Knows nothing of Tacit, and is called from another loader's transaction. */
  public static final class Library implements Supplier<List<String>> {
    private final List<String> names = new ArrayList<>();

    @Override
    public List<String> get() {
      Runnable add = () -> names.add("call");
      add.run();
      return names;
    }
  }
}
