/** The work that is measured, written for Tacit, four locks and three other STMs. */
@NullMarked
package dev.tacit.examples.bench.subjects;

import org.jspecify.annotations.NullMarked;
