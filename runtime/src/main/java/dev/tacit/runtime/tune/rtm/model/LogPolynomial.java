package dev.tacit.runtime.tune.rtm.model;

/**
 * Polynomials with positive coefficients, each held as its logarithm because they leave the range
 * of a double. No step subtracts, so tiny coefficients keep their precision.
 */
final class LogPolynomial {
  /** A term this far below the largest cannot change a sum of doubles. */
  private static final double NEGLIGIBLE = -50;

  private LogPolynomial() {}

  /** The series of e^x, up to the given degree. */
  static double[] exponential(int degree) {
    double[] series = new double[degree + 1];
    for (int k = 1; k <= degree; k++) {
      series[k] = series[k - 1] - Math.log(k);
    }
    return series;
  }

  /** Drops terms above {@code maxDegree}. */
  static double[] power(double[] base, int exponent, int maxDegree) {
    if (exponent == 0) {
      return new double[] {0};
    }
    double[] half = power(base, exponent / 2, maxDegree);
    double[] square = multiply(half, half, maxDegree);
    return exponent % 2 == 0 ? square : multiply(square, base, maxDegree);
  }

  /** Drops terms above {@code maxDegree}. */
  static double[] multiply(double[] a, double[] b, int maxDegree) {
    double[] product = new double[Math.min(a.length + b.length - 1, maxDegree + 1)];
    for (int n = 0; n < product.length; n++) {
      product[n] = coefficient(a, b, n);
    }
    return product;
  }

  private static double coefficient(double[] a, double[] b, int n) {
    int first = Math.max(0, n - b.length + 1);
    int last = Math.min(n, a.length - 1);
    double largest = Double.NEGATIVE_INFINITY;
    for (int k = first; k <= last; k++) {
      largest = Math.max(largest, a[k] + b[n - k]);
    }
    double sum = 0;
    for (int k = first; k <= last; k++) {
      double term = a[k] + b[n - k] - largest;
      if (term > NEGLIGIBLE) {
        sum += Math.exp(term);
      }
    }
    return largest + Math.log(sum);
  }
}
