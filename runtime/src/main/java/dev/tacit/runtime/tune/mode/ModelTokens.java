package dev.tacit.runtime.tune.mode;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The words, numbers and signs of a model file, with errors that name their line. */
final class ModelTokens {
  private static final String NUMBER = "\\d++(?:\\.\\d++)?+(?:[eE][-+]?\\d++)?+";
  private static final Pattern IS_NUMBER = Pattern.compile(NUMBER);
  private static final Pattern TOKEN =
      Pattern.compile(
          "#.*+|\\n|" + NUMBER + "(?![\\w.,])|\\d[\\w.,]*+|[A-Za-z][\\w-]*+|<=|[^\\s\\h]");
  private static final int LONGEST_QUOTE = 40;

  private final String source;
  private final Matcher matcher;
  private String next = "";
  private int nextLine = 1;
  private int lastLine = 1;

  ModelTokens(String source, String text) {
    this.source = source;
    this.matcher = TOKEN.matcher(text);
    advance();
  }

  boolean atEnd() {
    return next.isEmpty();
  }

  /** Takes the next token if it is {@code word}, in any letter case. */
  boolean accept(String word) {
    boolean found = next.equalsIgnoreCase(word);
    if (found) {
      advance();
    }
    return found;
  }

  void expect(String word) throws IOException {
    if (!accept(word)) {
      throw expected("'" + word + "'");
    }
  }

  <T> T oneOf(List<T> options, Function<T, String> name) throws IOException {
    for (T option : options) {
      if (accept(name.apply(option))) {
        return option;
      }
    }
    throw expected("one of " + options.stream().map(name).collect(Collectors.joining(", ")));
  }

  double number() throws IOException {
    double sign = accept("-") ? -1 : 1;
    if (!IS_NUMBER.matcher(next).matches() || Double.isInfinite(Double.parseDouble(next))) {
      throw expected("a number such as 12.5");
    }
    double value = sign * Double.parseDouble(next);
    advance();
    return value;
  }

  /** An error about the token that comes next. */
  IOException expected(String what) {
    String found = next.substring(0, Math.min(next.length(), LONGEST_QUOTE));
    advance();
    // A cut through the last word leaves a wrong word, but the cut is the cause.
    return atEnd() && !found.toLowerCase(Locale.ROOT).equals("end")
        ? error("the model is cut off: it stops before its closing 'end'")
        : error("expected " + what + ", found '" + found + "'");
  }

  /** An error about the token that was taken last. */
  IOException error(String cause) {
    return errorAt(lastLine, cause);
  }

  /** An error about the line of the token that comes next. */
  IOException errorAhead(String cause) {
    return errorAt(atEnd() ? lastLine : nextLine, cause);
  }

  private IOException errorAt(int line, String cause) {
    return new IOException(source + ", line " + line + ": " + cause);
  }

  private void advance() {
    if (!atEnd()) {
      lastLine = nextLine;
    }
    next = "";
    while (atEnd() && matcher.find()) {
      String token = matcher.group();
      if (token.equals("\n")) {
        nextLine++;
      } else if (!token.startsWith("#")) {
        next = token;
      }
    }
  }
}
