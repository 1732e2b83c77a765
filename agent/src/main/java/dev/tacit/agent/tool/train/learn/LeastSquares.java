package dev.tacit.agent.tool.train.learn;

import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.mode.LinearModel;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** Fits the best size to the features. A feature that the earlier ones explain is left out. */
final class LeastSquares {
  /** All but the thread count, which has models of its own. */
  private static final List<Feature> INPUTS =
      Stream.of(Feature.values()).filter(feature -> feature != Feature.THREADS).toList();

  /** One more than the unknowns, so that a fit can be wrong. */
  static final int FEWEST_ROWS = INPUTS.size() + 2;

  /** The part of a feature's spread that must be its own. Rounding alone can leave nearly this. */
  private static final double INDEPENDENCE = 1e-3;

  private static final MathContext DIGITS = new MathContext(9);

  private final List<ProfileRow> rows;
  private final List<Feature> kept = new ArrayList<>();

  private LeastSquares(List<ProfileRow> rows) {
    this.rows = rows;
  }

  /** Tells {@code collinear} of each feature that varies but had to be left out. */
  static LinearModel fit(List<ProfileRow> rows, Consumer<String> collinear) {
    LeastSquares fit = new LeastSquares(rows);
    for (Feature feature : INPUTS) {
      fit.consider(feature, collinear);
    }
    RealVector solution = fit.solve(fit.column(ProfileRow::bestSize));
    Map<Feature, Double> weights = new EnumMap<>(Feature.class);
    for (int i = 0; i < fit.kept.size(); i++) {
      weights.put(fit.kept.get(i), shorten(solution.getEntry(i + 1)));
    }
    return new LinearModel(shorten(solution.getEntry(0)), weights);
  }

  private void consider(Feature feature, Consumer<String> collinear) {
    RealVector values = column(feature);
    double spread = spread(values);
    if (values.getMinValue() == values.getMaxValue() || spread < 1e-9 * values.getNorm()) {
      return;
    }
    RealVector weights = solve(values);
    if (design().operate(weights).getDistance(values) > INDEPENDENCE * spread) {
      kept.add(feature);
      return;
    }
    List<String> partners = new ArrayList<>();
    for (int i = 0; i < kept.size(); i++) {
      double part = Math.abs(weights.getEntry(i + 1)) * spread(column(kept.get(i)));
      if (part > 10 * INDEPENDENCE * spread) {
        partners.add(kept.get(i).key());
      }
    }
    collinear.accept(feature.key() + " is collinear with " + String.join(" and ", partners));
  }

  private RealVector solve(RealVector target) {
    return new QRDecomposition(design()).getSolver().solve(target);
  }

  private RealMatrix design() {
    RealMatrix design = MatrixUtils.createRealMatrix(rows.size(), kept.size() + 1);
    design.setColumnVector(0, column(row -> 1));
    for (int i = 0; i < kept.size(); i++) {
      design.setColumnVector(i + 1, column(kept.get(i)));
    }
    return design;
  }

  private RealVector column(Feature feature) {
    return column(row -> row.features().get(feature));
  }

  private RealVector column(ToDoubleFunction<ProfileRow> value) {
    return new ArrayRealVector(rows.stream().mapToDouble(value).toArray(), false);
  }

  /** The distance from the mean, for values that are not negative. */
  private static double spread(RealVector values) {
    return values.mapSubtract(values.getL1Norm() / values.getDimension()).getNorm();
  }

  private static double shorten(double value) {
    return BigDecimal.valueOf(value).round(DIGITS).doubleValue();
  }
}
