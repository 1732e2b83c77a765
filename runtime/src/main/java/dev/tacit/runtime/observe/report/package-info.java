/** A snapshot of what transactions have done, and the page that shows it. No engine, no clock. */
@NullMarked
package dev.tacit.runtime.observe.report;

import org.jspecify.annotations.NullMarked;
