#pragma once

#include <vector>

#include "runtime/organise/keyed_file.h"

namespace sysd::runtime {

struct HashedFormat {
  std::size_t buckets = 1;
  std::size_t records_per_bucket = 1;  ///< and in each block of the overflow area
  std::size_t blocks_per_track = 1;
  std::size_t tracks_per_module = 1;  ///< of buckets
  Place overflow;                     ///< the first track of the area that all buckets share
  std::size_t overflow_records = 0;
};

/// Buckets of one block each. What a bucket cannot hold goes to the overflow area, on a chain of the bucket's own.
/// Deleting moves nothing, and leaves a slot for a later record of the same bucket.
class HashedFile final : public KeyedFile {
 public:
  /// Throws std::invalid_argument if a count is zero or the keys do not ascend, and FileFull if they do not fit.
  explicit HashedFile(HashedFormat format, std::span<const Record> records = {});

  [[nodiscard]] std::optional<std::uint64_t> find(Key key, Medium& medium) const override;
  bool update(const Record& record, Medium& medium) override;
  bool erase(Key key, Medium& medium) override;
  bool insert(const Record& record, Medium& medium) override;
  void scan(Key from, const Visitor& visit, Medium& medium) const override;

  [[nodiscard]] std::size_t bucket_of(Key key) const;
  /// Deleted ones included.
  [[nodiscard]] std::size_t overflow_records() const { return next_.size(); }

 private:
  static constexpr std::size_t kEnd = SIZE_MAX;

  struct Search {
    std::optional<std::size_t> found;
    std::optional<std::size_t> vacant;  ///< the first that was passed
  };

  void add_to_chain(const Record& record);
  [[nodiscard]] Search search(Key key, Medium& medium) const;
  [[nodiscard]] std::size_t home_slots() const { return format_.buckets * format_.records_per_bucket; }
  [[nodiscard]] Access block_of(std::size_t slot) const;

  HashedFormat format_;
  std::vector<Record> slots_;       ///< of all buckets, and then of the overflow area; kAllNines if vacant
  std::vector<std::size_t> first_;  ///< the slot that starts each bucket's chain
  std::vector<std::size_t> next_;   ///< for each overflow record
};

}  // namespace sysd::runtime
