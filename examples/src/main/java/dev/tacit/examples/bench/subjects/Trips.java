package dev.tacit.examples.bench.subjects;

/**
 * A sorted map of offers with keys from 0 up, and numbered customers who book them. Each method is
 * one transaction, or one critical section.
 */
public interface Trips {
  int LOOK_UPS = 8;

  /**
   * Looks up {@link #LOOK_UPS} keys that the seed draws, and chooses the first of the offers with
   * the fewest bookings. To book it takes two writes: one to the offer, one to the customer.
   *
   * @return the key of the chosen offer
   */
  int plan(long seed, int customer, boolean book);

  /** Adds up the bookings of all offers and of all customers, so that each counts twice. */
  long entries();
}
