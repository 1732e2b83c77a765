package dev.tacit.it.observe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.Outcome;
import dev.tacit.it.Running;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.concurrent.Callable;

/** A JVM that runs {@link StoreApp}. */
final class RunningStore implements AutoCloseable {
  /** Options under which {@link Store#conflict} has its conflicts. */
  static final String SPECULATING = "mode=stm,scheduler=fixed:4";

  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Running running;
  private int orders;

  RunningStore(Jvm jvm) {
    running = jvm.timeout(PATIENCE.multipliedBy(2)).start(StoreApp.class, "--password=secret");
    running.awaitLine("ready");
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Runs the agent's command line. */
  static Outcome command(Jdk jdk, String... arguments) {
    try (Running command = startCommand(jdk, arguments)) {
      return command.await();
    }
  }

  static Running startCommand(Jdk jdk, String... arguments) {
    return Jvm.withoutAgent(jdk).flags("-jar", Jvm.AGENT.toString()).start(arguments);
  }

  String pid() {
    return Long.toString(running.pid());
  }

  String awaitLine(String prefix) {
    return running.awaitLine(prefix);
  }

  RunningStore run(String action, int times) {
    running.send(++orders + " " + action + " " + times);
    running.awaitLine("done " + orders + ".");
    return this;
  }

  /** For what only a sample of transactions shows. */
  void repeatUntil(String action, int times, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    do {
      assertThat(deadline - System.nanoTime()).as("time left to repeat " + action).isPositive();
      run(action, times);
    } while (!condition.call());
  }

  Outcome exit() {
    running.send("0 exit 1");
    return running.await().assertSuccess();
  }

  @Override
  public void close() {
    running.close();
  }
}
