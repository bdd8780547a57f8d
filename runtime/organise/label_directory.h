#pragma once

#include <limits>
#include <vector>

#include "runtime/organise/directory_format.h"
#include "runtime/organise/identification.h"
#include "runtime/organise/keyed_file.h"

namespace sysd::runtime {

/// MASTER's catalogue of files, after Ákos Radó: a hashed identifier file, whose entries lead to blocks of labels.
/// To a medium, main blocks are kIndex, overflow blocks kOverflow, and labels kData.
class LabelDirectory {
 public:
  struct Label {
    Identification identification;
    std::uint64_t value = 0;
  };

  /// Empty. Throws std::invalid_argument for a bad format.
  explicit LabelDirectory(const DirectoryFormat& format);

  [[nodiscard]] std::optional<std::uint64_t> find(const Identification& identification, Medium& medium) const;
  /// These three are false, and change nothing, if the file is absent or, for `insert`, present.
  bool update(const Label& label, Medium& medium);
  /// Frees the slot and the label block, and moves nothing.
  bool erase(const Identification& identification, Medium& medium);
  /// Throws FileFull.
  bool insert(const Label& label, Medium& medium);
  /// In the order of the identifier file, until `visit` returns false.
  void scan(const std::function<bool(const Label&)>& visit, Medium& medium) const;
  /// Brings entries home where there is room, and closes the gaps in the overflow area and among the labels.
  void compact(Medium& medium);

  [[nodiscard]] std::size_t overflow_entries() const;
  /// Freed ones included.
  [[nodiscard]] std::size_t label_blocks() const { return labels_.size(); }

 private:
  static constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

  /// A free slot has no hash, but may remember a freed label block. Every freed block is remembered by one slot.
  struct Slot {
    std::uint32_t hash = kNone;
    std::uint32_t label = kNone;

    [[nodiscard]] bool is_free() const { return hash == kNone; }
  };

  [[nodiscard]] std::optional<std::size_t> search(const Identification& identification, Medium& medium) const;
  [[nodiscard]] std::optional<std::size_t> search_blocks(std::size_t first, std::size_t end, std::uint32_t hash,
                                                         const Identification& identification, Medium& medium) const;
  [[nodiscard]] std::size_t free_slot_for(std::uint32_t hash) const;
  [[nodiscard]] std::uint32_t reclaim_label(Medium& medium);
  void occupy(std::size_t slot, Slot entry);
  /// The main blocks, and the overflow blocks up to the last that has an entry.
  [[nodiscard]] std::size_t blocks_in_use() const { return (end_in_use_ + format_.per_block - 1) / format_.per_block; }
  [[nodiscard]] std::size_t identifier_blocks() const { return format_.main_blocks + format_.overflow_blocks; }
  [[nodiscard]] Access block_at(std::size_t block) const;
  [[nodiscard]] Access block_of_slot(std::size_t slot) const { return block_at(slot / format_.per_block); }
  [[nodiscard]] Access block_of_label(std::size_t label) const { return block_at(identifier_blocks() + label); }

  DirectoryFormat format_;
  std::vector<Slot> slots_;
  std::size_t end_in_use_;  ///< the slot after the last overflow entry, or else after the main blocks
  std::vector<Label> labels_;
};

}  // namespace sysd::runtime
