package dev.tacit.agent.tool.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.agent.tool.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  private static final String SHOP =
      """
      package shop;
      import dev.tacit.*;
      import dev.tacit.annotations.*;
      import java.util.*;
      public class Orders {
        private final Map<String, Integer> stock = new HashMap<>();
        private int sold, guarded, safe, batched;
        @Untracked private int calls;
        Orders() { sold = 0; }
        @Atomic void place(String item) { stock.merge(item, -1, Integer::sum); count(); guard(); }
        private void count() { sold++; safe++; calls++; System.out.println("sold"); }
        private synchronized void guard() { guarded++; }
        @Atomic int safe() { Tacit.afterCommit(() -> System.err.println("hook")); return safe; }
        int peek() { return stock.size() + sold + calls; }
        synchronized int guarded() { return guarded; }
        void batch() { Tacit.atomic(() -> { batched++; lib.Mail.send(); }); }
      }
      """;
  private static final String MAIL =
      """
      package lib;
      public class Mail {
        public static void send() { new java.io.File("outbox").delete(); }
        int drafts;
        void draft() { drafts++; }
      }
      """;

  @TempDir static Path folder;
  private static Path classes;

  private record Result(int status, String out, String err) {}

  @BeforeAll
  static void compile() throws IOException {
    classes = folder.resolve("classes");
    compile(
        classes,
        Files.writeString(folder.resolve("Orders.java"), SHOP),
        Files.writeString(folder.resolve("Mail.java"), MAIL));
  }

  private static void compile(Path target, Path... sources) {
    String classPath = System.getProperty("java.class.path");
    String[] arguments =
        Stream.concat(
                Stream.of("-proc:none", "-cp", classPath, "-d", target.toString()),
                Stream.of(sources).map(Path::toString))
            .toArray(String[]::new);
    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    assertThat(javac.run(System.out, System.err, arguments)).isZero();
  }

  @Test
  void findsEffectsAndSharedFields() {
    Result result = check(classes.toString());
    assertThat(result.status).isOne();
    assertThat(result.out)
        .contains(
            "Atomic methods: 3",
            "java.io.PrintStream.println at shop.Orders.count(Orders.java:11)",
            "a monitor at shop.Orders.guard(Orders.java:12)",
            "lib.Mail.send, which may reach java.io.File",
            "shop.Orders.stock, written at shop.Orders.place(Orders.java:10)",
            "used outside at shop.Orders.peek(Orders.java:14)",
            "used outside them: 2",
            "Findings: 5",
            "Limits:")
        .doesNotContain("Orders.java:13");
  }

  @Test
  void readsFatJarsAndPrintsJson() throws IOException {
    byte[] library = zip(Map.of("lib/Mail.class", bytesOf("lib/Mail")));
    Path jar =
        Files.write(
            folder.resolve("fat.jar"),
            zip(
                Map.of(
                    "BOOT-INF/classes/shop/Orders.class",
                    bytesOf("shop/Orders"),
                    "BOOT-INF/lib/mail.jar",
                    library)));
    assertThat(check("--json", jar.toString()).out)
        .startsWith("{\"atomicMethods\":[{")
        .contains("\"findings\":5", "lib.Mail.send");
  }

  @Test
  void patternsSelectMethodsAndNoFindingIsSuccess() {
    Result result = check("--options", "atomic=lib.Mail#draft", classes.resolve("lib").toString());
    assertThat(result.status).isZero();
    assertThat(result.out).contains("Atomic methods: 1", "lib.Mail.draft");
    assertThat(check("--options", "atomci=x", classes.toString()).status).isEqualTo(2);
  }

  @Test
  void anInheritedBodyIsCheckedWhereItIsWritten() throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("Till.java"),
            """
            package till;
            interface Ringing { @dev.tacit.annotations.Atomic void ring(); }
            class Bell { public void ring() { System.out.println(); } }
            class Till extends Bell implements Ringing {}
            """);
    Path till = folder.resolve("till");
    compile(till, source);
    assertThat(check(till.toString()).out).contains("println at till.Bell.ring(Till.java:3)");
  }

  @Test
  void badInputIsNamed() throws IOException {
    byte[] good = zip(Map.of("shop/Orders.class", bytesOf("shop/Orders")));
    assertRefused("cut.jar", Arrays.copyOf(good, good.length / 2), "not a jar");
    assertRefused(
        "text.jar",
        zip(Map.of("A.class", "text".getBytes(StandardCharsets.UTF_8))),
        "A.class is not a valid class file");
    assertRefused(
        "huge.jar",
        zip(Map.of("A.class", new byte[Inputs.MAX_CLASS_BYTES + 1])),
        "limit of 16 MiB");
    assertThat(check("absent.jar").err).contains("no such file", "absent.jar");
  }

  private static void assertRefused(String name, byte[] content, String cause) throws IOException {
    Result result = check(Files.write(folder.resolve(name), content).toString());
    assertThat(result.status).isOne();
    assertThat(result.err).contains(name, cause).hasLineCount(1);
  }

  private static Result check(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Stream.concat(Stream.of("check"), Stream.of(arguments)).toArray(String[]::new));
    return new Result(status, out.toString(), err.toString());
  }

  private static byte[] bytesOf(String name) throws IOException {
    return Files.readAllBytes(classes.resolve(name + ".class"));
  }

  private static byte[] zip(Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return bytes.toByteArray();
  }
}
