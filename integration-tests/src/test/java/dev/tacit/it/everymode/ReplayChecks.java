package dev.tacit.it.everymode;

import static dev.tacit.it.Transactions.inThreads;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multimap;
import dev.tacit.Tacit;
import dev.tacit.it.Metrics;
import dev.tacit.it.Transactions.Undo;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.junit.jupiter.api.Test;

/** Unmodified libraries, changed by eight threads, end as a serial replay of the commits does. */
class ReplayChecks {
  private static final int THREADS = 8;
  private static final int ROUNDS = 500;
  private static final int KEYS = 24;

  static final class World {
    final Graph<Integer, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);
    final Multimap<Integer, Integer> multimap = LinkedHashMultimap.create();

    /** Returns a digest of what it saw. One seed in five throws half-way. */
    int change(long seed) {
      Random random = new Random(seed);
      int failAt = random.nextInt(20);
      int seen = 0;
      for (int step = 0; step < 4; step++) {
        int from = random.nextInt(KEYS);
        int to = random.nextInt(KEYS);
        if (random.nextInt(6) == 0) {
          graph.removeVertex(from);
          seen = 31 * seen + multimap.removeAll(from).size();
        } else {
          graph.addVertex(from);
          graph.addVertex(to);
          graph.addEdge(from, to);
          multimap.get(from).add(to);
          seen = 31 * seen + graph.degreeOf(to) + multimap.size();
        }
        if (step == failAt) {
          throw new Undo();
        }
      }
      return seen;
    }
  }

  record Commit(long seed, int seen) {}

  @Test
  void stateEqualsTheSerialReplay() {
    World shared = new World();
    List<Commit> commits = new ArrayList<>();
    LongAdder failures = new LongAdder();
    long irrevocable = Metrics.total("IrrevocableCommits");
    inThreads(
        THREADS,
        thread -> {
          for (long round = 0; round < ROUNDS; round++) {
            long seed = (round * THREADS + thread) * 0x9E3779B97F4A7C15L;
            try {
              Tacit.atomic(() -> commits.add(new Commit(seed, shared.change(seed))));
            } catch (Undo e) {
              failures.increment();
            }
          }
        });
    World replay = new World();
    commits.forEach(commit -> assertThat(replay.change(commit.seed)).isEqualTo(commit.seen));
    assertThat(failures.sum()).isPositive().isEqualTo(THREADS * ROUNDS - commits.size());
    assertThat(shared.graph).hasToString(replay.graph.toString());
    assertThat(shared.multimap.entries()).containsExactlyElementsOf(replay.multimap.entries());
    assertThat(Metrics.total("IrrevocableCommits")).isEqualTo(irrevocable);
  }
}
