package dev.tacit.it.apps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;

/** The packaged jar, which holds only the parts of its libraries that Tacit can reach. */
class AgentJarIT {
  private static final String LIBRARIES = "dev/tacit/internal/lib/";
  private static final Map<String, byte[]> FILES = new HashMap<>();

  @BeforeAll
  static void unpack() throws IOException {
    try (ZipInputStream jar = new ZipInputStream(Files.newInputStream(Jvm.AGENT))) {
      for (ZipEntry entry = jar.getNextEntry(); entry != null; entry = jar.getNextEntry()) {
        if (!entry.isDirectory()) {
          FILES.put(entry.getName(), jar.readAllBytes());
        }
      }
    }
  }

  @Test
  void isUnderSixMegabytes() throws IOException {
    assertThat(Files.size(Jvm.AGENT)).isLessThan(6_000_000);
  }

  @Test
  void cannotClashWithTheApplication() {
    assertThat(
            FILES.keySet().stream()
                .filter(name -> !name.startsWith("dev/tacit/") && !name.startsWith("META-INF/")))
        .isEmpty();
    assertThat(
            FILES.keySet().stream()
                .filter(name -> name.startsWith("META-INF/") && name.endsWith(".class")))
        .isEmpty();
  }

  /**
   * Each row of the list has a library's name, its package, its licence and the file with the text.
   */
  @Test
  void hasTheLicenceOfEachLibrary() {
    Map<String, String> wording =
        Map.of(
            "Apache-2.0",
            "Apache License",
            "BSD-2-Clause",
            "BSD 2-Clause License",
            "BSD-3-Clause",
            "Neither the name");
    Set<String> listed = new HashSet<>();
    for (String row :
        text("META-INF/licenses/README.txt")
            .lines()
            .filter(line -> line.contains("  META-INF/"))
            .toList()) {
      String[] cells = row.split(" {2,}", -1);
      listed.add(cells[1].replace('.', '/'));
      assertThat(text(cells[3])).as(row).contains(wording.get(cells[2]));
    }
    assertThat(
            FILES.keySet().stream()
                .filter(name -> name.startsWith(LIBRARIES))
                .map(
                    name ->
                        name.substring(LIBRARIES.length())
                            .replaceFirst("^((commons/)?\\w+).*", "$1"))
                .distinct())
        .containsExactlyInAnyOrderElementsOf(listed);
    assertThat(text("META-INF/NOTICE") + text("META-INF/NOTICE.txt"))
        .contains("Rafael Winterhalter", "Apache Commons");
  }

  @Test
  void hasEveryClassThatItsCodeCanReach() {
    Deque<String> pending = new ArrayDeque<>();
    FILES.keySet().stream()
        .filter(name -> name.endsWith(".class") && !name.startsWith(LIBRARIES))
        .forEach(pending::add);
    Set<String> seen = new HashSet<>(pending);
    List<String> missing = new ArrayList<>();
    while (!pending.isEmpty()) {
      String user = pending.remove();
      for (String used : classesUsedBy(FILES.get(user))) {
        if (used.startsWith("dev/tacit/") && seen.add(used)) {
          if (FILES.containsKey(used)) {
            pending.add(used);
          } else {
            missing.add(used + " for " + user);
          }
        }
      }
    }
    assertThat(missing).isEmpty();
    assertThat(seen).anyMatch(name -> name.startsWith(LIBRARIES));
  }

  /** The commands that need no other JVM. Their unit tests have the whole libraries. */
  @Test
  void runsItsOfflineCommands(@TempDir Path folder) {
    assertThat(command("--help")).contains("attach", "top", "report", "check", "model", "train");
    String examples = Jvm.ROOT.resolve("examples/target/tacit-examples.jar").toString();
    assertThat(tool().run("check", examples, "--json").out()).contains("Bank.transfer");
    assertThat(
            command(
                "model htm --threads=2 --budget=3 --length=10 --granules=1000 --write-prob=0.5 --json"
                    .split(" ")))
        .contains("throughput");
    Path profiles = Jvm.ROOT.resolve("examples/profiles");
    Path model = folder.resolve("kernels.model");
    command(
        "train",
        profiles + "/kernels-serial.csv",
        profiles + "/kernels-stm.csv",
        "-o",
        model.toString());
    assertThat(model).content().contains("tacit-model", "software");
  }

  private static String command(String... arguments) {
    return tool().run(arguments).assertSuccess().out();
  }

  private static Jvm tool() {
    return Jvm.withoutAgent(Jdk.V17).flags("-jar", Jvm.AGENT.toString());
  }

  /**
   * The JVM loads neither an annotation that is kept from reflection, nor a class that is only
   * listed as nested.
   */
  private static Set<String> classesUsedBy(byte[] file) {
    ClassNode type = new ClassNode();
    new ClassReader(file).accept(type, ClassReader.SKIP_DEBUG);
    type.innerClasses.clear();
    type.invisibleAnnotations = null;
    type.fields.forEach(field -> field.invisibleAnnotations = null);
    type.methods.forEach(method -> method.invisibleAnnotations = null);
    Set<String> used = new HashSet<>();
    type.accept(
        new ClassRemapper(
            new ClassNode(),
            new Remapper(Opcodes.ASM9) {
              @Override
              public String map(String name) {
                used.add(name + ".class");
                return name;
              }
            }));
    return used;
  }

  private static String text(String name) {
    assertThat(FILES.containsKey(name)).as(name).isTrue();
    return new String(FILES.get(name), StandardCharsets.UTF_8);
  }
}
