package dev.tacit.agent.tool.train.learn;

import java.io.IOException;
import java.nio.file.Path;

/** A line of an input file, for messages. */
record Place(Path file, long line) {
  IOException error(String cause) {
    return new IOException(note(cause));
  }

  String note(String text) {
    return file + ", line " + line + ": " + text;
  }
}
