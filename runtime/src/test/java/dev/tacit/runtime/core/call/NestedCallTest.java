package dev.tacit.runtime.core.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tacit.runtime.core.engine.Attempt;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.Elements;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.site.Engines;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.core.sync.SequenceLock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A nested call whose start fails has no scope, and must leave the enclosing transaction alone. */
class NestedCallTest {
  private final Site site = Sites.unlisted("nested");
  private final Attempt enclosing = Engines.inPlace().newAttempt();
  private final Tx tx = enclosing.tx;
  private final Error unfinished = new StackOverflowError();
  private final int[] cell = new int[1];

  @BeforeEach
  void writeAndLeaveARollbackUnfinished() {
    SequenceLock.acquire();
    enclosing.begin(true, false);
    tx.write(cell, Elements.at(Location.INT, 0), 7);
    tx.addHook(() -> {}, false);
    tx.unfinishedRollback = unfinished;
  }

  @AfterEach
  void end() {
    enclosing.rollBack(false);
    SequenceLock.release();
  }

  @Test
  void fromUntrackedCode() {
    failsToStartAndChangesNothing(new JoinedCall(site, tx));
  }

  @Test
  void fromAClassInitialiser() {
    failsToStartAndChangesNothing(new InitialiserCall(site));
  }

  private void failsToStartAndChangesNothing(Call call) {
    Throwable thrown = catchThrowable(call::begin);

    assertThat(thrown).isSameAs(unfinished);
    assertThat(call.failed(thrown)).isFalse();
    assertThat(cell).containsExactly(7);
    assertThat(tx.hookCount()).isOne();
    assertThat(tx.unfinishedRollback).as("the transaction cannot commit").isSameAs(unfinished);
  }
}
