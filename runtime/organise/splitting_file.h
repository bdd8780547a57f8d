#pragma once

#include <span>
#include <vector>

#include "runtime/organise/upper_index.h"

namespace sysd::runtime {

/// Each interval is a "track" of its own, and each area a cylinder.
struct SplittingFormat {
  std::size_t records_per_interval = 1;
  std::size_t loaded_records = 1;
  std::uint32_t intervals_per_area = 2;
  std::size_t loaded_intervals = 2;
  UpperIndex::Limits upper;
  std::uint32_t modules = 1;  ///< that the areas are dealt out to
};

/// An indexed file with free space in place of an overflow area, as in VSAM. A full interval splits into a free one of
/// its area, and an area with none splits into a new one.
class SplittingFile final : public KeyedFile {
 public:
  /// Loads records whose keys ascend. Throws std::invalid_argument for a bad format or key.
  SplittingFile(SplittingFormat format, std::span<const Record> records);

  [[nodiscard]] std::optional<std::uint64_t> find(Key key, Medium& medium) const override;
  bool update(const Record& record, Medium& medium) override;
  bool erase(Key key, Medium& medium) override;
  bool insert(const Record& record, Medium& medium) override;
  void scan(Key from, const Visitor& visit, Medium& medium) const override;

 private:
  struct Interval {
    Key highest = kAllNines;
    std::uint32_t slot = 0;
    std::vector<Record> records;
  };
  struct Area {
    std::uint32_t number = 0;  ///< in the order in which they were made
    std::vector<Interval> intervals;
    std::vector<std::uint32_t> free_slots;
  };
  struct Position {
    std::size_t area = 0;
    std::size_t interval = 0;
    std::ptrdiff_t record = 0;
    bool has_key = false;
  };

  [[nodiscard]] Position fetch(Key key, Medium& medium) const;
  [[nodiscard]] Access block_of(const Area& area, const Interval& interval) const;
  [[nodiscard]] Area new_area() const;
  void split_area(Position& position, Medium& medium);
  void index_areas();

  SplittingFormat format_;
  UpperIndex upper_;
  std::vector<Area> areas_;  ///< in key order
};

}  // namespace sysd::runtime
