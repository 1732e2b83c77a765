/** How threads wait for the lock and the gate. */
@NullMarked
package dev.tacit.runtime.tune.waiting;

import org.jspecify.annotations.NullMarked;
