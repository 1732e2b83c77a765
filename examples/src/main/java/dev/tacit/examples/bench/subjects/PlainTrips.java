package dev.tacit.examples.bench.subjects;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Offers in a {@link TreeMap} with no protection: the very code that Tacit and the locks run. */
class PlainTrips implements Trips {
  private final Integer[] keys;
  private final Map<Integer, Offer> offers = new TreeMap<>();
  private final long[] bookingsByCustomer;

  PlainTrips(int offerCount, int customers) {
    keys = IntStream.range(0, offerCount).boxed().toArray(Integer[]::new);
    for (Integer key : keys) {
      offers.put(key, new Offer(key));
    }
    bookingsByCustomer = new long[customers];
  }

  @Override
  public int plan(long seed, int customer, boolean book) {
    Offer offer = choose(seed);
    if (book) {
      book(offer, customer);
    }
    return offer.key;
  }

  final Offer choose(long seed) {
    Offer best = null;
    for (int i = 0; i < LOOK_UPS; i++) {
      seed = Scrambler.step(seed);
      Offer offer = Objects.requireNonNull(offers.get(keys[Scrambler.below(keys.length, seed)]));
      if (best == null || offer.bookings < best.bookings) {
        best = offer;
      }
    }
    return Objects.requireNonNull(best);
  }

  final void book(Offer offer, int customer) {
    offer.bookings++;
    bookingsByCustomer[customer]++;
  }

  @Override
  public long entries() {
    long entries = 0;
    for (Offer offer : offers.values()) {
      entries += offer.bookings;
    }
    for (long bookings : bookingsByCustomer) {
      entries += bookings;
    }
    return entries;
  }

  static final class Offer {
    final int key;
    private long bookings;

    Offer(int key) {
      this.key = key;
    }
  }
}
