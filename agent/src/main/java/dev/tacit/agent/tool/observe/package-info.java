/** The commands that look into a running JVM: {@code top} and {@code report}. */
@NullMarked
package dev.tacit.agent.tool.observe;

import org.jspecify.annotations.NullMarked;
