/** Connects the outputs to the controller. No output takes part in its decisions. */
@NullMarked
package dev.tacit.runtime.observe;

import org.jspecify.annotations.NullMarked;
