package dev.tacit.it.apps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.OnJdks;
import dev.tacit.it.Outcome;
import dev.tacit.it.Transactions;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;

class SpringBootIT {
  private static final int BUYERS = 4;
  private static final int TRIES = 15;
  private static final int UNITS = 50;

  @ParameterizedTest
  @OnJdks(Jdk.V21)
  void aFatJarServesTransactionsOverHttp(Jdk jdk) {
    Jvm jvm = Jvm.withoutAgent(jdk).agent(Shop.OPTIONS + ",mode=stm,scheduler=none");
    try (Shop shop = new Shop(jvm)) {
      // The rival delivers 100 after the first attempt has read 5, so 104 shows the restart.
      shop.post("/stock?item=tea&count=5");
      String tea = "{\"item\":\"tea\",\"left\":104}";
      assertThat(shop.post("/buy?item=tea&contested=true")).isEqualTo(tea);
      assertThat(receipts(shop)).containsExactly(tea);

      shop.post("/stock?item=rice&count=" + UNITS);
      AtomicInteger refused = new AtomicInteger();
      Transactions.inThreads(
          BUYERS,
          buyer -> {
            for (int i = 0; i < TRIES; i++) {
              if (shop.post("/buy?item=rice").equals("409 rice is short")) {
                refused.incrementAndGet();
              }
            }
          });
      assertThat(refused).hasValue(BUYERS * TRIES - UNITS);
      assertThat(shop.get("/stock")).isEqualTo("{\"rice\":0,\"tea\":104}");
      List<String> receipts = receipts(shop);
      assertThat(receipts).hasSize(UNITS + 1).doesNotHaveDuplicates();

      // Through the proxy: Spring takes back the rows, and Tacit the field.
      assertThat(shop.post("/refund?count=1000")).isEqualTo("409 fewer than 1000 sales");
      assertThat(receipts(shop)).isEqualTo(receipts);
      assertThat(shop.post("/refund?count=2")).isEqualTo("2");

      Outcome outcome = shop.stop();
      assertThat(outcome.out().lines().filter(line -> line.contains(": sold ")))
          .map(line -> line.substring(line.indexOf('{')))
          .isEqualTo(receipts);
      assertThat(outcome.err()).doesNotContain("WARNING", "has matched nothing");
    }
  }

  private static List<String> receipts(Shop shop) {
    return java.util.regex.Pattern.compile("\\{.*?}")
        .matcher(shop.get("/receipts").replace("\\", ""))
        .results()
        .map(java.util.regex.MatchResult::group)
        .toList();
  }
}
