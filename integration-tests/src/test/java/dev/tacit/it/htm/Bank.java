package dev.tacit.it.htm;

import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A bank on a plain {@code HashMap}, with the same transfer in each mode. */
final class Bank {
  static final List<String> NAMES = List.of("ann", "bob", "cyd", "dee");
  static final long OPENING_BALANCE = 1_000;
  static final long TOTAL = OPENING_BALANCE * NAMES.size();
  static final SiteProbe TRANSFER = new SiteProbe(Bank.class, "transfer");

  private final Map<String, Long> balances = new HashMap<>();

  Bank() {
    NAMES.forEach(name -> balances.put(name, OPENING_BALANCE));
  }

  @Atomic(mode = Mode.HTM)
  void transfer(String from, String to, long amount) {
    move(from, to, amount);
  }

  @Atomic(mode = Mode.STM)
  void transferSpeculating(String from, String to, long amount) {
    move(from, to, amount);
  }

  @Atomic(mode = Mode.OPTIMISTIC)
  void transferOptimistically(String from, String to, long amount) {
    move(from, to, amount);
  }

  @Atomic(mode = Mode.SERIAL)
  void transferAlone(String from, String to, long amount) {
    move(from, to, amount);
  }

  void move(String from, String to, long amount) {
    balances.merge(to, amount, Long::sum);
    if (balances.merge(from, -amount, Long::sum) < 0) {
      throw new IllegalStateException(from + " is short");
    }
  }

  void untilInHardware() {
    TRANSFER.untilInHardware(this::thereAndBack);
  }

  /** Two transfers that leave every balance as it was. */
  void thereAndBack() {
    transfer("ann", "bob", 1);
    transfer("bob", "ann", 1);
  }

  long balance(String name) {
    return Objects.requireNonNull(balances.get(name));
  }

  long total() {
    long total = 0;
    for (String name : NAMES) {
      total += balance(name);
    }
    return total;
  }
}
