/** What the controller measures in each window, of the JVM and of each site. */
@NullMarked
package dev.tacit.runtime.tune.measure;

import org.jspecify.annotations.NullMarked;
