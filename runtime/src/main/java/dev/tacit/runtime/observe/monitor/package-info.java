/** Adds up samples and counters for the beans, the flight recorder and the report. */
@NullMarked
package dev.tacit.runtime.observe.monitor;

import org.jspecify.annotations.NullMarked;
