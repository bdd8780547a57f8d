#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>

#include "runtime/organise/medium.h"

namespace sysd::runtime {

using Key = std::uint64_t;

/// The key of the last entry of every index, which ends any search. No record can have it, or a higher one.
constexpr Key kAllNines = 9'999'999'999'999'999'999U;

struct Record {
  Key key = 0;
  std::uint64_t value = 0;

  friend bool operator==(const Record&, const Record&) = default;
};

/// Throws std::invalid_argument unless the keys ascend and stay below all nines.
void require_loadable(std::span<const Record> records);

/// There is no room for a change. The file is as it was before, and the message says what is full.
class FileFull : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A working model of a file whose records are found by key. Each operation tells a medium what it reads and writes.
class KeyedFile {
 public:
  /// Returning false ends the scan.
  using Visitor = std::function<bool(const Record&)>;

  KeyedFile() = default;
  KeyedFile(const KeyedFile&) = delete;
  KeyedFile& operator=(const KeyedFile&) = delete;
  virtual ~KeyedFile() = default;

  [[nodiscard]] virtual std::optional<std::uint64_t> find(Key key, Medium& medium) const = 0;
  /// These three are false, and change nothing, if the key is absent or, for `insert`, present.
  virtual bool update(const Record& record, Medium& medium) = 0;
  virtual bool erase(Key key, Medium& medium) = 0;
  /// Throws FileFull.
  virtual bool insert(const Record& record, Medium& medium) = 0;
  /// Every record with this key or a higher one; in order, unless the file is hashed.
  virtual void scan(Key from, const Visitor& visit, Medium& medium) const = 0;
};

}  // namespace sysd::runtime
