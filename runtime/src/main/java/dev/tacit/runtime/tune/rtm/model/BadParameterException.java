package dev.tacit.runtime.tune.rtm.model;

/** A number that the model cannot take. The message starts with the parameter's name. */
public final class BadParameterException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  BadParameterException(String parameter, String expected, Number value) {
    super(parameter + " must be " + expected + ", not " + value);
  }
}
