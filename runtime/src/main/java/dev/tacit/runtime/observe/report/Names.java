package dev.tacit.runtime.observe.report;

import java.util.Locale;
import java.util.regex.Pattern;

/** Names that come from the application, made fit to show. */
public final class Names {
  /** Lower-case words with dots, before a class's name. */
  private static final Pattern PACKAGE =
      Pattern.compile("(?<![\\w$.])(?:[a-z][a-z0-9_]*+\\.)++(?=[A-Z])");

  private Names() {}

  public static String withoutPackages(String text) {
    return PACKAGE.matcher(text).replaceAll("");
  }

  /** Spells out each character that would steer a terminal, or turn the text around it. */
  public static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    for (int character : text.codePoints().toArray()) {
      switch (Character.getType(character)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.SURROGATE,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            shown.append(String.format(Locale.ROOT, "\\u%04x", character));
        default -> shown.appendCodePoint(character);
      }
    }
    return shown.toString();
  }

  /** The text for the inside of an HTML element, or of a quoted attribute. */
  static String inHtml(String text) {
    return printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
