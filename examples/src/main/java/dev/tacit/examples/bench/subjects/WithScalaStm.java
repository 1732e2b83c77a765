package dev.tacit.examples.bench.subjects;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import scala.Function1;
import scala.concurrent.stm.InTxn;
import scala.concurrent.stm.Ref;
import scala.concurrent.stm.Ref$;
import scala.concurrent.stm.TxnExecutor;
import scala.concurrent.stm.TxnUnknown$;
import scala.concurrent.stm.japi.STM;

/**
 * The work on ScalaSTM's references. It passes the transaction along as Scala code does; the Java
 * API would look it up at every access.
 */
final class WithScalaStm {
  private static final TxnExecutor ATOMIC = TxnExecutor.defaultAtomic();

  private WithScalaStm() {}

  private static <R> R atomic(Function1<InTxn, R> body) {
    return ATOMIC.apply(body, TxnUnknown$.MODULE$);
  }

  @SuppressWarnings("unchecked") // Java has no generic arrays, and a list would be slower.
  private static <V> Ref<V>[] arrayOf(int length, Supplier<Ref<V>> newRef) {
    return (Ref<V>[]) Stream.generate(newRef).limit(length).toArray(Ref<?>[]::new);
  }

  private static <V> RefArray<InTxn, V> newRefs(int length, V initial) {
    Ref<V>[] refs = arrayOf(length, () -> STM.newRef(initial).ref());
    return new RefArray<>() {
      @Override
      public V get(InTxn txn, int index) {
        return refs[index].get(txn);
      }

      @Override
      public void set(InTxn txn, int index, V value) {
        refs[index].set(value, txn);
      }
    };
  }

  static final class Bank implements Accounts {
    // Java sees Scala's Ref[Long], which stores a primitive, as a Ref<Object>.
    private final Ref<Object>[] balances;

    Bank(int count, long balance) {
      balances = arrayOf(count, () -> Ref$.MODULE$.apply(balance));
    }

    @Override
    public boolean transfer(int from, int to, long amount) {
      return atomic(
          txn -> {
            long funds = (Long) balances[from].get(txn);
            if (funds < amount) {
              return false;
            }
            balances[from].set(funds - amount, txn);
            balances[to].transform(balance -> (Long) balance + amount, txn);
            return true;
          });
    }

    @Override
    public long total() {
      return atomic(
          txn -> {
            long total = 0;
            for (Ref<Object> balance : balances) {
              total += (Long) balance.get(txn);
            }
            return total;
          });
    }

    @Override
    public long scramble(int account, int rounds) {
      return atomic(
          txn -> {
            long result = Scrambler.run((Long) balances[account].get(txn), rounds);
            balances[account].set(result, txn);
            return result;
          });
    }
  }

  static final class Maps implements MapPair {
    private final RefMaps<InTxn> maps;

    Maps(MapKind kind, List<Integer> keys) {
      maps = new RefMaps<>(WithScalaStm::newRefs, kind, keys.size());
      keys.forEach(key -> atomic(txn -> maps.add(txn, key)));
    }

    @Override
    public int lookUp(Integer key) {
      return atomic(txn -> maps.lookUp(txn, key));
    }

    @Override
    public int move(Integer key) {
      return atomic(txn -> maps.move(txn, key));
    }
  }

  static final class Agency implements Trips {
    private final RefTrips<InTxn> trips;

    Agency(int offers, int customers) {
      trips = new RefTrips<>(WithScalaStm::newRefs, offers, customers);
      atomic(trips::fill);
    }

    @Override
    public int plan(long seed, int customer, boolean book) {
      return atomic(txn -> trips.plan(txn, seed, customer, book));
    }

    @Override
    public long entries() {
      return atomic(trips::entries);
    }
  }
}
