package dev.tacit.it.options;

import static dev.tacit.it.Transactions.rolledBack;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.Tacit;
import dev.tacit.it.Metrics;
import dev.tacit.it.options.library.Printer;
import dev.tacit.it.options.shop.deep.Till;
import java.sql.DriverManager;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs under {@link #OPTIONS}. */
class PatternChecks {
  static final String OPTIONS =
      String.join(
              ",",
              "atomic=%1$s.ByMethod#named;%1$s.ByMethod#try*;%1$s$ByMethod#hidden;%1$s.ByStar#*",
              "atomic=%1$s.ByClass;@%1$s.Transactional;%2$s.shop.*",
              "untracked=%1$s.Counters#byField;%1$s.Counters#count;@%1$s.Statistic;%1$s.Tally",
              "irrevocable=%1$s.Counters#mail;@%1$s.External;java.sql.DriverManager",
              "elide=%1$s.Elided",
              "app=%2$s.shop;%1$s;%2$s.PatternChecks;dev.tacit.it.Transactions")
          .formatted(Subjects.class.getName(), Subjects.class.getPackageName());

  @Test
  void aMethodPatternTakesOverloadsOverridesAndPrivateMethods() {
    Subjects.ByMethod subject = new Subjects.ByMethod();
    assertThat(subject.named()).isTrue();
    assertThat(Subjects.ByMethod.named(1)).isTrue();
    assertThat(new Subjects.Overriding().named()).isTrue();
    assertThat(subject.viaHidden()).isTrue();
    assertThat(subject.tryOnce()).isTrue();
    assertThat(subject.other()).isFalse();
  }

  @Test
  void aClassPatternLeavesPrivateMethodsAndNestedClasses() {
    assertThat(new Subjects.ByStar().any()).isTrue();
    assertThat(new Subjects.ByClass().any()).isTrue();
    assertThat(Subjects.ByStar.Outsider.callHidden()).isFalse();
  }

  @Test
  void aPackagePatternReachesBelow() {
    assertThat(new Till().probe()).isTrue();
  }

  @Test
  void anotherAnnotationWorksOnMethodsAndTypes() {
    assertThat(new Subjects.ByAnnotation().marked()).isTrue();
    assertThat(new Subjects.ByAnnotation().plain()).isFalse();
    assertThat(new Subjects.ByTypeAnnotation().any()).isTrue();
  }

  @Test
  void untrackedWritesAreNotUndone() {
    Subjects.Counters counters = new Subjects.Counters();
    Subjects.Tally tally = new Subjects.Tally();
    rolledBack(
        () -> {
          counters.tracked++;
          counters.byField++;
          counters.byAnnotation++;
          counters.count();
          tally.count++;
        });
    assertThat(counters.tracked).isZero();
    assertThat(List.of(counters.byField, counters.byAnnotation, counters.byMethod, tally.count))
        .containsOnly(1);
  }

  @Test
  void irrevocableCallsKeepWhatTheyDid() {
    Subjects.Counters counters = new Subjects.Counters();
    Subjects.Tally untouched = new Subjects.Tally();
    rolledBack(
        () -> {
          counters.mail();
          counters.fax();
        });
    assertThat(List.of(counters.mailed, counters.faxed)).containsOnly(1);
    assertThat(irrevocableCommitsOf(counters::mail)).isOne();
    assertThat(irrevocableCommitsOf(() -> untouched.count++)).isZero();
  }

  @Test
  void anIrrevocableMethodOfTheJdkStillLearnsItsCaller() {
    assertThat(irrevocableCommitsOf(() -> DriverManager.getDrivers())).isOne();
  }

  @Test
  void onlyElidedMonitorsLeaveATransactionRevocable() {
    Subjects.Elided elided = new Subjects.Elided();
    Subjects.Guarded guarded = new Subjects.Guarded();
    assertThat(irrevocableCommitsOf(elided::increment)).isZero();
    assertThat(irrevocableCommitsOf(guarded::increment)).isOne();
  }

  @Test
  void appDrawsTheLineAroundAnOutsideEffect() {
    Printer library = new Printer();
    Till application = new Till();
    rolledBack(library::print);
    rolledBack(application::sell);
    assertThat(library.pages).isOne();
    assertThat(application.sales).isZero();
  }

  private static long irrevocableCommitsOf(Runnable work) {
    long before = Metrics.total("IrrevocableCommits");
    Tacit.atomic(work);
    return Metrics.total("IrrevocableCommits") - before;
  }
}
