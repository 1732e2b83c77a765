package dev.tacit.it;

import static org.junit.platform.engine.discovery.ClassNameFilter.includeClassNamePatterns;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectPackage;

import java.io.PrintWriter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs JUnit tests inside a JVM that has the agent. It fails if any does, or if there is none. */
public final class CheckRunner {
  private static final int TRACE_LINES = 25;

  private CheckRunner() {}

  public static void main(String[] classesOrPackages) throws ReflectiveOperationException {
    EngineSwitcher.startIfAsked();
    ForcedPreemption.startIfAsked();
    LauncherDiscoveryRequestBuilder request =
        LauncherDiscoveryRequestBuilder.request()
            .filters(includeClassNamePatterns(".*Checks"))
            .configurationParameter("junit.jupiter.execution.timeout.default", "2m")
            .configurationParameter(
                "junit.jupiter.execution.timeout.thread.mode.default", "SEPARATE_THREAD");
    for (String name : classesOrPackages) {
      request.selectors(name.endsWith("Checks") ? selectClass(name) : selectPackage(name));
    }
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create().execute(request.build(), listener);
    TestExecutionSummary summary = listener.getSummary();
    summary.printFailuresTo(new PrintWriter(System.out, true), TRACE_LINES);
    System.out.println(
        summary.getTestsSucceededCount()
            + " passed, "
            + summary.getTotalFailureCount()
            + " failed");
    ForcedPreemption.proveItself();
    System.exit(
        summary.getTotalFailureCount() == 0 && summary.getTestsSucceededCount() > 0 ? 0 : 1);
  }
}
