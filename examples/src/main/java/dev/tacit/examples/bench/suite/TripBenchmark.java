package dev.tacit.examples.bench.suite;

import dev.tacit.examples.bench.subjects.Trips;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Looks eight random offers up in a sorted map, and sometimes books one of them. So even an update
 * reads for most of its time, and one method serves both readers and writers.
 */
public class TripBenchmark {
  static final int OFFERS = 4_096;
  static final int CUSTOMERS = 1_024;

  /** Plans one trip. */
  @Benchmark
  public int run(Agency agency, Traveller traveller) {
    boolean book = traveller.roll(100) < agency.updatePercent;
    traveller.bookings += book ? 1 : 0;
    return agency.trips.plan(traveller.roll(Integer.MAX_VALUE), traveller.roll(CUSTOMERS), book);
  }

  /** The offers and the customers. */
  @State(Scope.Benchmark)
  @SuppressWarnings("NullAway.Init")
  public static class Agency extends Subject {
    @Param({"10", "100"})
    public int updatePercent;

    Trips trips;
    private final Queue<Traveller> travellers = new ConcurrentLinkedQueue<>();

    /** Checks too, so that the last iteration does not pay for linking the check. */
    @Setup
    public void open() {
      trips = protectedImplementation().newTrips(OFFERS, CUSTOMERS);
      Invariants.requireEqual("The number of entries", 0, trips.entries());
    }

    void check() {
      long bookings = travellers.stream().mapToLong(traveller -> traveller.bookings).sum();
      Invariants.requireEqual("The number of entries", 2 * bookings, trips.entries());
    }
  }

  /** One thread, and how often it has booked. */
  @State(Scope.Thread)
  public static class Traveller extends Dice {
    long bookings;

    /** Lets the final check find this thread's bookings. */
    @Setup
    public void join(Agency agency) {
      agency.travellers.add(this);
    }

    /**
     * Fails unless the offers and the customers show exactly the bookings that the threads made.
     */
    @TearDown
    public void audit(Agency agency) {
      agency.check();
    }
  }
}
