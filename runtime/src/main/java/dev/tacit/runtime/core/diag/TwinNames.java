package dev.tacit.runtime.core.diag;

/** The naming scheme of twins, from which a stack frame's original can be read back. */
public final class TwinNames {
  private static final String MARK = "$$Tacit$";
  private static final String APPLICATION_MARK = MARK + "a";
  private static final String CONSTRUCTOR = "init$";

  /** The method that stands for a lambda's hidden class, and is hidden from traces like it. */
  public static final String LAMBDA_ADAPTER = "$adapter";

  private TwinNames() {}

  public static String className(String original, boolean application, int serial) {
    return original + (application ? APPLICATION_MARK : MARK) + serial;
  }

  /** The serial keeps apart overloads whose erased descriptors are equal. */
  public static String methodName(String original, int serial) {
    return (original.equals("<init>") ? CONSTRUCTOR : original) + "$" + serial;
  }

  public static boolean isTwin(String className) {
    return className.contains(MARK);
  }

  public static boolean isApplicationTwin(String className) {
    return className.contains(APPLICATION_MARK);
  }

  public static String originalClass(String twinClass) {
    return twinClass.substring(0, twinClass.indexOf(MARK));
  }

  public static String originalMethod(String twinMethod) {
    int serial = twinMethod.lastIndexOf('$');
    String name = serial < 0 ? twinMethod : twinMethod.substring(0, serial);
    return name.equals(CONSTRUCTOR) ? "<init>" : name;
  }
}
