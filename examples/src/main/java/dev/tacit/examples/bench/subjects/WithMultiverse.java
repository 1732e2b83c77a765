package dev.tacit.examples.bench.subjects;

import java.util.Arrays;
import java.util.List;
import org.multiverse.api.Stm;
import org.multiverse.api.Txn;
import org.multiverse.api.TxnExecutor;
import org.multiverse.api.callables.TxnBooleanCallable;
import org.multiverse.api.callables.TxnIntCallable;
import org.multiverse.api.callables.TxnLongCallable;
import org.multiverse.api.references.TxnLong;
import org.multiverse.api.references.TxnRef;
import org.multiverse.stms.gamma.GammaStm;

/** The work on Multiverse's references. */
final class WithMultiverse {
  private static final Stm STM = new GammaStm();

  private WithMultiverse() {}

  /**
   * An executor learns the cheapest kind of transaction that its work needs, so each operation has
   * its own. The dirty check would rule the cheapest kinds out.
   */
  private static TxnExecutor newExecutor() {
    return STM.newTxnFactoryBuilder()
        .setDirtyCheckEnabled(false)
        .setMaxRetries(100_000)
        .newTxnExecutor();
  }

  private static <V> RefArray<Txn, V> newRefs(int length, V initial) {
    @SuppressWarnings("unchecked") // Java has no generic arrays, and a list would be slower.
    TxnRef<V>[] refs = (TxnRef<V>[]) new TxnRef<?>[length];
    Arrays.setAll(refs, index -> STM.getDefaultRefFactory().newTxnRef(initial));
    return new RefArray<>() {
      @Override
      public V get(Txn txn, int index) {
        return refs[index].get(txn);
      }

      @Override
      public void set(Txn txn, int index, V value) {
        refs[index].set(txn, value);
      }
    };
  }

  static final class Bank implements Accounts {
    private final TxnExecutor transfers = newExecutor();
    private final TxnExecutor totals = newExecutor();
    private final TxnExecutor scrambles = newExecutor();
    private final TxnLong[] balances;

    Bank(int count, long balance) {
      balances = new TxnLong[count];
      Arrays.setAll(balances, index -> STM.getDefaultRefFactory().newTxnLong(balance));
    }

    @Override
    public boolean transfer(int from, int to, long amount) {
      TxnBooleanCallable body =
          txn -> {
            long funds = balances[from].get(txn);
            if (funds < amount) {
              return false;
            }
            balances[from].set(txn, funds - amount);
            balances[to].incrementAndGet(txn, amount);
            return true;
          };
      return transfers.execute(body);
    }

    @Override
    public long total() {
      TxnLongCallable body =
          txn -> {
            long total = 0;
            for (TxnLong balance : balances) {
              total += balance.get(txn);
            }
            return total;
          };
      return totals.execute(body);
    }

    @Override
    public long scramble(int account, int rounds) {
      TxnLong own = balances[account];
      return scrambles.execute(
          (TxnLongCallable) txn -> own.set(txn, Scrambler.run(own.get(txn), rounds)));
    }
  }

  static final class Maps implements MapPair {
    private final TxnExecutor lookUps = newExecutor();
    private final TxnExecutor moves = newExecutor();
    private final RefMaps<Txn> maps;

    Maps(MapKind kind, List<Integer> keys) {
      maps = new RefMaps<>(WithMultiverse::newRefs, kind, keys.size());
      keys.forEach(key -> moves.execute((TxnIntCallable) txn -> maps.add(txn, key)));
    }

    @Override
    public int lookUp(Integer key) {
      return lookUps.execute((TxnIntCallable) txn -> maps.lookUp(txn, key));
    }

    @Override
    public int move(Integer key) {
      return moves.execute((TxnIntCallable) txn -> maps.move(txn, key));
    }
  }

  static final class Agency implements Trips {
    private final TxnExecutor plans = newExecutor();

    /** Keeps the dirty check: the cheapest kind never ends a commit of both reads and writes. */
    private final TxnExecutor bookings =
        STM.newTxnFactoryBuilder().setMaxRetries(100_000).newTxnExecutor();

    private final TxnExecutor chores = newExecutor();
    private final RefTrips<Txn> trips;

    Agency(int offers, int customers) {
      trips = new RefTrips<>(WithMultiverse::newRefs, offers, customers);
      chores.execute((TxnIntCallable) trips::fill);
    }

    @Override
    public int plan(long seed, int customer, boolean book) {
      return (book ? bookings : plans)
          .execute((TxnIntCallable) txn -> trips.plan(txn, seed, customer, book));
    }

    @Override
    public long entries() {
      return chores.execute((TxnLongCallable) trips::entries);
    }
  }
}
