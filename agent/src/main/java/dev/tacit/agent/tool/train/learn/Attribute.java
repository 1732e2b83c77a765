package dev.tacit.agent.tool.train.learn;

import java.util.List;

/**
 * A column that a tree may test.
 *
 * @param categories the values of a column of words; empty for a column of numbers
 */
record Attribute(String name, List<String> categories) {
  boolean isNumeric() {
    return categories.isEmpty();
  }
}
