package dev.tacit.agent;

import dev.tacit.agent.options.JavaVersion;
import dev.tacit.agent.tool.Main;

/** The jar's main class. It is compiled for Java 8, so that an old JVM can say what is wrong. */
public final class Launcher {
  private Launcher() {}

  /** Runs one command and exits with its status. */
  public static void main(String[] arguments) {
    Premain.exitOn(JavaVersion.problem());
    Main.main(arguments);
  }
}
