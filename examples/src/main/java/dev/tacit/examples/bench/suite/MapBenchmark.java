package dev.tacit.examples.bench.suite;

import dev.tacit.examples.bench.subjects.MapKind;
import dev.tacit.examples.bench.subjects.MapPair;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Looks a random key up in two maps, or moves it from one to the other.
 *
 * <p>One call on one map would need no transaction: a concurrent map could serve it. With two,
 * every operation needs one, and every update writes. Each map holds about 4,096 keys.
 */
public class MapBenchmark {
  static final int KEYS = 8_192;

  /** Runs one look-up or one move. */
  @Benchmark
  public int run(Maps maps, Mover mover) {
    Integer key = maps.keys[mover.roll(KEYS)];
    if (mover.roll(100) >= maps.updatePercent) {
      return requireOneHome(key, maps.pair.lookUp(key));
    }
    int moved = requireOneHome(key, maps.pair.move(key));
    mover.shift += 2L * moved;
    return moved;
  }

  private static int requireOneHome(Integer key, int signedValue) {
    if (signedValue == 0) {
      throw new IllegalStateException("Key " + key + " was seen in both maps or in neither");
    }
    return signedValue;
  }

  /** The maps, in which each key is its own value. */
  @State(Scope.Benchmark)
  @SuppressWarnings("NullAway.Init")
  public static class Maps extends Subject {
    @Param public MapKind kind;

    @Param({"0", "1", "10", "50"})
    public int updatePercent;

    final Integer[] keys = IntStream.rangeClosed(1, KEYS).boxed().toArray(Integer[]::new);
    MapPair pair;
    private final Queue<Mover> movers = new ConcurrentLinkedQueue<>();
    private long openingChecksum;

    /** Deals the keys out at random, as the moves will leave them. */
    @Setup
    public void fill() {
      pair = protectedImplementation().newMaps(kind, List.of(keys));
      Random coin = new Random(0);
      for (Integer key : keys) {
        if (coin.nextBoolean()) {
          pair.move(key);
        }
      }
      openingChecksum = checksum();
    }

    void check() {
      long shift = movers.stream().mapToLong(mover -> mover.shift).sum();
      Invariants.requireEqual("The maps' checksum", openingChecksum + shift, checksum());
    }

    private long checksum() {
      long sum = 0;
      for (Integer key : keys) {
        sum += requireOneHome(key, pair.lookUp(key));
      }
      return sum;
    }
  }

  /** One thread, and how far its moves have shifted the checksum. */
  @State(Scope.Thread)
  public static class Mover extends Dice {
    long shift;

    /** Lets the final check find this thread's moves. */
    @Setup
    public void join(Maps maps) {
      maps.movers.add(this);
    }

    /** Fails unless the maps show exactly the moves that the threads made. */
    @TearDown
    public void audit(Maps maps) {
      maps.check();
    }
  }
}
