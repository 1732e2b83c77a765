package dev.tacit.agent.attach;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What the {@code attach} command asks of the agent.
 *
 * @param id names the reply, or is null if another tool has loaded the agent with bare options
 * @param patience how long to wait for threads to leave old bodies
 * @param directory where relative file names start, or null for the JVM's own working directory
 */
public record Request(
    @Nullable String id, Duration patience, @Nullable Path directory, String options) {
  public static final int DEFAULT_PATIENCE_SECONDS = 10;

  private static final String FORMAT = "tacit-attach-1";
  private static final int FIELDS = 5;

  public static Request decode(String argument) {
    String[] fields = argument.split("\n", FIELDS);
    if (fields.length < FIELDS || !fields[0].equals(FORMAT)) {
      return new Request(null, Duration.ofSeconds(DEFAULT_PATIENCE_SECONDS), null, argument);
    }
    return new Request(
        fields[1], Duration.ofMillis(Long.parseLong(fields[2])), Path.of(fields[3]), fields[4]);
  }

  public String encode() {
    return String.join(
        "\n", FORMAT, id, Long.toString(patience.toMillis()), String.valueOf(directory), options);
  }
}
