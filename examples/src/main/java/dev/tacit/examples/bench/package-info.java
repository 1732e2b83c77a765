/** The command that runs the benchmarks, in forked JVMs. */
@NullMarked
package dev.tacit.examples.bench;

import org.jspecify.annotations.NullMarked;
