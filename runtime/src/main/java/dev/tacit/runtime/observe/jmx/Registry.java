package dev.tacit.runtime.observe.jmx;

import dev.tacit.runtime.core.diag.Log;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/** Tacit's beans in one server, and the names that they got. */
final class Registry {
  private final MBeanServer server;
  private final Map<Object, ObjectName> names = new ConcurrentHashMap<>();

  Registry(Object server) {
    this.server = (MBeanServer) server;
  }

  void add(Object key, Object bean, String type, @Nullable String name) {
    try {
      DescribedBean described = new DescribedBean(bean);
      for (int copy = 1; !names.containsKey(key); copy++) {
        String suffix =
            name == null ? "" : ",name=" + ObjectName.quote(copy == 1 ? name : name + "#" + copy);
        ObjectName objectName = new ObjectName("dev.tacit:type=" + type + suffix);
        try {
          server.registerMBean(described, objectName);
          names.put(key, objectName);
        } catch (InstanceAlreadyExistsException taken) {
          if (name == null) {
            throw taken;
          }
        }
      }
    } catch (JMException | JMRuntimeException | IllegalArgumentException e) {
      Log.warn("Cannot register the " + type + " MBean", e);
    }
  }

  void remove(Object key) {
    ObjectName name = names.remove(key);
    if (name != null) {
      try {
        server.unregisterMBean(name);
      } catch (JMException e) {
        Log.debug("Cannot unregister " + name + ": " + e);
      }
    }
  }
}
