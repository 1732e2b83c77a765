/** What generated code and the agent's linker know of each other. */
@NullMarked
package dev.tacit.runtime.core.linkage;

import org.jspecify.annotations.NullMarked;
