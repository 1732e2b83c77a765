/** {@code report}: one page on the transactions of a running JVM. */
@NullMarked
package dev.tacit.agent.tool.report;

import org.jspecify.annotations.NullMarked;
