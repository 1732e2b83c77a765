package dev.tacit.runtime.core.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WaitChainTest {
  private static final String DUMP =
      """
      Full thread dump:

      "holder" #11 prio=5
      \tat app.User.<clinit>(User.java:3)
      \t- waiting on the Class initialization monitor for app.Base

      "named #99 " #12 prio=5
      \tat app.Base.<clinit>(Base.java:5)
      \t- waiting to lock <0x00ab> (a app.Registry)

      "owner" #13 prio=5
      \tat app.Registry.add(Registry.java:9)
      \t- locked <0x00ab> (a app.Registry)
      \t- waiting on the Class initialization monitor for app.User

      "bystander" #14 prio=5
      \tat app.Other.<clinit>(Other.java:1)
      \t- locked <0x00ac> (a app.Registry)
      """;

  @Test
  void followsClassesAndMonitorsAndEndsAtACycle() {
    WaitChain chain = from(11);

    assertThat(chain.threads())
        .isEqualTo(Map.of(12L, "initialises app.Base", 13L, "holds the monitor of app.Registry"));
    assertThat(chain.classes()).containsOnly("app.Base", "app.User");
  }

  @Test
  void aThreadThatRunsWaitsForNobody() {
    assertThat(from(14).threads()).isEmpty();
  }

  private static WaitChain from(long thread) {
    WaitChain chain = new WaitChain(Thread.currentThread(), 3, new HashMap<>(), new HashSet<>());
    chain.follow(DUMP, thread);
    return chain;
  }
}
