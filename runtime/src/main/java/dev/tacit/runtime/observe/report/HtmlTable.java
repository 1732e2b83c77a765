package dev.tacit.runtime.observe.report;

import java.util.Locale;

/** A table whose cells stay text, whatever they hold. */
final class HtmlTable {
  private final StringBuilder head = new StringBuilder();
  private final StringBuilder body = new StringBuilder();

  HtmlTable textColumns(String... titles) {
    return columns("<th>", titles);
  }

  HtmlTable numberColumns(String... titles) {
    return columns("<th class=\"number\">", titles);
  }

  /** Starts a row with a name from the code. */
  HtmlTable row(String name) {
    body.append("\n<tr>");
    return code(name);
  }

  HtmlTable code(String name) {
    body.append("<td><code>").append(Names.inHtml(name)).append("</code>");
    return this;
  }

  HtmlTable text(String text) {
    body.append("<td>").append(Names.inHtml(text));
    return this;
  }

  HtmlTable numbers(String... numbers) {
    for (String number : numbers) {
      body.append("<td class=\"number\">").append(Names.inHtml(number));
    }
    return this;
  }

  /** A cell with a bar between two shares of its width. */
  HtmlTable bar(double from, double to) {
    body.append(
        String.format(
            Locale.ROOT,
            "<td class=\"bar\"><i style=\"margin-left:%.1f%%;width:%.1f%%\"></i>",
            100 * from,
            100 * (to - from)));
    return this;
  }

  /** The table; without rows, a paragraph that says {@code otherwise}. */
  String asHtml(String otherwise) {
    return body.isEmpty()
        ? "<p class=\"none\">" + otherwise + "</p>\n"
        : "<div class=\"table\"><table><thead><tr>" + head + "<tbody>" + body + "</table></div>\n";
  }

  private HtmlTable columns(String tag, String... titles) {
    for (String title : titles) {
      head.append(tag).append(title);
    }
    return this;
  }
}
