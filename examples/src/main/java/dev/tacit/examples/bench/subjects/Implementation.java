package dev.tacit.examples.bench.subjects;

import java.util.List;

/** The ways of making the work atomic that the benchmarks compare. */
public enum Implementation {
  TACIT("tacit", "Tacit"),
  SYNCHRONIZED("synchronized", "synchronized"),
  REENTRANT_LOCK("lock", "ReentrantLock"),
  READ_WRITE_LOCK("rwlock", "ReadWriteLock"),
  STAMPED_LOCK("stamped", "StampedLock"),
  MULTIVERSE("multiverse", "Multiverse"),
  SCALA_STM("scalastm", "ScalaSTM"),
  CLOJURE("clojure", "Clojure");

  private final String label;
  private final String title;

  Implementation(String label, String title) {
    this.label = label;
    this.title = title;
  }

  /** Opens accounts that all hold the same balance. */
  public Accounts newAccounts(int count, long balance) {
    return switch (this) {
      case TACIT -> new WithTacit.Bank(count, balance);
      case SYNCHRONIZED -> new WithMonitor.Bank(count, balance);
      case REENTRANT_LOCK -> new WithLock.Bank(count, balance);
      case READ_WRITE_LOCK -> new WithReadWriteLock.Bank(count, balance);
      case STAMPED_LOCK -> new WithStampedLock.Bank(count, balance);
      case MULTIVERSE -> new WithMultiverse.Bank(count, balance);
      case SCALA_STM -> new WithScalaStm.Bank(count, balance);
      case CLOJURE -> new WithClojure.Bank(count, balance);
    };
  }

  /** Makes two maps, with every key on the left as its own value. */
  public MapPair newMaps(MapKind kind, List<Integer> keys) {
    return switch (this) {
      case TACIT -> new WithTacit.Maps(kind, keys);
      case SYNCHRONIZED -> new WithMonitor.Maps(kind, keys);
      case REENTRANT_LOCK -> new WithLock.Maps(kind, keys);
      case READ_WRITE_LOCK -> new WithReadWriteLock.Maps(kind, keys);
      case STAMPED_LOCK -> new WithStampedLock.Maps(kind, keys);
      case MULTIVERSE -> new WithMultiverse.Maps(kind, keys);
      case SCALA_STM -> new WithScalaStm.Maps(kind, keys);
      case CLOJURE -> new WithClojure.Maps(kind, keys);
    };
  }

  /** Makes offers and customers, all with no bookings. */
  public Trips newTrips(int offers, int customers) {
    return switch (this) {
      case TACIT -> new WithTacit.Agency(offers, customers);
      case SYNCHRONIZED -> new WithMonitor.Agency(offers, customers);
      case REENTRANT_LOCK -> new WithLock.Agency(offers, customers);
      case READ_WRITE_LOCK -> new WithReadWriteLock.Agency(offers, customers);
      case STAMPED_LOCK -> new WithStampedLock.Agency(offers, customers);
      case MULTIVERSE -> new WithMultiverse.Agency(offers, customers);
      case SCALA_STM -> new WithScalaStm.Agency(offers, customers);
      case CLOJURE -> new WithClojure.Agency(offers, customers);
    };
  }

  /** Returns the name for reports. */
  public String title() {
    return title;
  }

  @Override
  public String toString() {
    return label;
  }
}
