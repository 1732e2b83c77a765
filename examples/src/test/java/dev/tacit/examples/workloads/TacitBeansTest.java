package dev.tacit.examples.workloads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.examples.workloads.harness.Guard;
import dev.tacit.examples.workloads.harness.Setup;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerFactory;
import javax.management.ObjectName;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TacitBeansTest {
  /** The attributes of Tacit's two beans that the command uses. */
  public interface StandInMXBean {
    long getCommits();

    long getAborts();

    long getSerialCommits();

    long getIrrevocableCommits();

    String getPolicy();

    void setPolicy(String policy);
  }

  private static final class StandIn implements StandInMXBean {
    long unit = 5;
    String policy = "mcats";

    @Override
    public long getCommits() {
      return 8 * unit;
    }

    @Override
    public long getAborts() {
      return 2 * unit;
    }

    @Override
    public long getSerialCommits() {
      return 4 * unit;
    }

    @Override
    public long getIrrevocableCommits() {
      return unit;
    }

    @Override
    public String getPolicy() {
      return policy;
    }

    @Override
    public void setPolicy(String wanted) {
      if (!wanted.startsWith("fixed:") && !wanted.equals("mcats")) {
        throw new IllegalArgumentException("no such policy");
      }
      policy = wanted;
    }
  }

  private final MBeanServer server = MBeanServerFactory.newMBeanServer();
  private final TacitBeans beans = new TacitBeans(server);
  private final StandIn runtime = new StandIn();
  private final StandIn scheduler = new StandIn();

  @BeforeEach
  void register() throws JMException {
    server.registerMBean(runtime, new ObjectName("dev.tacit:type=Runtime"));
    server.registerMBean(scheduler, new ObjectName("dev.tacit:type=Scheduler"));
  }

  @Test
  void reportsRatesOfTheTimedPartOnly() throws JMException {
    Counters before = beans.counters();
    runtime.unit += 10;
    Trial trial = new Trial(Benchmark.YADA, 2, Scheduler.DEFAULT);
    Counters counted = beans.counters().since(before);
    Result result = new Result(trial, new Setup(3, 1, Guard.ATOMIC), 2, 4, counted, 0.08, 0.11, 30);
    assertThat(Format.csvLine(result.row()))
        .isEqualTo("yada,2,default,1.0,3,2.0000,4.00,80,0.2000,0.5000,0.1250,0.080,30.0,0.110");
  }

  @Test
  void defaultIsThePolicyThatItFound() throws JMException {
    beans.use(Scheduler.DEFAULT);
    assertThat(scheduler.policy).isEqualTo("mcats");
    beans.use(Scheduler.parse("Fixed:3"));
    assertThat(scheduler.policy).isEqualTo("fixed:3");
    beans.use(Scheduler.DEFAULT);
    assertThat(scheduler.policy).isEqualTo("mcats");
  }

  @Test
  void explainsARefusedPolicy() {
    assertThatThrownBy(() -> beans.use(new Scheduler("mcat")))
        .isInstanceOf(UsageException.class)
        .hasMessage("scheduler 'mcat' is refused: no such policy");
  }
}
