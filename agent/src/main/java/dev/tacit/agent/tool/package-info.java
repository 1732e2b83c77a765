/** The commands of {@code java -jar tacit-agent.jar}, one class each. */
@NullMarked
package dev.tacit.agent.tool;

import org.jspecify.annotations.NullMarked;
