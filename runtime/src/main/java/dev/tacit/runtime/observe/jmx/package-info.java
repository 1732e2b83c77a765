/** What samples and counters add up to, for MXBeans, JFR events and snapshots. It only reads. */
@NullMarked
package dev.tacit.runtime.observe.jmx;

import org.jspecify.annotations.NullMarked;
