package dev.tacit.examples.bench.subjects;

import dev.tacit.annotations.Atomic;
import java.util.List;

/** The plain code as transactions. */
final class WithTacit {
  private WithTacit() {}

  static final class Bank extends PlainAccounts {
    Bank(int count, long balance) {
      super(count, balance);
    }

    @Atomic
    @Override
    public boolean transfer(int from, int to, long amount) {
      return super.transfer(from, to, amount);
    }

    @Atomic
    @Override
    public long total() {
      return super.total();
    }

    @Atomic
    @Override
    public long scramble(int account, int rounds) {
      return super.scramble(account, rounds);
    }
  }

  static final class Maps extends PlainMaps {
    Maps(MapKind kind, List<Integer> keys) {
      super(kind, keys);
    }

    @Atomic
    @Override
    public int lookUp(Integer key) {
      return super.lookUp(key);
    }

    @Atomic
    @Override
    public int move(Integer key) {
      return super.move(key);
    }
  }

  static final class Agency extends PlainTrips {
    Agency(int offers, int customers) {
      super(offers, customers);
    }

    @Atomic
    @Override
    public int plan(long seed, int customer, boolean book) {
      return super.plan(seed, customer, book);
    }

    @Atomic
    @Override
    public long entries() {
      return super.entries();
    }
  }
}
