package dev.tacit.examples.bench.subjects;

import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/** The plain code under one {@link ReentrantLock}, which is unfair, as by default. */
final class WithLock {
  private WithLock() {}

  static final class Bank extends PlainAccounts {
    private final ReentrantLock lock = new ReentrantLock();

    Bank(int count, long balance) {
      super(count, balance);
    }

    @Override
    public boolean transfer(int from, int to, long amount) {
      lock.lock();
      try {
        return super.transfer(from, to, amount);
      } finally {
        lock.unlock();
      }
    }

    @Override
    public long total() {
      lock.lock();
      try {
        return super.total();
      } finally {
        lock.unlock();
      }
    }

    @Override
    public long scramble(int account, int rounds) {
      lock.lock();
      try {
        return super.scramble(account, rounds);
      } finally {
        lock.unlock();
      }
    }
  }

  static final class Maps extends PlainMaps {
    private final ReentrantLock lock = new ReentrantLock();

    Maps(MapKind kind, List<Integer> keys) {
      super(kind, keys);
    }

    @Override
    public int lookUp(Integer key) {
      lock.lock();
      try {
        return super.lookUp(key);
      } finally {
        lock.unlock();
      }
    }

    @Override
    public int move(Integer key) {
      lock.lock();
      try {
        return super.move(key);
      } finally {
        lock.unlock();
      }
    }
  }

  static final class Agency extends PlainTrips {
    private final ReentrantLock lock = new ReentrantLock();

    Agency(int offers, int customers) {
      super(offers, customers);
    }

    @Override
    public int plan(long seed, int customer, boolean book) {
      lock.lock();
      try {
        return super.plan(seed, customer, book);
      } finally {
        lock.unlock();
      }
    }

    @Override
    public long entries() {
      lock.lock();
      try {
        return super.entries();
      } finally {
        lock.unlock();
      }
    }
  }
}
