/** The one sequence lock, the admission gate, and how threads wait for them. */
@NullMarked
package dev.tacit.runtime.core.sync;

import org.jspecify.annotations.NullMarked;
