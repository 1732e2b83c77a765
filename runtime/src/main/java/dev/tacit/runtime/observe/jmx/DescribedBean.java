package dev.tacit.runtime.observe.jmx;

import java.lang.reflect.AnnotatedElement;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanOperationInfo;
import javax.management.StandardMBean;

/** An MXBean whose descriptions come from {@link Description}. */
final class DescribedBean extends StandardMBean {
  DescribedBean(Object bean) {
    super(bean, null, true);
  }

  @Override
  protected String getDescription(MBeanInfo info) {
    return describe(getMBeanInterface(), info.getDescription());
  }

  @Override
  protected String getDescription(MBeanAttributeInfo info) {
    return describeMethod((info.isIs() ? "is" : "get") + info.getName(), info.getDescription());
  }

  @Override
  protected String getDescription(MBeanOperationInfo info) {
    return describeMethod(info.getName(), info.getDescription());
  }

  private String describeMethod(String name, String otherwise) {
    for (var method : getMBeanInterface().getMethods()) {
      if (method.getName().equals(name)) {
        return describe(method, otherwise);
      }
    }
    return otherwise;
  }

  private static String describe(AnnotatedElement element, String otherwise) {
    Description description = element.getAnnotation(Description.class);
    return description == null ? otherwise : description.value();
  }
}
