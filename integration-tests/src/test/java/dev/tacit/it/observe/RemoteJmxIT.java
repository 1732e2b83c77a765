package dev.tacit.it.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import javax.management.Attribute;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanFeatureInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.openmbean.OpenType;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The beans, as a console sees them through the JDK's remote connector. */
@Execution(ExecutionMode.SAME_THREAD)
@ParameterizedClass
@EnumSource(Jdk.class)
class RemoteJmxIT {
  private static final String RUNTIME = "dev.tacit:type=Runtime";
  private static final String PLUGIN = Plugin.class.getName() + ".run";

  private static RunningStore app;
  private static JMXConnector connector;
  private static MBeanServerConnection server;

  @Parameter Jdk jdk;

  @BeforeParameterizedClassInvocation
  static void start(Jdk jdk) throws IOException {
    int port = RunningStore.freePort();
    app =
        new RunningStore(
            Jvm.withAgent(jdk, RunningStore.SPECULATING)
                .flags(
                    "-Djava.rmi.server.hostname=127.0.0.1",
                    "-Dcom.sun.management.jmxremote.host=127.0.0.1",
                    "-Dcom.sun.management.jmxremote.port=" + port,
                    "-Dcom.sun.management.jmxremote.authenticate=false",
                    "-Dcom.sun.management.jmxremote.ssl=false"));
    connector =
        JMXConnectorFactory.connect(
            new JMXServiceURL("service:jmx:rmi:///jndi/rmi://127.0.0.1:" + port + "/jmxrmi"));
    server = connector.getMBeanServerConnection();
  }

  @AfterParameterizedClassInvocation
  static void stop() throws IOException {
    try (RunningStore ending = app) {
      connector.close();
      assertThat(ending.exit().err()).isEmpty();
    }
  }

  @BeforeEach
  void reset() throws Exception {
    server.invoke(new ObjectName(RUNTIME), "reset", null, null);
  }

  @Test
  void everyBeanIsDescribedAndHasOpenTypesOnly() throws Exception {
    app.run("quick", 1).run("executor", 1);
    Set<ObjectName> names = server.queryNames(new ObjectName("dev.tacit:*"), null);
    assertThat(names)
        .extracting(name -> name.getKeyProperty("type"))
        .contains("Runtime", "Site", "Scheduler", "Executor");
    for (ObjectName name : names) {
      MBeanInfo info = server.getMBeanInfo(name);
      assertThat(info.getDescription()).as("%s", name).doesNotContain("MBean");
      List<MBeanFeatureInfo> features = new ArrayList<>(List.of(info.getAttributes()));
      features.addAll(List.of(info.getOperations()));
      for (MBeanFeatureInfo feature : features) {
        assertThat(feature.getDescription())
            .as("%s of %s", feature.getName(), name)
            .contains(" ")
            .doesNotContain("exposed for management");
      }
      for (MBeanAttributeInfo attribute : info.getAttributes()) {
        OpenType<?> type = (OpenType<?>) attribute.getDescriptor().getFieldValue("openType");
        assertThat(type.isValue(server.getAttribute(name, attribute.getName())))
            .as("%s of %s", attribute.getName(), name)
            .isTrue();
      }
    }
  }

  @Test
  void theManualNamesEveryAttribute() throws Exception {
    app.run("quick", 1).run("executor", 1);
    String manual = Files.readString(Jvm.ROOT.resolve("docs/using/metrics.md"));
    for (ObjectName name : server.queryNames(new ObjectName("dev.tacit:*"), null)) {
      for (MBeanAttributeInfo attribute : server.getMBeanInfo(name).getAttributes()) {
        assertThat(manual.contains("`" + attribute.getName() + "`"))
            .as(attribute.getName())
            .isTrue();
      }
    }
  }

  @Test
  void countersAreExactAndAResetOfOneSiteLeavesTheRest() throws Exception {
    app.run("quick", 7).run("fail", 3).run("print", 2);
    assertThat(ofStore("quick", "Commits")).isEqualTo(7L);
    assertThat(ofStore("fail", "Rollbacks")).isEqualTo(3L);
    assertThat(ofStore("print", "IrrevocableCommits")).isEqualTo(2L);
    assertThat(read(RUNTIME, "Commits")).isEqualTo(9L);

    server.invoke(new ObjectName(site(Store.NAME + ".quick")), "reset", null, null);
    assertThat(ofStore("quick", "Commits")).isEqualTo(0L);
    assertThat(ofStore("quick", "LatencySamples")).isEqualTo(0L);
    assertThat(ofStore("quick", "LatencyMaxNanos")).isEqualTo(0L);
    app.run("quick", 4);
    assertThat(ofStore("quick", "Commits")).isEqualTo(4L);
    assertThat(ofStore("fail", "Rollbacks")).isEqualTo(3L);
    assertThat(read(RUNTIME, "Commits")).isEqualTo(13L);

    reset();
    assertThat(ofStore("fail", "Rollbacks")).isEqualTo(0L);
    assertThat(read(RUNTIME, "Commits")).isEqualTo(0L);
  }

