/** Chooses how many transactions may run at once, from measurements alone: no threads, no clock. */
@NullMarked
package dev.tacit.runtime.tune.limit;

import org.jspecify.annotations.NullMarked;
