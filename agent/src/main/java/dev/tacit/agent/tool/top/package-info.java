/** {@code top}: a live table of a running JVM's transactions. */
@NullMarked
package dev.tacit.agent.tool.top;

import org.jspecify.annotations.NullMarked;
