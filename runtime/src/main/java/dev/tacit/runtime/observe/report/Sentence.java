package dev.tacit.runtime.observe.report;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Words with names from the code among them.
 *
 * @param template has a {@code {}} for each name, and holds nothing of the application's
 */
public record Sentence(String template, List<String> names) {
  static Sentence of(String template, String... names) {
    return new Sentence(template, List.of(names));
  }

  /** With each name in backquotes. */
  public String asText() {
    return join(words -> words, name -> "`" + Names.printable(name) + "`");
  }

  String asHtml() {
    return join(Names::inHtml, name -> "<code>" + Names.inHtml(name) + "</code>");
  }

  private String join(UnaryOperator<String> showWords, UnaryOperator<String> showName) {
    String[] words = template.split("\\{}", -1);
    StringBuilder text = new StringBuilder(showWords.apply(words[0]));
    for (int i = 1; i < words.length; i++) {
      text.append(showName.apply(names.get(i - 1))).append(showWords.apply(words[i]));
    }
    return text.toString();
  }
}
