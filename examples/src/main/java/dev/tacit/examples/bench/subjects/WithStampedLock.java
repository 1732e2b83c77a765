package dev.tacit.examples.bench.subjects;

import java.util.List;
import java.util.concurrent.locks.StampedLock;

/**
 * The plain code under one {@link StampedLock}, with optimistic reads written by hand.
 *
 * <p>Such a read may see a map half changed. Its result or exception counts only if the stamp is
 * still valid. It ends, because a rotation leaves a cycle in a tree only until the writer goes on.
 */
final class WithStampedLock {
  /** A reader that takes the lock may park, which costs far more than a few tries. */
  private static final int TRIES = 64;

  private WithStampedLock() {}

  static final class Bank extends PlainAccounts {
    private final StampedLock lock = new StampedLock();

    Bank(int count, long balance) {
      super(count, balance);
    }

    @Override
    public boolean transfer(int from, int to, long amount) {
      long stamp = lock.writeLock();
      try {
        return super.transfer(from, to, amount);
      } finally {
        lock.unlockWrite(stamp);
      }
    }

    @Override
    public long total() {
      for (int tries = 0; tries < TRIES; tries++) {
        long seen = lock.tryOptimisticRead();
        if (seen != 0) {
          long total = super.total();
          if (lock.validate(seen)) {
            return total;
          }
        }
        Thread.onSpinWait();
      }
      long stamp = lock.readLock();
      try {
        return super.total();
      } finally {
        lock.unlockRead(stamp);
      }
    }

    @Override
    public long scramble(int account, int rounds) {
      long stamp = lock.writeLock();
      try {
        return super.scramble(account, rounds);
      } finally {
        lock.unlockWrite(stamp);
      }
    }
  }

  static final class Maps extends PlainMaps {
    private final StampedLock lock = new StampedLock();

    Maps(MapKind kind, List<Integer> keys) {
      super(kind, keys);
    }

    @Override
    public int lookUp(Integer key) {
      for (int tries = 0; tries < TRIES; tries++) {
        long seen = lock.tryOptimisticRead();
        if (seen != 0) {
          try {
            int found = super.lookUp(key);
            if (lock.validate(seen)) {
              return found;
            }
          } catch (RuntimeException e) {
            if (lock.validate(seen)) {
              throw e;
            }
          }
        }
        Thread.onSpinWait();
      }
      long stamp = lock.readLock();
      try {
        return super.lookUp(key);
      } finally {
        lock.unlockRead(stamp);
      }
    }

    @Override
    public int move(Integer key) {
      long stamp = lock.writeLock();
      try {
        return super.move(key);
      } finally {
        lock.unlockWrite(stamp);
      }
    }
  }

  /** A booking chooses optimistically too, and locks only for its two writes. */
  static final class Agency extends PlainTrips {
    private final StampedLock lock = new StampedLock();

    Agency(int offers, int customers) {
      super(offers, customers);
    }

    @Override
    public int plan(long seed, int customer, boolean book) {
      for (int tries = 0; tries < TRIES; tries++) {
        long seen = lock.tryOptimisticRead();
        if (seen != 0) {
          Offer offer = choose(seed);
          if (book ? tryToBook(seen, offer, customer) : lock.validate(seen)) {
            return offer.key;
          }
        }
        Thread.onSpinWait();
      }
      long stamp = book ? lock.writeLock() : lock.readLock();
      try {
        return super.plan(seed, customer, book);
      } finally {
        lock.unlock(stamp);
      }
    }

    private boolean tryToBook(long seen, Offer offer, int customer) {
      long stamp = lock.tryConvertToWriteLock(seen);
      if (stamp == 0) {
        return false;
      }
      try {
        book(offer, customer);
        return true;
      } finally {
        lock.unlockWrite(stamp);
      }
    }

    @Override
    public long entries() {
      long stamp = lock.readLock();
      try {
        return super.entries();
      } finally {
        lock.unlockRead(stamp);
      }
    }
  }
}
