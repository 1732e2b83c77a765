package dev.tacit.examples.bench.subjects;

import clojure.lang.IPersistentMap;
import clojure.lang.LockingTransaction;
import clojure.lang.PersistentHashMap;
import clojure.lang.Ref;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The work on Clojure's refs, through the calls that dosync, deref and ref-set compile to. */
final class WithClojure {
  private WithClojure() {}

  /** Clojure keeps the transaction in a thread-local, so there is no handle to pass along. */
  private enum Implicit {
    TXN
  }

  private static Object dosync(Callable<Object> body) {
    try {
      return LockingTransaction.runInTransaction(body);
    } catch (Exception e) {
      throw new IllegalStateException("A Clojure transaction failed", e);
    }
  }

  private static Ref[] arrayOf(int length, Object initial) {
    return Stream.generate(() -> new Ref(initial)).limit(length).toArray(Ref[]::new);
  }

  private static <V> RefArray<Implicit, V> newRefs(int length, V initial) {
    Ref[] refs = arrayOf(length, initial);
    return new RefArray<>() {
      @Override
      @SuppressWarnings("unchecked") // Only set() stores, and it takes a V.
      public V get(Implicit txn, int index) {
        return (V) refs[index].deref();
      }

      @Override
      public void set(Implicit txn, int index, V value) {
        refs[index].set(value);
      }
    };
  }

  /** A ref to Clojure's own hash map, which is faster here than a ref for each bucket. */
  private static final class PersistentHash implements RefMap<Implicit> {
    private final Ref root = new Ref(PersistentHashMap.EMPTY);

    @Override
    public @Nullable Integer get(Implicit txn, Integer key) {
      return (Integer) ((IPersistentMap) root.deref()).valAt(key);
    }

    @Override
    public void add(Implicit txn, Integer key, Integer value) {
      root.set(((IPersistentMap) root.deref()).assoc(key, value));
    }

    @Override
    public @Nullable Integer remove(Implicit txn, Integer key) {
      IPersistentMap map = (IPersistentMap) root.deref();
      Integer value = (Integer) map.valAt(key);
      if (value != null) {
        root.set(map.without(key));
      }
      return value;
    }
  }

  static final class Bank implements Accounts {
    private final Ref[] balances;

    Bank(int count, long balance) {
      balances = arrayOf(count, balance);
    }

    @Override
    public boolean transfer(int from, int to, long amount) {
      return (Boolean)
          dosync(
              () -> {
                long funds = (Long) balances[from].deref();
                if (funds < amount) {
                  return false;
                }
                balances[from].set(funds - amount);
                balances[to].set((Long) balances[to].deref() + amount);
                return true;
              });
    }

    @Override
    public long total() {
      return (Long)
          dosync(
              () -> {
                long total = 0;
                for (Ref balance : balances) {
                  total += (Long) balance.deref();
                }
                return total;
              });
    }

    @Override
    public long scramble(int account, int rounds) {
      Ref own = balances[account];
      return (Long) dosync(() -> own.set(Scrambler.run((Long) own.deref(), rounds)));
    }
  }

  static final class Maps implements MapPair {
    private final RefMaps<Implicit> maps;

    Maps(MapKind kind, List<Integer> keys) {
      maps =
          new RefMaps<>(
              () ->
                  kind == MapKind.HASH
                      ? new PersistentHash()
                      : new PersistentTree<>(WithClojure::newRefs));
      keys.forEach(key -> dosync(() -> maps.add(Implicit.TXN, key)));
    }

    @Override
    public int lookUp(Integer key) {
      return (Integer) dosync(() -> maps.lookUp(Implicit.TXN, key));
    }

    @Override
    public int move(Integer key) {
      return (Integer) dosync(() -> maps.move(Implicit.TXN, key));
    }
  }

  static final class Agency implements Trips {
    private final RefTrips<Implicit> trips;

    Agency(int offers, int customers) {
      trips = new RefTrips<>(WithClojure::newRefs, offers, customers);
      dosync(() -> trips.fill(Implicit.TXN));
    }

    @Override
    public int plan(long seed, int customer, boolean book) {
      return (Integer) dosync(() -> trips.plan(Implicit.TXN, seed, customer, book));
    }

    @Override
    public long entries() {
      return (Long) dosync(() -> trips.entries(Implicit.TXN));
    }
  }
}
