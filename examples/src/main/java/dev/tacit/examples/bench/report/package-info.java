/** Sets measurements side by side, as Markdown and as a chart. */
@NullMarked
package dev.tacit.examples.bench.report;

import org.jspecify.annotations.NullMarked;
