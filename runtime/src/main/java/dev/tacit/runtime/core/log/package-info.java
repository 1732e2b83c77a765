/** Locations in memory, and the logs of accesses and of new objects. */
@NullMarked
package dev.tacit.runtime.core.log;

import org.jspecify.annotations.NullMarked;
