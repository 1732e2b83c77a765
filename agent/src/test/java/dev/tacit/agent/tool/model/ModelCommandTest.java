package dev.tacit.agent.tool.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.agent.tool.Invocation;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelCommandTest {
  private static final String HTM =
      "htm --threads 8 --budget 2 --length 10 --granules 2048 --write-prob 1";

  @Test
  void htmPrintsItsThreeResults() {
    assertThat(output(HTM))
        .isEqualToIgnoringWhitespace(
            "abortProbability 0.282514 throughput 3.69921 responseTime 2.16263");
    assertThat(output(HTM + " --json").strip())
        .matches(
            "\\{\"abortProbability\":0\\.2825\\d*,\"throughput\":3\\.699\\d*,\"responseTime\":2\\.162\\d*}");
  }

  @Test
  void everyTimeReachesTheModel() {
    // The second of two writes overflows a cache of one line: begin + time, then the lock's turn.
    String overflowing =
        "htm --threads 1 --budget 1 --length 2 --granules 2 --write-prob 1 --sets 1 --ways 1";
    String times =
        " --time 1 --begin 2 --commit 4 --lock-acquire 8 --lock-release 16 --gap 22 --tx-prob 0.5";
    assertThat(output(overflowing + times))
        .isEqualToIgnoringWhitespace("abortProbability 1.0 throughput 0.04 responseTime 28.0");
    assertThat(output(overflowing.replace("--ways 1", "--ways 2") + times))
        .containsIgnoringWhitespaces("responseTime 7.0");
  }

  @Test
  void capacityGivesTheProbabilityOnlyWhenAsked() {
    assertThat(output("capacity --write-prob 1 --json"))
        .isEqualToIgnoringNewLines("{\"median\":228}");
    assertThat(output("capacity --write-prob 0.5 --accesses 250 --json"))
        .startsWith("{\"median\":255,\"probability\":0.46277");
    assertThat(output("capacity --write-prob 0 --json"))
        .isEqualToIgnoringNewLines("{\"median\":null}");
  }

  @Test
  void capacityCanBeExact() {
    assertThat(output("capacity --write-prob 0.5 --exact"))
        .isEqualToIgnoringWhitespace("median 248");
    assertThat(refusal("capacity --write-prob 0.5 --exact --sets 1024")).contains("too large");
  }

  @Test
  void listsSweepToCsv() throws IOException {
    String csv = output(HTM.replace("--threads 8 --budget 2", "--threads 2,8 --budget 1..2"));
    List<CSVRecord> rows =
        CSVFormat.DEFAULT.builder().setHeader().get().parse(new StringReader(csv)).getRecords();
    assertThat(rows)
        .extracting(row -> row.get("threads") + "/" + row.get("budget"))
        .containsExactly("2/1", "2/2", "8/1", "8/2");
    assertThat(rows.get(3).get("throughput")).startsWith("3.699");
  }

  @Test
  void aSweepInJsonIsAnArray() {
    assertThat(output("capacity --write-prob 0.5,1 --json"))
        .isEqualToIgnoringWhitespace(
            """
            [{"writeProb":0.5,"sets":64,"ways":8,"reserved":0,"median":255},
             {"writeProb":1.0,"sets":64,"ways":8,"reserved":0,"median":228}]
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
          --threads 0
          --threads 2.5
          --threads 99999999999
          --threads 2,0
          --threads 2,,4
          --threads 8..2
          --threads 1..99999999
          --budget -1
          --length 0
          --granules 9
          --write-prob 1.5
          --write-prob NaN
          --write-prob 0,5
          --time 0
          --time 1e999
          --begin -0.1
          --commit 1d
          --gap Infinity
          --tx-prob 0
          --lock-acquire -1
          --lock-release x
          --sets 0
          --ways 1000
          --reserved 512
          """)
  void refusesABadNumberByName(String option, String value) {
    String others = HTM.replaceAll(" " + option + " \\S+", "");
    assertThat(refusal(others + " " + option + " " + value)).contains(option);
  }

  @Test
  void refusesWhatIsMissingOrTooLarge() {
    assertThat(refusal("capacity")).contains("--write-prob");
    assertThat(refusal("capacity --write-prob 1 --accesses 1,-1")).contains("--accesses");
    assertThat(refusal("capacity --write-prob 1 --sets 1..200 --ways 1..80"))
        .contains("10000 points");
    assertThat(refusal(HTM.replace("--threads 8", "--threads 2,200"))).contains("1373701 states");
  }

  @Test
  void eachModelHasHelp() {
    assertThat(output("--help")).contains("htm", "capacity");
    assertThat(output("htm --help")).contains("--tx-prob", "CSV");
    assertThat(output("capacity --help")).contains("--accesses", "default: 64");
  }

  private static String output(String arguments) {
    Invocation run = Invocation.of(("model " + arguments).split(" "));
    assertThat(run.err()).isEmpty();
    assertThat(run.status()).isZero();
    return run.out();
  }

  private static String refusal(String arguments) {
    Invocation run = Invocation.of(("model " + arguments).split(" "));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).doesNotContain("Exception");
    return run.err();
  }
}
