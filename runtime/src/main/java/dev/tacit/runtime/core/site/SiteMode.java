package dev.tacit.runtime.core.site;

/** The engine's copy of the public {@code Mode}, which the boot loader cannot see. */
public enum SiteMode {
  AUTO,
  STM,
  HTM,
  SERIAL,
  OPTIMISTIC
}
