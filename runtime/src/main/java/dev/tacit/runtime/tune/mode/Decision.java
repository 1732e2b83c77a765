package dev.tacit.runtime.tune.mode;

/**
 * A choice, with its grounds in words.
 *
 * @param reason such as "read set 12 ≤ 27, size 900 ≤ 2771: HTM"
 */
public record Decision<T>(T choice, String reason) {}
