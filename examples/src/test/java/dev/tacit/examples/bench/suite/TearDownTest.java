package dev.tacit.examples.bench.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.examples.bench.subjects.Implementation;
import dev.tacit.examples.bench.subjects.MapKind;
import org.junit.jupiter.api.Test;

/** Each benchmark's final check passes on right work and fails on wrong work. */
class TearDownTest {
  @Test
  void bankNoticesChangedMoney() {
    BankBenchmark.Bank bank = new BankBenchmark.Bank();
    bank.implementation = Implementation.SYNCHRONIZED;
    bank.open();
    BankBenchmark.Teller teller = new BankBenchmark.Teller();
    assertThat(new BankBenchmark().run(bank, teller)).isTrue();
    teller.audit(bank);

    bank.accounts.scramble(0, 1);
    assertThatThrownBy(() -> teller.audit(bank)).hasMessageContaining("should be 1024000000");
  }

  @Test
  void loopNoticesWrongSum() {
    LoopBenchmark.Ledger ledger = new LoopBenchmark.Ledger();
    ledger.implementation = Implementation.SYNCHRONIZED;
    ledger.open();
    ledger.check();

    ledger.accounts.scramble(31, 1);
    assertThatThrownBy(ledger::check).hasMessageContaining("should be 32000");
  }

  @Test
  void mapsNoticeUncountedMove() {
    MapBenchmark.Maps maps = new MapBenchmark.Maps();
    maps.implementation = Implementation.SYNCHRONIZED;
    maps.kind = MapKind.TREE;
    maps.updatePercent = 50;
    maps.fill();
    MapBenchmark.Mover mover = new MapBenchmark.Mover();
    mover.join(maps);
    for (int i = 0; i < 1_000; i++) {
      new MapBenchmark().run(maps, mover);
    }
    assertThat(mover.shift).isNotZero();
    mover.audit(maps);

    maps.pair.move(1);
    assertThatThrownBy(() -> mover.audit(maps)).hasMessageContaining("checksum");
  }

  @Test
  void tripsNoticeUncountedBooking() {
    TripBenchmark.Agency agency = new TripBenchmark.Agency();
    agency.implementation = Implementation.SYNCHRONIZED;
    agency.updatePercent = 10;
    agency.open();
    TripBenchmark.Traveller traveller = new TripBenchmark.Traveller();
    traveller.join(agency);
    for (int i = 0; i < 1_000; i++) {
      new TripBenchmark().run(agency, traveller);
    }
    assertThat(traveller.bookings).isBetween(50L, 150L);
    traveller.audit(agency);

    agency.trips.plan(0, 0, true);
    assertThatThrownBy(() -> traveller.audit(agency)).hasMessageContaining("entries");
  }

  @Test
  void computeNoticesRepeatedTransaction() {
    ComputeBenchmark.Work work = new ComputeBenchmark.Work();
    work.rounds = 10;
    work.accounts = Implementation.SYNCHRONIZED.newAccounts(1, 0);
    ComputeBenchmark.Worker worker = new ComputeBenchmark.Worker();
    new ComputeBenchmark().run(work, worker);
    worker.check(work);

    work.accounts.scramble(0, work.rounds);
    new ComputeBenchmark().run(work, worker);
    assertThatThrownBy(() -> worker.check(work)).hasMessageContaining("Account 0");
  }

  @Test
  void tacitIsNotMeasuredWithoutTheAgent() {
    BankBenchmark.Bank bank = new BankBenchmark.Bank();
    bank.implementation = Implementation.TACIT;
    assertThatThrownBy(bank::open).hasMessageContaining("-javaagent");
  }
}
