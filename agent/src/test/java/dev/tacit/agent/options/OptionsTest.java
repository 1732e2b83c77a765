package dev.tacit.agent.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.site.SiteMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest {
  private static Options parse(String argument) throws OptionException {
    return Options.parse(argument, new Properties());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "atomc=a.B | nearest valid one is 'atomic'",
        "MDOE=stm | nearest valid one is 'mode'",
        "mode | mode=VALUE",
        "mode= | option mode cannot be ''",
        "mode=stm,mode=serial | given twice",
        "effects=fial | nearest valid value is 'fail'",
        "log=inf | nearest valid value is 'info'",
        "scheduler=mcat | nearest valid value is 'mcats'",
        "scheduler=fixed:0 | option scheduler",
        "atomic=a.B,c.D | Separate the items of a list with ';'",
        "atomic=a..B | not a pattern for atomic",
        "untracked=a.B# | not a pattern for untracked",
        "irrevocable=@a.* | not a pattern for irrevocable",
        "elide=a.B#c | not a pattern for elide",
        "app=@a.B | not a pattern for app",
        "atomic=java.util.HashMap#put | part of the JDK",
        "atomic=javax.management.* | part of the JDK"
      })
  void aBadOptionSaysWhatWouldBeRight(String argument, String help) {
    assertThatThrownBy(() -> parse(argument))
        .isInstanceOf(OptionException.class)
        .hasMessageContaining(help);
  }

  @Test
  void aMisspeltPropertyIsAnError() {
    Properties system = new Properties();
    system.setProperty("tacit.mod", "stm");
    assertThatThrownBy(() -> Options.parse("", system)).hasMessageContaining("-Dtacit.mod");
  }

  @Test
  void caseBlanksAndEmptyItemsDoNotMatter() throws OptionException {
    Options options = parse(" MODE = Stm ,, atomic= a.B ; ;c.D ,Atomic=e.F,");
    assertThat(options.mode()).isEqualTo(SiteMode.STM);
    assertThat(options.unmatchedPatterns())
        .containsExactly("atomic=a.B", "atomic=c.D", "atomic=e.F");
  }

  @ParameterizedTest
  @CsvSource({
    "a.Bank, a.Bank, true",
    "a.Bank, a.Banker, false",
    "a.Bank, a.Bank$Inner, false",
    "a.Bank.Inner, a.Bank$Inner, true",
    "a.Bank#*, a.Bank, true",
    "a.Bank#pay, a.Bank, false",
    "a.*, a.b.C, true",
    "a.*, ab.C, false",
    "a.*Service, a.b.MailService, true",
    "a.*Service, a.ServiceDesk, false"
  })
  void classPatterns(String pattern, String className, boolean matches) throws OptionException {
    assertThat(parse("atomic=" + pattern).atomic().matchesClass(className)).isEqualTo(matches);
  }

  @Test
  void aLaterAttachAddsToListsAndReplacesValues() throws OptionException {
    Options both = parse("atomic=a.B,mode=stm,log=info").plus(parse("atomic=c.D;a.B,mode=serial"));
    assertThat(both.unmatchedPatterns()).containsExactly("atomic=a.B", "atomic=c.D");
    assertThat(both.mode()).isEqualTo(SiteMode.SERIAL);
    assertThat(both.log()).isEqualTo(Log.Level.INFO);
  }

  @Test
  void filesStartAtTheDirectoryOfAnAttach(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("t.properties"), "profile=out.csv");
    Options options = Options.parse("config=t.properties,report=r.html", new Properties(), folder);
    assertThat(options.file("profile")).isEqualTo(folder.resolve("out.csv"));
    assertThat(options.file("report")).isEqualTo(folder.resolve("r.html"));
  }
}
