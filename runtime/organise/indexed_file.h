#pragma once

#include <span>
#include <vector>

#include "runtime/organise/upper_index.h"

namespace sysd::runtime {

struct Cylinder {
  std::uint32_t module = 0;
  std::uint32_t number = 0;
};

/// The defaults are those of a 1301 in record mode, with 7 records to a track and keys of 9 characters.
struct IndexedFormat {
  std::uint32_t tracks_per_cylinder = 40;  ///< the first is the track index
  std::size_t blocks_per_track = 7;
  std::size_t records_per_block = 1;
  std::size_t free_per_track = 0;   ///< records that loading leaves room for
  std::size_t index_entries = 174;  ///< that a track index holds
  /// A full track index goes on in a further track. Otherwise it refuses the insertion.
  bool extends_index = false;
  UpperIndex::Limits upper;
  std::vector<Cylinder> cylinders;  ///< to load, in this order
  Place overflow;                   ///< the first track of the area that all cylinders share
  std::size_t overflow_records = 0;

  [[nodiscard]] std::size_t records_per_track() const { return blocks_per_track * records_per_block; }
};

/// The indexed sequential organisation of the IBM 1301 and 1302.
class IndexedFile final : public KeyedFile {
 public:
  struct Entry {
    Key key = 0;  ///< the highest that leads here
    std::uint32_t track = 0;
    bool is_overflow = false;
    std::size_t at = 0;  ///< which data track, or which overflow record
  };
  struct TrackIndex {
    Place place;
    std::optional<std::size_t> next;  ///< the track index that follows in key order
    std::vector<Entry> entries;
  };

  /// Loads records whose keys ascend. Throws FileFull, or std::invalid_argument for a bad format or key.
  IndexedFile(IndexedFormat format, std::span<const Record> records, Medium& medium);

  [[nodiscard]] std::optional<std::uint64_t> find(Key key, Medium& medium) const override;
  bool update(const Record& record, Medium& medium) override;
  /// The record's space waits for reorganisation, unless the same key is inserted again.
  bool erase(Key key, Medium& medium) override;
  bool insert(const Record& record, Medium& medium) override;
  void scan(Key from, const Visitor& visit, Medium& medium) const override;

  /// Unloads the file and loads it again, with nothing in overflow, on its cylinders and any more. Throws FileFull.
  void reorganise(Medium& medium, std::span<const Cylinder> more = {});

  [[nodiscard]] const IndexedFormat& format() const { return format_; }
  [[nodiscard]] const UpperIndex& upper_index() const { return upper_; }
  [[nodiscard]] const std::vector<TrackIndex>& track_indexes() const { return indexes_; }
  /// Deleted ones included.
  [[nodiscard]] std::size_t overflow_records() const { return overflow_.size(); }

 private:
  struct Slot {
    Record record;
    bool is_deleted = false;
  };
  /// Where a key is, or belongs.
  struct Position {
    std::size_t index = 0;
    std::size_t entry = 0;
    std::size_t slot = 0;  ///< on a data track
    Access block;
    bool has_key = false;
  };

  void load(std::span<const Record> records, std::size_t cylinders, Medium& medium);
  [[nodiscard]] Position locate(Key key, Medium& medium) const;
  /// Reads the block of a key, and gives its position if a record that is not deleted has it.
  [[nodiscard]] std::optional<Position> fetch(Key key, Medium& medium) const;
  [[nodiscard]] const Slot& slot_at(const Position& position) const;
  [[nodiscard]] Slot& slot_at(const Position& position);
  [[nodiscard]] Access index_track(const TrackIndex& index, std::size_t entry) const;
  [[nodiscard]] Access overflow_block(std::size_t record) const;
  [[nodiscard]] Access track_of(Access block) const;
  void require_room_to_overflow(const TrackIndex& index) const;
  [[nodiscard]] Entry add_overflow(const Slot& slot, Key entry_key, Medium& medium);

  IndexedFormat format_;
  UpperIndex upper_;
  std::vector<TrackIndex> indexes_;
  std::vector<std::vector<Slot>> tracks_;
  std::vector<Slot> overflow_;
};

}  // namespace sysd::runtime
