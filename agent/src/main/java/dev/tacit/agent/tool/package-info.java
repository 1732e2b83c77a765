/** The command line of {@code java -jar tacit-agent.jar}. Each command is a package below. */
@NullMarked
package dev.tacit.agent.tool;

import org.jspecify.annotations.NullMarked;
