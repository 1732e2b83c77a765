package dev.tacit.it.apps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.CoverageBuilder;
import org.jacoco.core.analysis.IMethodCoverage;
import org.jacoco.core.tools.ExecFileLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mockito.Mockito;

class OtherAgentsIT {
  @ParameterizedTest
  @CsvSource({
    "V17, jacoco tacit mockito, mode=auto",
    "V21, mockito tacit jacoco, 'mode=stm,scheduler=none'",
    "V25, tacit jacoco mockito, 'mode=stm,scheduler=none'",
    "V25, mockito jacoco tacit, mode=auto"
  })
  void coverageAndMocksWorkInAnyOrder(Jdk jdk, String order, String mode, @TempDir Path folder)
      throws IOException {
    Path data = folder.resolve("jacoco.exec");
    Jvm jvm = Jvm.withoutAgent(jdk);
    for (String agent : order.split(" ")) {
      switch (agent) {
        case "tacit" -> jvm.agent(mode);
        case "mockito" -> jvm.flags("-javaagent:" + Apps.jarOf(Mockito.class));
        default -> jvm.flags("-javaagent:" + Apps.JACOCO + "=includes=dev.*,destfile=" + data);
      }
    }
    jvm.check(MockitoChecks.class.getName());

    Map<String, Double> covered = coverageOf(MockitoChecks.Teller.class, data);
    assertThat(covered).containsEntry("serve", 1.0).containsEntry("neverCalled", 0.0);
  }

  /** Mockito's default, which nothing on the command line gives away. */
  @Test
  void mockitoMayAttachItself() {
    Jvm.withoutAgent(Jdk.V17).agent("").check(MockitoChecks.class.getName());
  }

  private static Map<String, Double> coverageOf(Class<?> type, Path data) throws IOException {
    ExecFileLoader loader = new ExecFileLoader();
    loader.load(data.toFile());
    CoverageBuilder coverage = new CoverageBuilder();
    new Analyzer(loader.getExecutionDataStore(), coverage)
        .analyzeAll(Apps.jarOf(type).resolve(type.getName().replace('.', '/') + ".class").toFile());
    return coverage.getClasses().iterator().next().getMethods().stream()
        .collect(
            Collectors.toMap(
                IMethodCoverage::getName,
                method -> method.getInstructionCounter().getCoveredRatio()));
  }
}
