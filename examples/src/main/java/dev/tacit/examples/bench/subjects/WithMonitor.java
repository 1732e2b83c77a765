package dev.tacit.examples.bench.subjects;

import java.util.List;

/** The plain code under one monitor. */
final class WithMonitor {
  private WithMonitor() {}

  static final class Bank extends PlainAccounts {
    Bank(int count, long balance) {
      super(count, balance);
    }

    @Override
    public synchronized boolean transfer(int from, int to, long amount) {
      return super.transfer(from, to, amount);
    }

    @Override
    public synchronized long total() {
      return super.total();
    }

    @Override
    public synchronized long scramble(int account, int rounds) {
      return super.scramble(account, rounds);
    }
  }

  static final class Maps extends PlainMaps {
    Maps(MapKind kind, List<Integer> keys) {
      super(kind, keys);
    }

    @Override
    public synchronized int lookUp(Integer key) {
      return super.lookUp(key);
    }

    @Override
    public synchronized int move(Integer key) {
      return super.move(key);
    }
  }

  static final class Agency extends PlainTrips {
    Agency(int offers, int customers) {
      super(offers, customers);
    }

    @Override
    public synchronized int plan(long seed, int customer, boolean book) {
      return super.plan(seed, customer, book);
    }

    @Override
    public synchronized long entries() {
      return super.entries();
    }
  }
}
