package dev.tacit.agent.tool.top;

import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/** Where {@code top} shows its frames: redrawn on a terminal, one after another elsewhere. */
final class Screen {
  private static final String HOME = "\033[H";
  private static final String CLEAR_REST_OF_LINE = "\033[K";
  private static final String CLEAR_BELOW = "\033[J";

  record Size(int rows, int columns) {
    static final Size ENDLESS = new Size(Integer.MAX_VALUE, Integer.MAX_VALUE);
    static final Size USUAL = new Size(24, 80);
  }

  private final PrintWriter out;
  private final boolean redraws;
  private boolean first = true;

  Screen(PrintWriter out, boolean live) {
    this.out = out;
    this.redraws = live && isTerminal() && !"dumb".equals(System.getenv("TERM"));
  }

  void show(Frame frame) throws InterruptedException {
    if (redraws) {
      StringBuilder text = new StringBuilder(HOME);
      for (String line : TopTable.lines(frame, measure())) {
        text.append(CLEAR_REST_OF_LINE).append(line).append(System.lineSeparator());
      }
      out.print(text.append(CLEAR_BELOW));
    } else {
      if (!first) {
        out.println();
      }
      TopTable.lines(frame, Size.ENDLESS).forEach(out::println);
    }
    first = false;
  }

  /** JDK 22 added {@code isTerminal}, and with it consoles that are none. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException before22) {
      return true;
    }
  }

  /** The JDK cannot tell a terminal's size. */
  private static Size measure() throws InterruptedException {
    try {
      Process stty =
          new ProcessBuilder("stty", "size")
              .redirectInput(ProcessBuilder.Redirect.INHERIT)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      String answer = new String(stty.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      String[] numbers = answer.strip().split(" ", -1);
      return stty.waitFor() == 0 && answer.strip().matches("[1-9]\\d{0,4} [1-9]\\d{0,4}")
          ? new Size(Integer.parseInt(numbers[0]), Integer.parseInt(numbers[1]))
          : Size.USUAL;
    } catch (IOException noStty) {
      return Size.USUAL;
    }
  }
}
