/**
 * Predicts throughput under an admission limit, after Di Sanzo et al., "Adaptive Model-based
 * Scheduling in Software Transactional Memory".
 */
@NullMarked
package dev.tacit.runtime.tune.limit.mcats;

import org.jspecify.annotations.NullMarked;
