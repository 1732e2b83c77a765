package dev.tacit.it.everymode.loops;

import dev.tacit.Tacit;
import dev.tacit.it.Metrics;
import java.lang.management.ManagementFactory;
import java.util.function.IntConsumer;
import javax.management.Attribute;
import javax.management.JMException;
import javax.management.ObjectName;

/** Runs any loop body through one site, whose batch size a test can set. */
final class Batched implements IntConsumer {
  static final String SITE = Batched.class.getName() + ".accept";

  private final IntConsumer body;

  private Batched(IntConsumer body) {
    this.body = body;
  }

  @Override
  public void accept(int index) {
    body.accept(index);
  }

  static void forRange(int from, int to, IntConsumer body) {
    Tacit.forRange(from, to, new Batched(body));
  }

  /** Sets the size; 0 lets Tacit choose. */
  static void setSize(int size) throws JMException {
    forRange(0, 0, index -> {});
    setSize(SITE, size);
  }

  static void setSize(String site, int size) throws JMException {
    ManagementFactory.getPlatformMBeanServer()
        .setAttribute(
            new ObjectName("dev.tacit:type=Site,name=" + ObjectName.quote(site)),
            new Attribute("FixedBatchSize", size));
  }

  static long count(String counter) {
    return (Long) Metrics.ofSite(SITE, counter);
  }

  /** How often the engine's lock has been taken. No counter shows batches, by design. */
  static long lockHolds() throws ReflectiveOperationException {
    Class<?> lock = Class.forName("dev.tacit.internal.core.sync.SequenceLock");
    return (Long) lock.getMethod("holds").invoke(null);
  }
}
