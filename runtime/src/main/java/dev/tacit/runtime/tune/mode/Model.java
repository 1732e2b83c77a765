package dev.tacit.runtime.tune.mode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.measure.Features;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that training produces. Any part may be absent; the default's then stands in.
 *
 * @param hardware picks HTM or STM
 * @param software picks STM, SERIAL or OPTIMISTIC on a host without RTM
 * @param sizes at most one for each mode and thread count
 */
public record Model(
    @Nullable DecisionTree<Mode> hardware,
    @Nullable DecisionTree<Mode> software,
    List<SizeModel> sizes) {

  public static final List<Mode> HARDWARE_MODES = List.of(Mode.STM, Mode.HTM);
  public static final List<Mode> SOFTWARE_MODES = List.of(Mode.STM, Mode.SERIAL, Mode.OPTIMISTIC);

  public Model {
    sizes = List.copyOf(sizes);
  }

  /** The model that ships with Tacit. */
  public static Model standard() {
    return Standard.model();
  }

  /** Returns this model, with each part that it lacks taken from {@code fallback}. */
  public Model orElse(Model fallback) {
    List<SizeModel> merged = new ArrayList<>(sizes);
    fallback.sizes.stream()
        .filter(spare -> sizes.stream().noneMatch(spare::hasSameScope))
        .forEach(merged::add);
    return new Model(
        hardware != null ? hardware : fallback.hardware,
        software != null ? software : fallback.software,
        merged);
  }

  /** Picks a mode that this host can run. */
  public Decision<Mode> chooseMode(Features features, boolean htmAvailable) {
    Model whole = orElse(standard());
    Decision<Mode> first = Objects.requireNonNull(whole.hardware).decide(features);
    if (htmAvailable) {
      return first;
    }
    Decision<Mode> second = Objects.requireNonNull(whole.software).decide(features);
    return new Decision<>(second.choice(), first.reason() + "; no RTM here, so " + second.reason());
  }

  /** Parses at the first use. An initialiser would fail for good if the heap were full then. */
  private static final class Standard {
    private static @Nullable Model model;

    /** The paper's parts, and the tree that {@code examples/train-default} writes. */
    static synchronized Model model() {
      if (model == null) {
        model = load("default.model").orElse(load("software.model"));
      }
      return model;
    }

    private static Model load(String resource) {
      try (InputStream in =
          Objects.requireNonNull(Model.class.getResourceAsStream(resource), resource)) {
        return ModelParser.parse(resource, new String(in.readAllBytes(), UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
