/** How much work a transaction holds: the batches of loops, and advice on atomic methods. */
@NullMarked
package dev.tacit.runtime.tune.batch;

import org.jspecify.annotations.NullMarked;
