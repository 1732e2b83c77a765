package dev.tacit.agent.tool.train;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.agent.tool.Invocation;
import dev.tacit.agent.tool.train.learn.ProfileRow;
import dev.tacit.agent.tool.train.learn.ProfileWriter;
import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.mode.Model;
import dev.tacit.runtime.tune.mode.ModelFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class TrainCommandTest {
  private Path profile;
  private Path model;

  @BeforeEach
  void writeProfile(@TempDir Path dir) throws IOException {
    profile = dir.resolve("p.csv");
    model = dir.resolve("m.model");
    List<ProfileRow> rows = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      Features features = Features.of(2, i < 10 ? 100 : 9000, 5, 5);
      rows.add(new ProfileRow("s" + i, Mode.STM, features, 10, 50, i == 0 ? 500 : 0));
      rows.add(new ProfileRow("s" + i, Mode.SERIAL, features, 10, i < 10 ? 20 : 80, 0));
    }
    ProfileWriter.write(profile, rows);
  }

  private static Invocation train(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        new CommandLine(new TrainCommand())
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(Stream.of(args).map(Object::toString).toArray(String[]::new));
    return new Invocation(status, out.toString(), err.toString());
  }

  @Test
  void printsTheTreeAndWritesAModelThatLoads() throws IOException {
    Invocation run = train(profile, "-o", model);
    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("size <= 100: SERIAL (10)", "accuracy 100.0%", "whole sites");
    assertThat(run.err()).contains(profile + ", line 2: too few rows: the size model for STM");
    assertThat(ModelFile.load(model).chooseMode(Features.of(2, 50, 5, 5), false).choice())
        .isEqualTo(Mode.SERIAL);
    assertThat(train(profile, "-o", model, "--json").out())
        .contains("\"software\":{\"accuracy\":1.0,\"rootFeature\":\"size\"");
  }

  @Test
  void testProfilesAreScoredButNotLearnedFrom() throws IOException {
    Path other = profile.resolveSibling("other.csv");
    Features small = Features.of(2, 50, 5, 5);
    List<ProfileRow> rows = new ArrayList<>();
    rows.add(new ProfileRow("right", Mode.STM, small, 10, 90, 0));
    rows.add(new ProfileRow("wrong", Mode.STM, small, 10, 10, 0));
    ProfileWriter.write(other, rows);
    assertThat(train(profile, "-o", model, "--test", other).status()).isEqualTo(1);
    assertThat(model).doesNotExist();

    rows.add(new ProfileRow("right", Mode.SERIAL, small, 10, 10, 0));
    rows.add(new ProfileRow("wrong", Mode.SERIAL, small, 10, 40, 0));
    ProfileWriter.write(other, rows);
    assertThat(train(profile, "-o", model, "--test", other).out())
        .contains(
            "size <= 100: SERIAL (10)",
            "accuracy 50.0%: 1 of 2, from 2 sites",
            "2.00 by the tree, 3.00 always STM, 2.00 always SERIAL");
    assertThat(train(profile, "-o", model, "--test", other, "--json").out())
        .contains("\"test\":{\"software\":{\"accuracy\":0.5,");
    assertThat(train(profile, "-o", other, "--test", other).status()).isEqualTo(2);
  }

  @Test
  void anIgnoredFeatureIsNotAskedAbout() {
    assertThat(train(profile, "-o", model, "--ignore", "SIZE", "--json").out())
        .contains("\"rootFeature\":null");
  }

  @Test
  void theDefaultSoftwareTreeIsWhatTheKernelsProfilesTeach() throws IOException {
    Path profiles = Path.of("../examples/profiles");
    List<Object> arguments = new ArrayList<>(List.of("-o", model));
    arguments.add(profiles.resolve("kernels-stm.csv"));
    arguments.add(profiles.resolve("kernels-serial.csv"));
    arguments.add(profiles.resolve("kernels-optimistic.csv"));
    for (String feature : List.of("distance", "next_size", "next_read_set", "next_write_set")) {
      arguments.add("--ignore=" + feature);
    }
    assertThat(train(arguments.toArray()).out()).contains("software tree");
    assertThat(ModelFile.load(model).software()).isEqualTo(Model.standard().software());
  }

  @Test
  void theFastestOfThreeModesIsLearned() throws IOException {
    List<ProfileRow> rows = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      Features features = Features.of(2, 100 * i, 5, 5);
      rows.add(new ProfileRow("s" + i, Mode.SERIAL, features, 10, i < 4 ? 10 : 20, 0));
      rows.add(new ProfileRow("s" + i, Mode.OPTIMISTIC, features, 10, i / 4 == 1 ? 10 : 20, 0));
      rows.add(new ProfileRow("s" + i, Mode.STM, features, 10, i >= 8 ? 10 : 20, 0));
    }
    ProfileWriter.write(profile, rows);

    assertThat(train(profile, "-o", model, "--test", profile).out())
        .contains("1.00 by the tree, 1.59 always STM, 1.59 always SERIAL, 1.59 always OPTIMISTIC");
    assertThat(ModelFile.load(model).chooseMode(Features.of(2, 550, 5, 5), false).choice())
        .isEqualTo(Mode.OPTIMISTIC);
  }

  @Test
  void filesOfTheFirstReleaseOpenWhole() throws IOException {
    Path stored = Path.of("src/test/resources/format-1");
    List<Object> arguments = new ArrayList<>(List.of("-o", model));
    arguments.add(stored.resolve("kernels-stm.csv"));
    arguments.add(stored.resolve("kernels-serial.csv"));
    for (String feature : List.of("distance", "next_size", "next_read_set", "next_write_set")) {
      arguments.add("--ignore=" + feature);
    }
    assertThat(train(arguments.toArray()).out()).contains("97 of 109");
    assertThat(model).hasSameTextualContentAs(stored.resolve("software.model"));
    assertThat(ModelFile.load(stored.resolve("software.model"))).isEqualTo(ModelFile.load(model));

    Model papers = ModelFile.load(stored.resolve("default.model"));
    assertThat(papers.hardware()).isEqualTo(Model.standard().hardware());
    assertThat(papers.sizes()).isEqualTo(Model.standard().sizes());
  }

  @Test
  void labelGivesAccuracyAndRootFeature() {
    assertThat(train("--label", "size", profile, "--ignore", "nanos_per_commit", "--json").out())
        .startsWith("{\"accuracy\":0.5,\"rootFeature\":null,");
    assertThat(train("--label", "MODE", profile, "--json").out())
        .startsWith("{\"accuracy\":1.0,\"rootFeature\":\"nanos_per_commit\",");
  }

  @Test
  void aFailureLeavesTheOldModel() throws IOException {
    Files.writeString(model, "old");
    Files.writeString(profile, "site,mode\n");
    assertThat(train(profile, "-o", model).status()).isEqualTo(1);
    assertThat(model).hasContent("old");
  }

  @Test
  void badUsageIsRefused() {
    assertThat(
            List.of(
                train(profile),
                train(profile, "-o", profile),
                train(profile, "-o", model, "--ignore", "commits"),
                train(profile, "-o", model, "--label", "mode"),
                train(profile, profile, "--label", "mode")))
        .allMatch(run -> run.status() == 2);
    assertThat(model).doesNotExist();
  }
}
