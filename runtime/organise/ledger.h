#pragma once

#include "runtime/organise/indexed_file.h"
#include "runtime/organise/signature.h"

namespace sysd::runtime {

using Cents = std::int64_t;

/// A line of the journal that a program printed on some day.
struct Reference {
  Signature journal;
  std::size_t line = 0;  ///< from 1

  friend bool operator==(const Reference&, const Reference&) = default;
};

struct Account {
  std::vector<Cents> items;
  Cents balance = 0;                        ///< kept apart from the items, so that each checks the other
  std::optional<Reference> last_reference;  ///< where its audit trail begins
  Signature signature;                      ///< of the last program to change it, even one that printed nothing
  std::size_t postings = 0;                 ///< numbers the changes, which may have equal signatures

  [[nodiscard]] bool cross_foots() const;
};

struct Transaction {
  Key account = 0;
  std::size_t item = 0;  ///< one past the last adds an item
  Cents amount = 0;      ///< a receipt is negative
};

/// The record of one batch.
struct Journal {
  struct Line {
    Transaction transaction;
    Cents balance = 0;
    std::optional<Reference> previous_reference;
    Signature previous_signature;
  };

  std::vector<Line> lines;
  Cents before = 0;  ///< the balances of the accounts that it touched
  Cents after = 0;
  Cents posted = 0;
};

/// A subledger's accounts, set against its control total.
struct Proof {
  std::size_t subledger = 0;
  Cents control = 0;
  Cents total = 0;
  std::vector<Key> unbalanced;  ///< the accounts that do not cross-foot

  [[nodiscard]] bool holds() const { return total == control && unbalanced.empty(); }
};

/// A batch met an account that does not cross-foot, and nothing was posted.
class OutOfBalance : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Accounts in an indexed file, with the controls that the 1301 manual gives for a file of which a run reads only part.
/// A sum that Cents cannot hold throws std::overflow_error, and changes nothing.
class Ledger {
 public:
  struct Opening {
    Key account = 0;
    std::vector<Cents> items;
  };
  enum class Output : std::uint8_t { kPrinted, kNone };

  /// Accounts ascend. So do `divisions`, the keys at which the second and later subledgers begin.
  /// Throws as IndexedFile does.
  Ledger(IndexedFormat format, std::span<const Opening> accounts, std::vector<Key> divisions, Medium& medium);

  [[nodiscard]] std::optional<Account> find(Key key, Medium& medium) const;
  /// Adds an account with no items. False if it is there already. Throws FileFull.
  bool open(Key key, const Signature& signature, Medium& medium);
  /// Posts all or nothing. A journal that is not printed signs the accounts but stays out of their audit trails.
  /// Throws OutOfBalance, or std::invalid_argument for an unknown account or item.
  Journal post(std::span<const Transaction> batch, const Signature& signature, Medium& medium,
               Output output = Output::kPrinted);
  /// Writes a record past all the controls, as a faulty program or a repair does. False if there is no such account.
  bool overwrite(Key key, Account account, Medium& medium);

  /// Reads only that subledger's part of the file. Throws std::out_of_range.
  [[nodiscard]] Proof prove(std::size_t subledger, Medium& medium) const;
  /// The subledgers whose proofs fail.
  [[nodiscard]] std::vector<Proof> trial_balance(Medium& medium) const;

  [[nodiscard]] Cents control_total() const { return control_total_; }
  [[nodiscard]] const std::vector<Cents>& subledger_totals() const { return subledger_totals_; }

 private:
  /// An account as a batch will leave it.
  struct Draft {
    std::uint64_t handle = 0;
    Account account;
  };

  [[nodiscard]] Draft draft_of(Key key, Medium& medium) const;
  [[nodiscard]] std::size_t subledger_of(Key key) const;

  IndexedFile file_;  ///< a record's value is its place in `accounts_`
  std::vector<Account> accounts_;
  std::vector<Key> divisions_;
  std::vector<Cents> subledger_totals_;
  Cents control_total_ = 0;
};

}  // namespace sysd::runtime
