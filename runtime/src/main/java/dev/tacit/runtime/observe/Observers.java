package dev.tacit.runtime.observe;

import dev.tacit.runtime.observe.jfr.FlightSwitch;
import dev.tacit.runtime.observe.monitor.Monitor;
import dev.tacit.runtime.tune.SampleListener;
import java.util.List;
import java.util.function.Supplier;

/** What the controller must tell, from its first sample on. No lambda, since start-up makes it. */
public final class Observers implements Supplier<List<SampleListener>> {
  @Override
  public List<SampleListener> get() {
    return ModuleLayer.boot().findModule("jdk.jfr").isPresent()
        ? List.of(Monitor.listener(), new FlightSwitch())
        : List.of(Monitor.listener());
  }
}
