package dev.tacit.runtime.observe.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.runtime.core.site.Counts;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class SnapshotFormatTest {
  /** As the first release wrote it, with one site. */
  private static String released() throws IOException {
    try (InputStream in = SnapshotFormatTest.class.getResourceAsStream("/format-1/snapshot.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8).strip();
    }
  }

  @Test
  void aReleasedAgentIsUnderstood() throws IOException {
    Snapshot snapshot = SnapshotFormat.read(released());

    assertThat(snapshot.totals()).isEqualTo(new Counts(60, 50, 40, 30, 20, 10, 0));
    assertThat(snapshot.sites().get(0).counters()).isEqualTo(new Counts(6, 5, 4, 3, 2, 1, 0));
    assertThat(snapshot.history().get(0).predictedThroughput()).isEqualTo(9);
  }

  @Test
  void newCountersFollowAllThatAReleasedToolReads() throws IOException {
    Snapshot old = SnapshotFormat.read(released());
    Counts totals = old.totals().plus(new Counts(0, 0, 0, 0, 0, 0, 7));
    Snapshot now =
        new Snapshot(
            old.pid(),
            old.program(),
            old.javaVersion(),
            old.takenAt(),
            old.clockNanos(),
            old.countedNanos(),
            totals,
            old.htmStatus(),
            old.scheduler(),
            old.sites(),
            old.history());
    String text = SnapshotFormat.write(now);

    assertThat(text).startsWith("1:");
    assertThat(bytes(text)).startsWith(bytes(released()));
    assertThat(SnapshotFormat.read(text)).isEqualTo(now);
  }

  private static byte[] bytes(String text) {
    return Base64.getDecoder().decode(text.substring(2));
  }
}
