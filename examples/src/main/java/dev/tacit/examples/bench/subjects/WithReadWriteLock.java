package dev.tacit.examples.bench.subjects;

import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * The plain code under one unfair {@link ReentrantReadWriteLock}. A read lock cannot be upgraded,
 * so a call that may write takes the write lock at once.
 */
final class WithReadWriteLock {
  private WithReadWriteLock() {}

  static final class Bank extends PlainAccounts {
    private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();

    Bank(int count, long balance) {
      super(count, balance);
    }

    @Override
    public boolean transfer(int from, int to, long amount) {
      lock.writeLock().lock();
      try {
        return super.transfer(from, to, amount);
      } finally {
        lock.writeLock().unlock();
      }
    }

    @Override
    public long total() {
      lock.readLock().lock();
      try {
        return super.total();
      } finally {
        lock.readLock().unlock();
      }
    }

    @Override
    public long scramble(int account, int rounds) {
      lock.writeLock().lock();
      try {
        return super.scramble(account, rounds);
      } finally {
        lock.writeLock().unlock();
      }
    }
  }

  static final class Maps extends PlainMaps {
    private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();

    Maps(MapKind kind, List<Integer> keys) {
      super(kind, keys);
    }

    @Override
    public int lookUp(Integer key) {
      lock.readLock().lock();
      try {
        return super.lookUp(key);
      } finally {
        lock.readLock().unlock();
      }
    }

    @Override
    public int move(Integer key) {
      lock.writeLock().lock();
      try {
        return super.move(key);
      } finally {
        lock.writeLock().unlock();
      }
    }
  }

  static final class Agency extends PlainTrips {
    private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();

    Agency(int offers, int customers) {
      super(offers, customers);
    }

    @Override
    public int plan(long seed, int customer, boolean book) {
      Lock held = book ? lock.writeLock() : lock.readLock();
      held.lock();
      try {
        return super.plan(seed, customer, book);
      } finally {
        held.unlock();
      }
    }

    @Override
    public long entries() {
      lock.readLock().lock();
      try {
        return super.entries();
      } finally {
        lock.readLock().unlock();
      }
    }
  }
}
