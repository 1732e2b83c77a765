package dev.tacit.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the manual shows is what happens. */
class ManualIT {
  private static final Path README = Jvm.ROOT.resolve("README.md");
  private static final Path API_PAGE = Jvm.ROOT.resolve("docs/using/api.md");

  @ParameterizedTest
  @EnumSource
  void snippetsPrintWhatTheySay(Jdk jdk, @TempDir Path folder) throws IOException {
    String pages = Files.readString(README) + Files.readString(API_PAGE);
    String api =
        Jvm.ROOT.resolve("runtime/target/tacit-runtime.jar")
            + File.pathSeparator
            + Jvm.ROOT.resolve("annotations/target/tacit-annotations.jar");
    List<String> arguments = new ArrayList<>(List.of("-cp", api, "-d", folder.toString()));
    for (String source : sources(pages)) {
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
        Jvm.withoutAgent(jdk).agent("").run("-cp", folder.toString(), "Snippets").assertSuccess();
    assertThat(outcome.out().lines())
        .isNotEmpty()
        .containsExactlyElementsOf(all("// Prints: (.*)", pages));
    assertThat(outcome.err().lines().toList())
        .zipSatisfy(all("// Warns: (.*)", pages), (line, text) -> assertThat(line).contains(text));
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
  void linksLeadToFilesAndHeadings() throws IOException {
    for (Path page : pages()) {
      for (String link : links(page)) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        assertThat(target).as("%s in %s", link, page).exists();
        if (parts.length == 2) {
          assertThat(anchors(target)).as("%s in %s", link, page).contains(parts[1]);
        }
      }
    }
  }

  @Test
  void readmeLinksToEveryPage() throws IOException {
    assertThat(links(README).stream().map(README::resolveSibling))
        .containsAll(pages().stream().filter(page -> !page.equals(README)).toList());
  }

  /**
   * A block that starts with an import is a file. Any other is statements, which {@code Snippets}
   * runs in order after the README's {@code Main}, with the API page's imports.
   */
  private static List<String> sources(String pages) throws IOException {
    List<String> sources = new ArrayList<>();
    StringBuilder statements = new StringBuilder();
    for (String block : all("(?s)```java\n(.*?)```", pages)) {
      if (block.startsWith("import ")) {
        sources.add(block);
      } else {
        statements.append("{\n").append(block).append("}\n");
      }
    }
    sources.add(
        """
        %s
        class Snippets {
          public static void main(String[] args) throws Exception {
            Main.main(args);
            %s
          }
        }
        """
            .formatted(
                String.join("\n", all("(?m)^(import .*;)", Files.readString(API_PAGE))),
                statements));
    return sources;
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.walk(Jvm.ROOT.resolve("docs"))) {
      return Stream.concat(Stream.of(README), files.filter(file -> file.toString().endsWith(".md")))
          .toList();
    }
  }

  private static List<String> links(Path page) throws IOException {
    return all("\\]\\((?!http)([^)]+)", prose(page));
  }

  /** The names that GitHub gives to a page's headings. */
  private static List<String> anchors(Path page) throws IOException {
    return all("(?m)^#+ (.*)", prose(page)).stream()
        .map(title -> title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }

  private static List<String> all(String regex, String text) {
    Matcher matcher = Pattern.compile(regex).matcher(text);
    return matcher.results().map(result -> result.group(1)).toList();
  }
}
