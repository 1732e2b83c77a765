package dev.tacit.agent;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The directions in which packages may depend on each other. */
class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.tacit");

  @Test
  void bootPackagesUseOnlyEachOtherAndTheJdk() {
    String[] boot = runtime("core");
    classes()
        .that()
        .resideInAnyPackage(boot)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(plus(boot, "java..", "jdk.internal..", "org.jspecify.."))
        .check(ALL);
  }

  @Test
  void logsAndLocksKnowNothingOfWhatIsBuiltOnThem() {
    String[] base = runtime("core.diag", "core.log", "core.sync");
    classes()
        .that()
        .resideInAnyPackage(base)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(plus(base, "java..", "jdk.internal..", "org.jspecify.."))
        .check(ALL);
  }

  @Test
  void runtimeHasNoAgentAndNoBytecodeLibrary() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.tacit.agent..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.tacit.agent..", "net.bytebuddy..", "org.objectweb..")
        .check(ALL);
  }

  @Test
  void publicApiNamesNoInternals() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.tacit", "dev.tacit.annotations")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.tacit.runtime..")
        .check(ALL);
  }

  @Test
  void modelsAndPoliciesHaveNoThreadsAndNoClock() {
    noClasses()
        .that()
        .resideInAnyPackage(runtime("tune.rtm.model", "tune.limit"))
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(ALL);
  }

  @Test
  void twinWriterDoesNotKnowHowTwinsAreLinked() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "dev.tacit.agent.twin", "dev.tacit.agent.classes", "dev.tacit.agent.jdk..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "dev.tacit.agent.link", "dev.tacit.agent.entry", "dev.tacit.agent.tool..")
        .check(ALL);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void noTwoClassesShareASimpleName() {
    Map<String, List<String>> bySimpleName =
        ALL.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .collect(groupingBy(JavaClass::getSimpleName, mapping(JavaClass::getName, toList())));
    assertThat(bySimpleName.values()).filteredOn(names -> names.size() > 1).isEmpty();
  }

  @Test
  void analysisKnowsNeitherTwinsNorCommands() {
    noClasses()
        .that()
        .resideInAPackage("dev.tacit.agent.analysis..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "dev.tacit.agent.twin..",
            "dev.tacit.agent.jdk..",
            "dev.tacit.agent.link..",
            "dev.tacit.agent.tool..")
        .check(ALL);
  }

  private static String[] runtime(String... names) {
    return Stream.of(names).map(name -> "dev.tacit.runtime." + name + "..").toArray(String[]::new);
  }

  private static String[] plus(String[] first, String... more) {
    return Stream.concat(Stream.of(first), Stream.of(more)).toArray(String[]::new);
  }
}
