package dev.tacit.agent.tool.train.learn;

/** One row to learn from. */
final class Example {
  private final double[] values;
  private final int label;
  private final String group;

  /**
   * Creates an example.
   *
   * @param values for each attribute a number, the index of a category, or NaN if unknown
   * @param label the index of its class
   * @param group examples of one group are held out together
   */
  Example(double[] values, int label, String group) {
    this.values = values;
    this.label = label;
    this.group = group;
  }

  double value(int attribute) {
    return values[attribute];
  }

  int label() {
    return label;
  }

  String group() {
    return group;
  }
}
