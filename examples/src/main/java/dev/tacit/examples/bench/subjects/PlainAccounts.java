package dev.tacit.examples.bench.subjects;

import java.util.ArrayList;
import java.util.List;

/** Accounts with no protection: the very code that Tacit and the locks run. */
class PlainAccounts implements Accounts {
  private final List<Account> accounts = new ArrayList<>();

  PlainAccounts(int count, long balance) {
    for (int i = 0; i < count; i++) {
      accounts.add(new Account(balance));
    }
  }

  @Override
  public boolean transfer(int from, int to, long amount) {
    Account payer = accounts.get(from);
    if (payer.balance < amount) {
      return false;
    }
    payer.balance -= amount;
    accounts.get(to).balance += amount;
    return true;
  }

  @Override
  public long total() {
    long total = 0;
    for (Account account : accounts) {
      total += account.balance;
    }
    return total;
  }

  @Override
  public long scramble(int account, int rounds) {
    Account own = accounts.get(account);
    long result = Scrambler.run(own.balance, rounds);
    own.balance = result;
    return result;
  }

  private static final class Account {
    long balance;

    Account(long balance) {
      this.balance = balance;
    }
  }
}
