/** The running JVM that a command is aimed at. */
@NullMarked
package dev.tacit.agent.tool.target;

import org.jspecify.annotations.NullMarked;
