/** The {@code check} command: what can be told about transactions from class files alone. */
@NullMarked
package dev.tacit.agent.tool.check;

import org.jspecify.annotations.NullMarked;
