package dev.tacit.runtime.tune.measure;

import java.util.function.ToDoubleFunction;

/** A site's mean value of each {@link Feature}. One that was not measured is 0. */
public record Features(
    double threads,
    double size,
    double readSet,
    double writeSet,
    double distance,
    double nextSize,
    double nextReadSet,
    double nextWriteSet,
    double loopSize) {

  /** Turns a time into bytecodes where none can be counted: about what compiled code executes. */
  public static final double BYTECODES_PER_NANO = 4;

  /** The features of a transaction with no loop around it and no known successor. */
  public static Features of(double threads, double size, double readSet, double writeSet) {
    return new Features(threads, size, readSet, writeSet, 0, 0, 0, 0, 0);
  }

  /** Asks {@code values} for each feature. */
  public static Features from(ToDoubleFunction<Feature> values) {
    return new Features(
        values.applyAsDouble(Feature.THREADS),
        values.applyAsDouble(Feature.SIZE),
        values.applyAsDouble(Feature.READ_SET),
        values.applyAsDouble(Feature.WRITE_SET),
        values.applyAsDouble(Feature.DISTANCE),
        values.applyAsDouble(Feature.NEXT_SIZE),
        values.applyAsDouble(Feature.NEXT_READ_SET),
        values.applyAsDouble(Feature.NEXT_WRITE_SET),
        values.applyAsDouble(Feature.LOOP_SIZE));
  }

  public double get(Feature feature) {
    return switch (feature) {
      case THREADS -> threads;
      case SIZE -> size;
      case READ_SET -> readSet;
      case WRITE_SET -> writeSet;
      case DISTANCE -> distance;
      case NEXT_SIZE -> nextSize;
      case NEXT_READ_SET -> nextReadSet;
      case NEXT_WRITE_SET -> nextWriteSet;
      case LOOP_SIZE -> loopSize;
    };
  }

  /** Returns a copy in which one feature differs. */
  public Features with(Feature changed, double value) {
    return from(feature -> feature == changed ? value : get(feature));
  }
}