  @Test
  void aSiteThatHasRunOnceHasLatencies() throws Exception {
    app.run("slow", 1);
    long sleep = TimeUnit.MILLISECONDS.toNanos(Store.SLOW_MILLIS);
    assertThat(ofStore("slow", "LatencySamples")).isEqualTo(1L);
    for (String figure : List.of("LatencyP50", "LatencyP999", "LatencyMax", "RecentLatencyP99")) {
      assertThat((Long) ofStore("slow", figure + "Nanos")).isGreaterThanOrEqualTo(sleep);
    }
  }

  @Test
  void aSiteShowsItsModeSizesAndCause() throws Exception {
    app.run("print", 1)
        .repeatUntil("quick", 5, () -> !ofStore("quick", "LatencySamples").equals(0L));
    assertThat(ofStore("quick", "Mode")).isEqualTo("STM");
    assertThat((String) ofStore("quick", "ModeReason")).contains("option");
    assertThat((Double) ofStore("quick", "MeanReadSetSize")).isBetween(2.0, 3.0);
    assertThat(ofStore("quick", "MeanWriteSetSize")).isEqualTo(2.0);
    assertThat(ofStore("quick", "IrrevocableCause")).isEqualTo("");
    assertThat((String) ofStore("print", "IrrevocableCause"))
        .contains("java.io.PrintStream.println", "Store.print(Store.java:");
  }

  @Test
  void conflictsNameTheFieldAndTheLineThatReachedACollection() throws Exception {
    app.repeatUntil(
        "conflict",
        3,
        () -> topConflict("overMap").contains(" at ") && !topConflict("overField").isEmpty());
    assertThat(topConflict("overField")).startsWith(Store.NAME + ".total");
    assertThat(topConflict("overMap"))
        .startsWith("java.util.HashMap$Node.value at " + Store.NAME + ".overMap(Store.java:");
    reset();
    assertThat(topConflict("overMap")).isEmpty();
  }

  @Test
  void overloadsAndOddNamesHaveBeansOfTheirOwn() throws Exception {
    app.run("addItem", 2).run("addNumber", 3).run("odd", 4);
    assertThat(ofStore("add(String, long[])", "Commits")).isEqualTo(2L);
    assertThat(ofStore("add(int)", "Commits")).isEqualTo(3L);
    assertThat(read(site(Store.ODD_NAME), "Commits")).isEqualTo(4L);
  }

  @Test
  void equalNamesInTwoLoadersHaveBeansThatGoWithTheirLoaders() throws Exception {
    app.run("load", 1).run("runLastPlugin", 2).run("load", 1).run("runLastPlugin", 5);
    assertThat(read(site(PLUGIN), "Commits")).isEqualTo(2L);
    assertThat(read(site(PLUGIN + "#2"), "Commits")).isEqualTo(5L);

    ObjectName plugins = new ObjectName("dev.tacit:type=Site,name=\"" + PLUGIN + "*\"");
    app.repeatUntil("unload", 1, () -> server.queryNames(plugins, null).isEmpty());
    assertThat(read(RUNTIME, "Commits")).isEqualTo(7 + (Long) ofStore("quick", "Commits"));
    app.run("load", 1).run("runLastPlugin", 1);
    assertThat(read(site(PLUGIN), "Commits")).isEqualTo(1L);
  }

  @Test
  void thePolicyCanBeSetButNotToNonsense() throws Exception {
    ObjectName scheduler = new ObjectName("dev.tacit:type=Scheduler");
    server.setAttribute(scheduler, new Attribute("Policy", "fixed:3"));
    assertThatThrownBy(() -> server.setAttribute(scheduler, new Attribute("Policy", "fastest")))
        .hasRootCauseInstanceOf(IllegalArgumentException.class);
    assertThat(server.getAttribute(scheduler, "Limit")).isEqualTo(3);
  }

  private static String topConflict(String method) throws Exception {
    String[] conflicts = (String[]) ofStore(method, "TopConflicts");
    return conflicts.length == 0 ? "" : conflicts[0];
  }

  private static Object ofStore(String method, String attribute) throws Exception {
    return read(site(Store.NAME + "." + method), attribute);
  }

  private static String site(String name) {
    return "dev.tacit:type=Site,name=" + ObjectName.quote(name);
  }

  private static Object read(String bean, String attribute) throws Exception {
    return server.getAttribute(new ObjectName(bean), attribute);
  }
}
