/** The {@code train} command. */
@NullMarked
package dev.tacit.agent.tool.train;

import org.jspecify.annotations.NullMarked;
