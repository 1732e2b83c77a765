/** Measures a few transactions for the tuner. */
@NullMarked
package dev.tacit.runtime.core.sample;

import org.jspecify.annotations.NullMarked;
