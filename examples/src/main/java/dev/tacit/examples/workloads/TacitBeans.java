package dev.tacit.examples.workloads;

import dev.tacit.Tacit;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import javax.management.Attribute;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/** Sets Tacit's scheduler and reads its counters, through JMX as any console would. */
final class TacitBeans {
  private static final String RUNTIME = "dev.tacit:type=Runtime";
  private static final String SCHEDULER = "dev.tacit:type=Scheduler";
  private static final Duration REGISTRATION_WAIT = Duration.ofSeconds(15);

  private final MBeanServer server;

  /** The policy that this object found in force, once it has looked. */
  private @Nullable Object initialPolicy;

  TacitBeans(MBeanServer server) {
    this.server = server;
  }

  /** Finds the beans of this JVM's agent, and refuses to go on without one. */
  static TacitBeans connect() throws InterruptedException, JMException {
    if (!agentIsActive()) {
      throw new UsageException(
          "without the Tacit agent, @Atomic protects nothing. Start this with examples/run or"
              + " -javaagent:tacit-agent.jar, or choose the scheduler 'lock'");
    }
    // The agent keeps JMX out of start-up, so the beans may appear only after a first transaction.
    Tacit.atomic(() -> {});
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    long start = System.nanoTime();
    for (String name : List.of(RUNTIME, SCHEDULER)) {
      while (!server.isRegistered(new ObjectName(name))) {
        if (System.nanoTime() - start > REGISTRATION_WAIT.toNanos()) {
          throw new IllegalStateException("the agent has not registered " + name);
        }
        Thread.sleep(10);
      }
    }
    return new TacitBeans(server);
  }

  private static boolean agentIsActive() {
    try {
      return Tacit.isActive();
    } catch (NoClassDefFoundError absent) {
      // The examples take the API from the agent's jar.
      return false;
    }
  }

  /** Starts a policy afresh; {@link Scheduler#DEFAULT} is the one in force at the first call. */
  void use(Scheduler scheduler) throws JMException {
    ObjectName bean = new ObjectName(SCHEDULER);
    if (initialPolicy == null) {
      initialPolicy = server.getAttribute(bean, "Policy");
    }
    Object policy = scheduler.equals(Scheduler.DEFAULT) ? initialPolicy : scheduler.name();
    try {
      server.setAttribute(bean, new Attribute("Policy", policy));
    } catch (JMRuntimeException e) {
      Throwable reason = Objects.requireNonNullElse(e.getCause(), e);
      throw new UsageException("scheduler '" + scheduler + "' is refused: " + reason.getMessage());
    }
  }

  void sample(boolean on) throws JMException {
    server.setAttribute(new ObjectName(SCHEDULER), new Attribute("Sampling", on));
  }

  /** Returns one of the mean relative errors in predicting a window's throughput, or NaN. */
  double error(String attribute) throws JMException {
    double error = (Double) server.getAttribute(new ObjectName(SCHEDULER), attribute);
    return error == 0 ? Double.NaN : error;
  }

  /** Returns the reason for a site's mode. */
  String why(String site) throws JMException {
    ObjectName bean = new ObjectName("dev.tacit:type=Site,name=" + ObjectName.quote(site));
    return String.valueOf(server.getAttribute(bean, "ModeReason"));
  }

  Counters counters() throws JMException {
    return new Counters(
        count("Commits"), count("Aborts"), count("SerialCommits"), count("IrrevocableCommits"));
  }

  private long count(String attribute) throws JMException {
    return ((Number) server.getAttribute(new ObjectName(RUNTIME), attribute)).longValue();
  }
}
