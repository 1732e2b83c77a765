/** Stand-ins for the JDK's natives and intrinsics, which {@code jdk.table} names. */
@NullMarked
package dev.tacit.agent.jdk;

import org.jspecify.annotations.NullMarked;
