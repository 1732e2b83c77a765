package dev.tacit.it.observe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.OnJdks;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;

/** The shipped rules, in the real exporter, which starts before Tacit as another agent does. */
class PrometheusIT {
  private static final Path EXPORTER =
      Jvm.ROOT.resolve("integration-tests/target/lib/jmx_prometheus_javaagent.jar");
  private static final Path RULES = Jvm.ROOT.resolve("docs/prometheus.yaml");

  @ParameterizedTest
  @OnJdks(Jdk.V21)
  void aScrapeHasEveryMetric(Jdk jdk) throws Exception {
    String address = "127.0.0.1:" + RunningStore.freePort();
    Jvm jvm =
        Jvm.withoutAgent(jdk)
            .firstAgent(EarlyAgent.class)
            .flags("-javaagent:" + EXPORTER + "=" + address + ":" + RULES)
            .agent("scheduler=fixed:1");
    try (RunningStore app = new RunningStore(jvm)) {
      app.run("quick", 7).run("fail", 3).run("print", 2).run("slow", 1).run("odd", 4);
      app.run("addItem", 5).run("executor", 1);
      Map<String, Double> metrics = scrape(address);

      String site = "site=\"" + Store.NAME;
      assertThat(metrics)
          .containsEntry("jmx_scrape_error", 0.0)
          .containsEntry("tacit_commits_total", 20.0)
          .containsEntry("tacit_rollbacks_total", 3.0)
          .containsEntry("tacit_site_commits_total{" + site + ".quick\"}", 7.0)
          .containsEntry("tacit_site_commits_total{" + site + ".add(String, long[])\"}", 5.0)
          .containsEntry("tacit_site_irrevocable_commits_total{" + site + ".print\"}", 2.0)
          .containsEntry("tacit_site_mode{mode=\"SERIAL\"," + site + ".quick\"}", 1.0)
          .containsEntry("tacit_scheduler_policy{policy=\"fixed:1\"}", 1.0)
          .containsEntry("tacit_scheduler_limit", 1.0)
          .containsEntry("tacit_executor_completed_total{executor=\"orders\",priority=\"2\"}", 1.0)
          .containsEntry("tacit_executor_queued{executor=\"orders\",priority=\"3\"}", 0.0);
      assertThat(metrics.get("tacit_site_latency_seconds{quantile=\"0.99\"," + site + ".slow\"}"))
          .as("in seconds")
          .isBetween(Store.SLOW_MILLIS / 1e3, 1e3);
      assertThat(metrics.keySet())
          .filteredOn(name -> name.matches("(?s)tacit_site_commits_total.*<script>.*é名\"}"))
          .extracting(metrics::get)
          .containsExactly(4.0);
      assertThat(metrics.keySet().stream().map(name -> name.replaceFirst("(?s)\\{.*", "")))
          .containsAll(namesInRules());
      assertThat(app.exit().err()).doesNotContain("tacit");
    }
  }

  /** All but those made from a match, and the one that has rows only on a host with RTM. */
  private static List<String> namesInRules() throws IOException {
    return Files.readAllLines(RULES).stream()
        .filter(line -> line.startsWith("    name: "))
        .map(line -> line.substring("    name: ".length()))
        .filter(name -> !name.contains("$") && !name.equals("tacit_site_htm_aborts_total"))
        .toList();
  }

  private static Map<String, Double> scrape(String address) throws IOException {
    URL url = URI.create("http://" + address + "/metrics").toURL();
    try (InputStream in = url.openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.startsWith("tacit_") || line.startsWith("jmx_"))
          .collect(
              Collectors.toMap(
                  line -> line.substring(0, line.lastIndexOf(' ')),
                  line -> Double.valueOf(line.substring(line.lastIndexOf(' ')))));
    }
  }
}
