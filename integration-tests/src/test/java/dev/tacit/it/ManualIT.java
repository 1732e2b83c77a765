package dev.tacit.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the README shows is what happens. */
class ManualIT {
  private static final Path README = Jvm.ROOT.resolve("README.md");

  @ParameterizedTest
  @EnumSource
  void snippetsPrintWhatTheySay(Jdk jdk, @TempDir Path folder) throws IOException {
    String readme = Files.readString(README);
    String api =
        Jvm.ROOT.resolve("runtime/target/tacit-runtime.jar")
            + File.pathSeparator
            + Jvm.ROOT.resolve("annotations/target/tacit-annotations.jar");
    List<String> arguments = new ArrayList<>(List.of("-cp", api, "-d", folder.toString()));
    for (String source : all("(?s)```java\n(.*?)```", readme)) {
      arguments.add(
          Files.writeString(folder.resolve(all("class (\\w+)", source).get(0) + ".java"), source)
              .toString());
    }
    assertThat(
            ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(System.out, System.err, arguments.toArray(String[]::new)))
        .isZero();

    Outcome outcome =
        Jvm.withoutAgent(jdk).agent("").run("-cp", folder.toString(), "Main").assertSuccess();
    assertThat(outcome.out().lines())
        .isNotEmpty()
        .containsExactlyElementsOf(all("// Prints: (.*)", readme));
    assertThat(outcome.err()).isEmpty();
    assertThat(Jvm.withoutAgent(jdk).run("-cp", folder + File.pathSeparator + api, "Main").err())
        .contains("Start the JVM with");
  }

  @ParameterizedTest
  @OnJdks(Jdk.V17)
  void bankExampleHoldsItsInvariant(Jdk jdk) {
    Outcome outcome =
        Jvm.withoutAgent(jdk)
            .agent("")
            .run(
                "-cp",
                Jvm.ROOT.resolve("examples/target/tacit-examples.jar").toString(),
                "dev.tacit.examples.bank.BankDemo")
            .assertSuccess();
    assertThat(outcome.out()).contains("The invariant holds", "Rollbacks");
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void mavenSnippetIsFromTheTestedProject() throws IOException {
    assertThat(Files.readString(Jvm.ROOT.resolve("agent/src/it/shop/pom.xml")))
        .containsIgnoringWhitespaces(all("(?s)```xml\n(.*?)```", Files.readString(README)).get(0));
  }

  @Test
  void linksLeadToFiles() throws IOException {
    try (Stream<Path> pages = Files.list(Jvm.ROOT.resolve("docs"))) {
      for (Path page :
          Stream.concat(Stream.of(README), pages.filter(file -> file.toString().endsWith(".md")))
              .toList()) {
        for (String link : all("\\]\\((?!http)([^)#]+)", Files.readString(page))) {
          assertThat(page.resolveSibling(link)).as("a link in %s", page).exists();
        }
      }
    }
  }

  private static List<String> all(String regex, String text) {
    Matcher matcher = Pattern.compile(regex).matcher(text);
    return matcher.results().map(result -> result.group(1)).toList();
  }
}
