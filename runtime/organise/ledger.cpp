#include "runtime/organise/ledger.h"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

namespace sysd::runtime {
namespace {

void add_to(Cents& total, Cents amount) {
  if (__builtin_add_overflow(total, amount, &total)) {
    throw std::overflow_error("a sum of money is too large to hold");
  }
}

std::vector<Record> records_of(std::span<const Ledger::Opening> accounts) {
  std::vector<Record> records;
  for (const Ledger::Opening& opening : accounts) {
    records.push_back({opening.account, records.size()});
  }
  return records;
}

void require_cross_foot(Key key, const Account& account) {
  if (!account.cross_foots()) {
    throw OutOfBalance(fmt::format("the items of account {} do not add up to its balance", key));
  }
}

Journal::Line apply(const Transaction& transaction, const Signature& signature, Account& account) {
  if (transaction.item > account.items.size()) {
    throw std::invalid_argument(fmt::format("account {} has no item {}", transaction.account, transaction.item));
  }
  account.items.resize(std::max(account.items.size(), transaction.item + 1));
  add_to(account.items[transaction.item], transaction.amount);
  add_to(account.balance, transaction.amount);
  ++account.postings;
  return {transaction, account.balance, account.last_reference, std::exchange(account.signature, signature)};
}

}  // namespace

bool Account::cross_foots() const {
  // Unsigned sums wrap, so even a wildly damaged item is reported rather than thrown at.
  std::uint64_t sum = 0;
  for (const Cents item : items) {
    sum += static_cast<std::uint64_t>(item);
  }
  return sum == static_cast<std::uint64_t>(balance);
}

Ledger::Ledger(IndexedFormat format, std::span<const Opening> accounts, std::vector<Key> divisions, Medium& medium)
    : file_(std::move(format), records_of(accounts), medium),
      divisions_(std::move(divisions)),
      subledger_totals_(divisions_.size() + 1) {
  if (!std::ranges::is_sorted(divisions_)) {
    throw std::invalid_argument("the keys that divide the subledgers must ascend");
  }
  for (const Opening& opening : accounts) {
    Account& account = accounts_.emplace_back();
    account.items = opening.items;
    for (const Cents item : opening.items) {
      add_to(account.balance, item);
    }
    add_to(subledger_totals_[subledger_of(opening.account)], account.balance);
    add_to(control_total_, account.balance);
  }
}

std::size_t Ledger::subledger_of(Key key) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(divisions_, key) - divisions_.begin());
}

std::optional<Account> Ledger::find(Key key, Medium& medium) const {
  const std::optional<std::uint64_t> handle = file_.find(key, medium);
  return handle ? std::optional(accounts_[*handle]) : std::nullopt;
}

bool Ledger::open(Key key, const Signature& signature, Medium& medium) {
  const bool is_new = file_.insert({key, accounts_.size()}, medium);
  if (is_new) {
    accounts_.emplace_back().signature = signature;
  }
  return is_new;
}

Ledger::Draft Ledger::draft_of(Key key, Medium& medium) const {
  const std::optional<std::uint64_t> handle = file_.find(key, medium);
  if (!handle) {
    throw std::invalid_argument(fmt::format("there is no account {}", key));
  }
  require_cross_foot(key, accounts_[*handle]);
  return {*handle, accounts_[*handle]};
}

Journal Ledger::post(std::span<const Transaction> batch, const Signature& signature, Medium& medium, Output output) {
  Journal journal;
  std::map<Key, Draft> drafts;
  std::vector<Cents> subledger_totals = subledger_totals_;
  for (const Transaction& transaction : batch) {
    const auto [draft, is_first] = drafts.try_emplace(transaction.account);
    Account& account = draft->second.account;
    if (is_first) {
      draft->second = draft_of(transaction.account, medium);
      add_to(journal.before, account.balance);
    }
    journal.lines.push_back(apply(transaction, signature, account));
    if (output == Output::kPrinted) {
      account.last_reference = {signature, journal.lines.size()};
    }
    add_to(journal.posted, transaction.amount);
    add_to(subledger_totals[subledger_of(transaction.account)], transaction.amount);
  }

  for (const auto& [key, draft] : drafts) {
    require_cross_foot(key, draft.account);
    add_to(journal.after, draft.account.balance);
  }
  Cents expected = journal.before;
  add_to(expected, journal.posted);
  if (journal.after != expected) {
    throw OutOfBalance("the balances before and after the batch do not differ by its total");
  }
  Cents control_total = control_total_;
  add_to(control_total, journal.posted);

  for (auto& [key, draft] : drafts) {
    file_.update({key, draft.handle}, medium);
    accounts_[draft.handle] = std::move(draft.account);
  }
  subledger_totals_ = std::move(subledger_totals);
  control_total_ = control_total;
  return journal;
}

bool Ledger::overwrite(Key key, Account account, Medium& medium) {
  const std::optional<std::uint64_t> handle = file_.find(key, medium);
  if (handle) {
    file_.update({key, *handle}, medium);
    accounts_[*handle] = std::move(account);
  }
  return handle.has_value();
}

Proof Ledger::prove(std::size_t subledger, Medium& medium) const {
  Proof proof{subledger, subledger_totals_.at(subledger), 0, {}};
  const auto examine = [&](const Record& record) {
    if (subledger_of(record.key) != subledger) {
      return false;
    }
    const Account& account = accounts_[record.value];
    add_to(proof.total, account.balance);
    if (!account.cross_foots()) {
      proof.unbalanced.push_back(record.key);
    }
    return true;
  };
  file_.scan(subledger == 0 ? 0 : divisions_[subledger - 1], examine, medium);
  return proof;
}

std::vector<Proof> Ledger::trial_balance(Medium& medium) const {
  std::vector<Proof> failures;
  for (std::size_t subledger = 0; subledger < subledger_totals_.size(); ++subledger) {
    if (Proof proof = prove(subledger, medium); !proof.holds()) {
      failures.push_back(std::move(proof));
    }
  }
  return failures;
}

}  // namespace sysd::runtime
