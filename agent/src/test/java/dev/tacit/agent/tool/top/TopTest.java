package dev.tacit.agent.tool.top;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.agent.tool.Invocation;
import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.observe.report.Snapshot;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopTest {
  private static final long SECOND = 1_000_000_000;

  @Test
  void ratesAreThoseOfTheIntervalWithTheBusiestFirst() {
    Snapshot before = snapshot(10, site("old", 10, 9000), site("reset", 10, 50));
    Snapshot now = snapshot(12, site("old", 12, 9010), site("reset", 1, 80), site("new", 12, 40));
    assertThat(Frame.between(before, now).sites())
        .extracting(row -> row.site().name() + " " + row.rates().commits())
        .containsExactly("reset 40.0", "new 20.0", "old 5.0");
  }

  @Test
  void theTableFitsAnyScreen() {
    Snapshot.Site[] sites = new Snapshot.Site[30];
    Arrays.setAll(sites, i -> site("com.acme.shop.Orders.method" + i, 2, 100 - i));
    Frame frame = Frame.between(snapshot(1), snapshot(2, sites));
    assertThat(TopTable.lines(frame, Screen.Size.USUAL))
        .hasSize(23)
        .allMatch(line -> line.length() <= 80)
        .anyMatch(
            line -> line.matches("Orders.method0 +100 +0 +STM +1.5 us +Stock.totalOfAllItems"))
        .endsWith("and 12 more");
    assertThat(TopTable.lines(frame, new Screen.Size(1, 1))).allMatch(line -> line.length() <= 1);
    assertThat(TopTable.lines(frame, Screen.Size.ENDLESS))
        .filteredOn(line -> line.startsWith("com.acme.shop.Orders."))
        .hasSize(30);
  }

  @ParameterizedTest
  @ValueSource(strings = {"top", "top me", "top 0 -i 0", "top 0 -i NaN", "report 0", "report -o x"})
  void badUsageIsRefusedBeforeAnyProcessIsTouched(String line) {
    Invocation invocation = Invocation.of(line.split(" "));
    assertThat(invocation.status()).isEqualTo(2);
    assertThat(invocation.err()).hasLineCount(1);
  }

  private static Snapshot.Site site(String name, long countedSeconds, long commits) {
    return new Snapshot.Site(
        name,
        countedSeconds * SECOND,
        new Counts(commits, 0, 0, 0, 0, 0, 0),
        "STM",
        "",
        "",
        new Snapshot.Latency(1, 1, 1, 1, 1, 1),
        1,
        1,
        0,
        List.of(),
        1500,
        "com.acme.shop.Stock.totalOfAllItems");
  }

  private static Snapshot snapshot(long second, Snapshot.Site... sites) {
    return new Snapshot(
        1,
        "Main",
        "17",
        0,
        second * SECOND,
        second * SECOND,
        Counts.ZERO,
        "",
        new Snapshot.Scheduler("none", Snapshot.Scheduler.UNLIMITED, 0, Double.NaN),
        List.of(sites),
        List.of());
  }
}
