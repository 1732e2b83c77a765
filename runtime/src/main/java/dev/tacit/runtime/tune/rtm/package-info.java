/** Hardware transactions, off their path: loading the shim, probing the host, and tuning sites. */
@NullMarked
package dev.tacit.runtime.tune.rtm;

import org.jspecify.annotations.NullMarked;
