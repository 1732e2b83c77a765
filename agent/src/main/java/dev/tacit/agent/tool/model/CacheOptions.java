package dev.tacit.agent.tool.model;

import dev.tacit.runtime.tune.rtm.model.Cache;
import picocli.CommandLine.Option;

/** The options that describe the modelled cache. */
final class CacheOptions {
  @Option(
      names = "--sets",
      paramLabel = "S",
      defaultValue = "64",
      converter = Values.Ints.class,
      description = "Sets in the cache (default: ${DEFAULT-VALUE}).")
  Values sets = Values.NONE;

  @Option(
      names = "--ways",
      paramLabel = "W",
      defaultValue = "8",
      converter = Values.Ints.class,
      description = "Lines in a set (default: ${DEFAULT-VALUE}).")
  Values ways = Values.NONE;

  @Option(
      names = "--reserved",
      paramLabel = "R",
      defaultValue = "0",
      converter = Values.Ints.class,
      description = "Lines taken before the first access (default: ${DEFAULT-VALUE}).")
  Values reserved = Values.NONE;

  static Cache at(Sweep.Point point) {
    return new Cache(
        point.get("sets").intValue(),
        point.get("ways").intValue(),
        point.get("reserved").intValue());
  }
}
