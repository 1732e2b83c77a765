package dev.tacit.runtime.observe.jfr;

import dev.tacit.runtime.core.diag.Log;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jfr.SettingControl;

/** A JFR setting such as {@code 10 ms}. Where recordings differ, the shortest time holds. */
public final class LatencySetting extends SettingControl {
  private static final String DEFAULT = "10 ms";
  private static final Pattern TIME = Pattern.compile("\\s*(\\d{1,9})\\s*(ns|us|ms|s)\\s*");
  private static final long INVALID = -1;

  private volatile String value = DEFAULT;
  private volatile long nanos = parse(DEFAULT);

  public long nanos() {
    return nanos;
  }

  @Override
  public String combine(Set<String> values) {
    List<String> valid = new ArrayList<>();
    for (String each : values) {
      if (parse(each) == INVALID) {
        Log.warn("The JFR setting slowerThan cannot be '" + each + "'; write it like 10ms");
      } else {
        valid.add(each);
      }
    }
    return valid.stream().min(Comparator.comparingLong(LatencySetting::parse)).orElse(DEFAULT);
  }

  @Override
  public void setValue(String text) {
    value = combine(Set.of(text));
    nanos = parse(value);
  }

  @Override
  public String getValue() {
    return value;
  }

  private static long parse(String text) {
    Matcher time = TIME.matcher(text.strip().equals("0") ? "0 ns" : text);
    if (!time.matches()) {
      return INVALID;
    }
    long count = Long.parseLong(time.group(1));
    return switch (time.group(2)) {
      case "ns" -> count;
      case "us" -> TimeUnit.MICROSECONDS.toNanos(count);
      case "ms" -> TimeUnit.MILLISECONDS.toNanos(count);
      default -> TimeUnit.SECONDS.toNanos(count);
    };
  }
}
