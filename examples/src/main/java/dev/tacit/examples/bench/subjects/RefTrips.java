package dev.tacit.examples.bench.subjects;

import java.util.Objects;
import java.util.stream.IntStream;

/** The work of {@link PlainTrips}, within a transaction of one of the other STMs. */
final class RefTrips<T> {
  private final Integer[] keys;
  private final RefMap<T> offers;

  /** The offers' counts, and then the customers'. */
  private final RefArray<T, Long> bookings;

  private final int counts;

  RefTrips(RefArray.Factory<T> refs, int offerCount, int customers) {
    keys = IntStream.range(0, offerCount).boxed().toArray(Integer[]::new);
    offers = new PersistentTree<>(refs);
    counts = offerCount + customers;
    bookings = refs.create(counts, 0L);
  }

  int fill(T txn) {
    for (Integer key : keys) {
      offers.add(txn, key, key);
    }
    return keys.length;
  }

  int plan(T txn, long seed, int customer, boolean book) {
    int best = 0;
    long fewest = Long.MAX_VALUE;
    for (int i = 0; i < Trips.LOOK_UPS; i++) {
      seed = Scrambler.step(seed);
      int offer = Objects.requireNonNull(offers.get(txn, keys[Scrambler.below(keys.length, seed)]));
      long count = bookings.get(txn, offer);
      if (count < fewest) {
        best = offer;
        fewest = count;
      }
    }
    if (book) {
      int payer = keys.length + customer;
      bookings.set(txn, best, fewest + 1);
      bookings.set(txn, payer, bookings.get(txn, payer) + 1);
    }
    return best;
  }

  long entries(T txn) {
    long entries = 0;
    for (int i = 0; i < counts; i++) {
      entries += bookings.get(txn, i);
    }
    return entries;
  }
}
