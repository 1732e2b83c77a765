package dev.tacit.agent.tool.train.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.mode.LinearModel;
import dev.tacit.runtime.tune.mode.ModelFile;
import dev.tacit.runtime.tune.mode.SizeModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The profiles here are made up, each from a rule that training must find again. */
class ProfileTrainerTest {
  @TempDir Path dir;
  private final Random random = new Random(1);

  private Path profile(String name, List<ProfileRow> rows) throws IOException {
    ProfileWriter.write(dir.resolve(name), rows);
    return dir.resolve(name);
  }

  private Features randomFeatures() {
    return Features.from(feature -> 1 + random.nextInt(100)).with(Feature.THREADS, 2);
  }

  /** HTM wins on small read sets, and SERIAL on small sizes. */
  private List<ProfileRow> modeRows(int sites) {
    List<ProfileRow> rows = new ArrayList<>();
    for (int i = 0; i < sites; i++) {
      Features f = randomFeatures();
      rows.add(new ProfileRow("s" + i, Mode.STM, f, 100, 50, 0));
      rows.add(new ProfileRow("s" + i, Mode.HTM, f, 100, f.readSet() <= 30 ? 20 : 90, 0));
      rows.add(new ProfileRow("s" + i, Mode.SERIAL, f, 100, f.size() <= 60 ? 20 : 90, 0));
    }
    return rows;
  }

  private Training trainSizes(Stream<Features> sites, ToDoubleFunction<Features> best)
      throws IOException {
    List<ProfileRow> rows = new ArrayList<>();
    sites.forEach(
        f -> rows.add(new ProfileRow("s" + rows.size(), Mode.STM, f, 9, 5, best.applyAsDouble(f))));
    return ProfileTrainer.train(List.of(profile("p.csv", rows)));
  }

  @Test
  void learnsBothTreesFromWhichModeWasFaster() throws IOException {
    Training training = ProfileTrainer.train(List.of(profile("p.csv", modeRows(60))));
    assertThat(training.trees().get("hardware").rootFeature()).isEqualTo("read_set");
    assertThat(training.trees().get("software").rootFeature()).isEqualTo("size");
    assertThat(training.trees().values()).allMatch(t -> t.accuracy() > 0.9 && t.leaves() == 2);
    Features small = Features.of(2, 10, 10, 10);
    Features large = Features.of(2, 90, 90, 10);
    assertThat(training.model().chooseMode(small, true).choice()).isEqualTo(Mode.HTM);
    assertThat(training.model().chooseMode(large, true).choice()).isEqualTo(Mode.STM);
    assertThat(training.model().chooseMode(small, false).choice()).isEqualTo(Mode.SERIAL);
    assertThat(training.model().chooseMode(large, false).choice()).isEqualTo(Mode.STM);
  }

  @Test
  void theOrderOfRowsAndFilesDoesNotMatter() throws IOException {
    List<ProfileRow> rows = modeRows(30);
    rows.addAll(modeRows(30));
    Training whole = ProfileTrainer.train(List.of(profile("all.csv", rows)));
    Collections.shuffle(rows, random);
    Path first = profile("a.csv", rows.subList(0, 70));
    Path second = profile("b.csv", rows.subList(70, rows.size()));
    assertThat(ProfileTrainer.train(List.of(second, first))).isEqualTo(whole);
  }

  @Test
  void repeatedRunsCountByTheirCommits() throws IOException {
    List<ProfileRow> rows = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      rows.add(new ProfileRow("s" + i, Mode.STM, Features.of(2, 1, 1, 1), 100, 50, 0));
      rows.add(new ProfileRow("s" + i, Mode.SERIAL, Features.of(2, 1, 1, 1), 1000, 40, 0));
      rows.add(new ProfileRow("s" + i, Mode.SERIAL, Features.of(2, 1, 1, 1), 1, 900, 0));
    }
    Training training = ProfileTrainer.train(List.of(profile("p.csv", rows)));
    assertThat(training.trees().get("software").text()).isEqualTo("always: SERIAL (4)\n");
    assertThat(training.model().hardware()).isNull();
    assertThat(training.warnings()).isEmpty();
  }

  @Test
  void leastSquaresFindsTheCoefficients() throws IOException {
    Training training =
        trainSizes(
            Stream.generate(this::randomFeatures).limit(20),
            f -> 500 + 3 * f.size() - 2 * f.writeSet());
    LinearModel line = training.model().sizes().get(0).first();
    assertThat(line.intercept()).isCloseTo(500, within(1e-6));
    assertThat(line.weights().get(Feature.SIZE)).isCloseTo(3, within(1e-6));
    assertThat(line.weights().get(Feature.WRITE_SET)).isCloseTo(-2, within(1e-6));
    assertThat(line.weights().get(Feature.DISTANCE)).isCloseTo(0, within(1e-6));
    ModelFile.save(training.model(), dir.resolve("m"));
    assertThat(ModelFile.load(dir.resolve("m")).sizes()).containsAll(training.model().sizes());
  }

  @Test
  void aTreeSeparatesTwoLines() throws IOException {
    ToDoubleFunction<Features> best = f -> (f.loopSize() == 50 ? 9000 : 1000) + 4 * f.size();
    Training training =
        trainSizes(
            IntStream.range(0, 60)
                .mapToObj(i -> randomFeatures().with(Feature.LOOP_SIZE, i % 3 * 50)),
            best);
    SizeModel model = training.model().sizes().get(0);
    for (int loop : new int[] {0, 50, 100}) {
      Features unseen = randomFeatures().with(Feature.LOOP_SIZE, loop);
      assertThat(model.predict(unseen)).isCloseTo(best.applyAsDouble(unseen), within(0.01));
    }
    assertThat(training.sizes().get(0).medianError()).isLessThan(0.001);
  }

  @Test
  void aCollinearFeatureIsNamedAndLeftOut() throws IOException {
    Training training =
        trainSizes(
            Stream.generate(this::randomFeatures)
                .limit(20)
                .map(
                    f ->
                        f.with(Feature.NEXT_SIZE, f.size() + 2 * f.writeSet())
                            .with(Feature.DISTANCE, 7)),
            f -> 100 + f.nextSize());
    assertThat(training.warnings())
        .containsExactly(
            dir.resolve("p.csv")
                + ", line 2: next_size is collinear with size and write_set, so the size model"
                + " for STM at 2 threads leaves it out");
    LinearModel line = training.model().sizes().get(0).first();
    assertThat(line.weights()).doesNotContainKeys(Feature.NEXT_SIZE, Feature.DISTANCE);
    assertThat(line.weights().get(Feature.WRITE_SET)).isCloseTo(2, within(1e-6));
  }

  @Test
  void tooFewRowsSayWhatIsNeeded() throws IOException {
    Path file = profile("p.csv", modeRows(3));
    assertThatIOException()
        .isThrownBy(() -> ProfileTrainer.train(List.of(file)))
        .withMessageStartingWith(file + ", line 10: too few rows: the hardware tree needs 4 pairs")
        .withMessageEndingWith("has 3 from 3");
  }
}
