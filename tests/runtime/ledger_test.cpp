#include "runtime/organise/ledger.h"

#include "tests/support/catch.h"

namespace sysd::runtime::testing {
namespace {

constexpr Key kAccountA = 10;
constexpr Key kAccountD = 40;

/// The manual's accounts A and D, and others that bring the total to 10,000.00. There are two to a track and subledger.
Ledger manuals_ledger(Medium& medium) {
  IndexedFormat format;
  format.blocks_per_track = 2;
  format.cylinders = {{0, 0}};
  format.overflow = {0, 400};
  format.overflow_records = 10;
  const std::vector<Ledger::Opening> accounts{{kAccountA, {50'00, 0}},     {20, {3000'00}}, {30, {2800'00}},
                                              {kAccountD, {75'00, 75'00}}, {50, {1500'00}}, {60, {2500'00}}};
  return {format, accounts, {30, 50}, medium};
}

TEST_CASE("two receipts balance as in the manual") {
  Disk disk(40);
  Ledger ledger = manuals_ledger(disk);
  CHECK(ledger.control_total() == 10'000'00);
  const std::vector<Transaction> receipts{{kAccountA, 0, -40'00}, {kAccountD, 0, -75'00}};
  const Journal journal = ledger.post(receipts, {"0731", "Cash"}, disk);
  CHECK(journal.before == 200'00);
  CHECK(journal.after == 85'00);
  CHECK(journal.posted == -115'00);
  CHECK(ledger.control_total() == 9885'00);
  CHECK(ledger.subledger_totals() == std::vector<Cents>{3010'00, 2875'00, 4000'00});
  CHECK(ledger.find(kAccountA, disk).value().items == std::vector<Cents>{10'00, 0});
  CHECK(ledger.find(kAccountD, disk).value().items == std::vector<Cents>{0, 75'00});
  CHECK(ledger.trial_balance(disk).empty());
}

TEST_CASE("printed lines form an audit trail, and every program signs") {
  Disk disk(40);
  Ledger ledger = manuals_ledger(disk);
  const Signature entries{"0625", "JnEntry"};
  const Signature interest{"0630", "Interest"};
  const Signature cash{"0731", "Cash"};
  const Journal june = ledger.post(std::vector<Transaction>{{20, 0, 1}, {kAccountA, 2, 5}}, entries, disk);
  ledger.post(std::vector<Transaction>{{kAccountA, 0, 1}}, interest, disk, Ledger::Output::kNone);
  const Journal july = ledger.post(std::vector<Transaction>{{kAccountA, 0, -1}, {kAccountA, 2, -5}}, cash, disk);

  const Account account = ledger.find(kAccountA, disk).value();
  CHECK(account.last_reference == Reference{cash, 2});
  CHECK(july.lines[1].previous_reference == Reference{cash, 1});
  CHECK(july.lines[0].previous_reference == Reference{entries, 2});
  CHECK_FALSE(june.lines[1].previous_reference);
  CHECK(july.lines[0].previous_signature == interest);
  CHECK(account.signature == cash);
  CHECK(account.postings == 4);
  CHECK(july.before == 50'06);
}

TEST_CASE("a trial balance finds a damaged record and its subledger") {
  Disk disk(40);
  Ledger ledger = manuals_ledger(disk);
  Account damaged = ledger.find(kAccountD, disk).value();
  damaged.items[1] = 57'00;
  std::vector<Key> unbalanced;
  SECTION("an item alone, which no longer cross-foots") {
    unbalanced = {kAccountD};
  }
  SECTION("the balance too, which only the control total shows") {
    damaged.balance = 132'00;
  }
  ledger.overwrite(kAccountD, damaged, disk);
  CHECK_NOTHROW(ledger.post(std::vector<Transaction>{{kAccountA, 0, 1}}, {}, disk));  // D is inactive

  const std::vector<Proof> failures = ledger.trial_balance(disk);
  REQUIRE(failures.size() == 1);
  CHECK(failures[0].subledger == 1);
  CHECK(failures[0].unbalanced == unbalanced);
  CHECK(failures[0].control - failures[0].total == (unbalanced.empty() ? 18'00 : 0));
  Disk last(40);
  CHECK(ledger.prove(2, last).holds());
  CHECK(last.counts().reads == 2);  // the index and one track
}

TEST_CASE("a batch that fails posts nothing") {
  Disk disk(40);
  Ledger ledger = manuals_ledger(disk);
  Account damaged = ledger.find(kAccountD, disk).value();
  ++damaged.items[0];
  ledger.overwrite(kAccountD, damaged, disk);
  const auto post_with = [&](Transaction last) {
    ledger.post(std::vector<Transaction>{{kAccountA, 0, 1}, last}, {}, disk);
  };
  CHECK_THROWS_AS(post_with({kAccountD, 0, 1}), OutOfBalance);
  CHECK_THROWS_AS(post_with({11, 0, 1}), std::invalid_argument);
  CHECK_THROWS_AS(post_with({20, 2, 1}), std::invalid_argument);
  CHECK_THROWS_AS(post_with({20, 0, std::numeric_limits<Cents>::max()}), std::overflow_error);
  CHECK(ledger.find(kAccountA, disk).value().balance == 50'00);
  CHECK(ledger.control_total() == 10'000'00);
}

TEST_CASE("a new account counts in its subledger, as does the one that it pushes into overflow") {
  Disk disk(40);
  Ledger ledger = manuals_ledger(disk);
  CHECK(ledger.open(35, {"0801", "Open"}, disk));
  CHECK_FALSE(ledger.open(35, {}, disk));
  ledger.post(std::vector<Transaction>{{35, 0, 7'00}}, {}, disk);
  CHECK(ledger.prove(1, disk).total == 2957'00);
  CHECK(ledger.trial_balance(disk).empty());
}

}  // namespace
}  // namespace sysd::runtime::testing
