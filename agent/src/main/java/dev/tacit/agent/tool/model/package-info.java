/** {@code model}: the analytical models of hardware transactions. */
@NullMarked
package dev.tacit.agent.tool.model;

import org.jspecify.annotations.NullMarked;
