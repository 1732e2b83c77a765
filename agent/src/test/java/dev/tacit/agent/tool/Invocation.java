package dev.tacit.agent.tool;

import java.io.PrintWriter;
import java.io.StringWriter;

/** What one run of the command line returned and printed. */
public record Invocation(int status, String out, String err) {
  /** Runs the command line in this JVM. */
  public static Invocation of(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), args);
    return new Invocation(status, out.toString(), err.toString());
  }
}
