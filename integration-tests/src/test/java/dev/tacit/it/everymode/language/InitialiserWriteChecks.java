package dev.tacit.it.everymode.language;

import static dev.tacit.it.Transactions.rolledBack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.Tacit;
import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Untracked;
import dev.tacit.it.Transactions.Undo;
import dev.tacit.it.everymode.proof.Warnings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A class initialiser that runs after an outside effect is no more undone than any other. */
class InitialiserWriteChecks {
  private static final Map<String, Integer> REGISTRY = new HashMap<>(Map.of("first", 0));
  private static final List<String> NAMES = new ArrayList<>();
  private static final Map<String, Integer> SETTINGS = new TreeMap<>();
  private static final Map<String, Integer> ONLY_READ = new HashMap<>();
  private static final List<String> BY_FAILURE = new ArrayList<>();
  private static final List<String> BY_TRANSACTION = new ArrayList<>();
  private static int lastId;

  private final Warnings warnings = new Warnings();
  private final AtomicInteger effects = new AtomicInteger();
  private int unrelated;

  static final class Registers {
    static final int ID = ++lastId;

    static {
      REGISTRY.put("plugin", 1);
      NAMES.add("plugin");
    }
  }

  static final class Overrides {
    static final Integer OLD = SETTINGS.put("size", 2);
  }

  static final class Reads {
    static final int SIZE = ONLY_READ.keySet().size();
  }

  static final class Fails {
    static final int VALUE = BY_FAILURE.add("plugin") ? Integer.parseInt("no number") : 0;
  }

  static final class StartsTransaction {
    static final boolean ADDED = Tacit.atomic(() -> BY_TRANSACTION.add("plugin"));
  }

  @AfterEach
  void restoreErr() {
    warnings.close();
  }

  @Test
  void collectionsAndCountersThatItWroteStayWhole() {
    assertThatThrownBy(this::registerAndFail).isInstanceOf(Undo.class);
    assertThat(unrelated).isZero();
    assertThat(REGISTRY).hasSize(3).containsOnlyKeys("first", "earlier", "plugin");
    assertThat(NAMES).containsExactly("earlier", "plugin");
    assertThat(lastId).isEqualTo(Registers.ID);
    assertThat(warnings.text()).contains("class initialiser");
  }

  @Test
  void itsWriteToAnEntryThatTheTransactionMadeStays() {
    afterAnEffect(
        () -> {
          SETTINGS.put("size", 1);
          unrelated = Overrides.OLD;
        });
    assertThat(SETTINGS).isEqualTo(Map.of("size", 2));
  }

  @Test
  void oneThatOnlyReadsKeepsNothing() {
    afterAnEffect(
        () -> {
          ONLY_READ.put("earlier", 1);
          unrelated = Reads.SIZE;
        });
    assertThat(ONLY_READ).isEmpty();
  }

  @Test
  void oneThatFailsKeepsItsWritesToo() {
    afterAnEffect(
        () -> {
          BY_FAILURE.add("earlier");
          try {
            unrelated = Fails.VALUE;
          } catch (ExceptionInInitializerError expected) {
            unrelated = 1;
          }
        });
    assertThat(BY_FAILURE).containsExactly("earlier", "plugin");
  }

  /** The list is whole either way: a speculative transaction has nothing in it to keep. */
  @Test
  void itsTransactionStaysWhenUntrackedCodeTriggersIt() {
    rolledBack(
        () -> {
          unrelated = 1;
          BY_TRANSACTION.add("earlier");
          trigger();
        });
    assertThat(BY_TRANSACTION).containsOnlyOnce("plugin").doesNotContainNull();
    assertThat(BY_TRANSACTION).doesNotHaveDuplicates();
    assertThat(unrelated).isZero();
  }

  /** A site of its own, since each warns once. */
  @Atomic
  void registerAndFail() {
    effects.incrementAndGet();
    REGISTRY.put("earlier", 2);
    NAMES.add("earlier");
    lastId++;
    unrelated = Registers.ID;
    REGISTRY.put("later", 3);
    NAMES.add("later");
    throw new Undo();
  }

  @Untracked
  private static boolean trigger() {
    return StartsTransaction.ADDED;
  }

  private void afterAnEffect(Runnable work) {
    rolledBack(
        () -> {
          effects.incrementAndGet();
          unrelated = 1;
          work.run();
        });
    assertThat(unrelated).isZero();
  }
}
