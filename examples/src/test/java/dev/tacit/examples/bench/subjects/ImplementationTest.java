package dev.tacit.examples.bench.subjects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds each implementation to a model that shares no code with it. There is no agent here. */
class ImplementationTest {
  private static final int STEPS = 5_000;

  @ParameterizedTest
  @EnumSource
  void accountsFollowTheModel(Implementation implementation) {
    long[] model = new long[40];
    Arrays.fill(model, 10);
    Accounts accounts = implementation.newAccounts(model.length, 10);
    Random random = new Random(1);
    int refused = 0;
    for (int step = 0; step < STEPS; step++) {
      int from = random.nextInt(model.length);
      int to = random.nextInt(model.length);
      int amount = random.nextInt(12);
      boolean covered = model[from] >= amount;
      assertThat(accounts.transfer(from, to, amount)).isEqualTo(covered);
      model[from] -= covered ? amount : 0;
      model[to] += covered ? amount : 0;
      refused += covered ? 0 : 1;
    }
    assertThat(refused).isBetween(1, STEPS - 1);
    assertThat(accounts.total()).isEqualTo(400);
    for (int account = 0; account < model.length; account++) {
      model[account] = Scrambler.jump(model[account], account);
      assertThat(accounts.scramble(account, account)).isEqualTo(model[account]);
    }
    assertThat(accounts.total()).isEqualTo(LongStream.of(model).sum());
  }

  @ParameterizedTest
  @EnumSource
  void mapsFollowTheModel(Implementation implementation) {
    // Multiples of 16 share buckets, so chains are exercised.
    List<Integer> keys = IntStream.rangeClosed(1, 100).mapToObj(i -> 16 * i).toList();
    for (MapKind kind : MapKind.values()) {
      int[] model = new int[2_000];
      keys.forEach(key -> model[key] = key);
      MapPair maps = implementation.newMaps(kind, keys);
      Random random = new Random(2);
      for (int step = 0; step < STEPS; step++) {
        int key = 8 * random.nextInt(model.length / 8);
        if (random.nextBoolean()) {
          model[key] = -model[key];
          assertThat(maps.move(key)).isEqualTo(model[key]);
        } else {
          assertThat(maps.lookUp(key)).isEqualTo(model[key]);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void tripsFollowTheModel(Implementation implementation) {
    int[] model = new int[50];
    Trips trips = implementation.newTrips(model.length, 7);
    Random random = new Random(3);
    for (int step = 0; step < STEPS; step++) {
      long seed = random.nextLong();
      int best =
          IntStream.rangeClosed(1, 8)
              .mapToObj(draw -> Scrambler.below(model.length, Scrambler.jump(seed, draw)))
              .reduce((first, next) -> model[next] < model[first] ? next : first)
              .orElseThrow();
      boolean book = random.nextBoolean();
      assertThat(trips.plan(seed, random.nextInt(7), book)).isEqualTo(best);
      model[best] += book ? 1 : 0;
    }
    assertThat(trips.entries()).isEqualTo(2L * IntStream.of(model).sum());
  }

  /** The data is tiny, so that readers often meet a writer. */
  @ParameterizedTest
  @EnumSource(names = {"READ_WRITE_LOCK", "STAMPED_LOCK"})
  void locksWithParallelReadersStillExclude(Implementation implementation) {
    int steps = 100_000;
    MapPair maps = implementation.newMaps(MapKind.TREE, List.of(1, 2, 3, 4));
    Trips trips = implementation.newTrips(2, 1);
    Accounts accounts = implementation.newAccounts(2, steps);
    Runnable work =
        () -> {
          for (int step = 0; step < steps; step++) {
            int key = 1 + step % 4;
            assertEquals(key, Math.abs(step % 3 == 0 ? maps.move(key) : maps.lookUp(key)));
            accounts.transfer(step % 2, 1 - step % 2, 1);
            assertEquals(2L * steps, accounts.total());
            trips.plan(step, 0, step % 2 == 0);
          }
        };
    CompletableFuture<Void> rival = CompletableFuture.runAsync(work);
    work.run();
    rival.join();
    assertThat(trips.entries()).isEqualTo(2L * steps);
  }

  @Test
  void jumpingMatchesStepping() {
    assertThat(Scrambler.run(0, 1)).isEqualTo(1442695040888963407L);
    for (int rounds : new int[] {0, 1, 2, 3, 1_023, 1_024, 99_999}) {
      assertThat(Scrambler.jump(-7, rounds)).isEqualTo(Scrambler.run(-7, rounds));
    }
  }
}
