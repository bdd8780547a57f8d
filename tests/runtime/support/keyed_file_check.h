#pragma once

#include <map>
#include <vector>

#include "runtime/organise/keyed_file.h"
#include "tests/runtime/support/dice.h"

namespace sysd::runtime::testing {

/// `count` records with the keys `step`, 2 `step` and so on.
[[nodiscard]] std::vector<Record> spaced_records(std::size_t count, Key step);
/// In the order in which the file gives them.
[[nodiscard]] std::vector<Record> records_from(const KeyedFile& file, Key from = 0);

/// Does the same random operations to a file and to a std::map, and requires the same answers.
class KeyedFileCheck {
 public:
  struct Options {
    std::uint64_t seed = 1;
    Key keys = 1000;  ///< the keys are below this
    bool scans_in_order = true;
  };

  /// The file holds `loaded`, and outlives this.
  KeyedFileCheck(KeyedFile& file, const std::vector<Record>& loaded, Options options);

  /// Finds, updates, erases, inserts and scans, and then compares all the contents. The file may be reorganised between
  /// calls. An insertion may throw FileFull, if it changes nothing.
  void run(std::size_t operations);

  /// The insertions that threw FileFull.
  [[nodiscard]] std::size_t refusals() const { return refusals_; }

 private:
  void operate();
  void insert(const Record& record);
  void compare_from(Key from);
  void compare_short_scan(Key from);

  KeyedFile* file_;
  Options options_;
  Dice dice_;
  Disk disk_{1};
  std::map<Key, std::uint64_t> expected_;
  std::size_t refusals_ = 0;
};

}  // namespace sysd::runtime::testing
