/** {@code attach}: starts the agent in a running JVM. */
@NullMarked
package dev.tacit.agent.tool.attach;

import org.jspecify.annotations.NullMarked;
