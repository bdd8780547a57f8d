#include "runtime/organise/label_directory.h"

#include <algorithm>
#include <span>
#include <utility>

#include <fmt/core.h>

namespace sysd::runtime {

LabelDirectory::LabelDirectory(const DirectoryFormat& format) : format_(format), end_in_use_(format.main_slots()) {
  if (format.main_slots() == 0 || format.blocks_per_track == 0 || format.files >= kNone) {
    throw std::invalid_argument("a directory needs a main block with a slot, a block to a track, and under 2^32 files");
  }
  slots_.resize(format.slots());
}

Access LabelDirectory::block_at(std::size_t block) const {
  const Place place{0, static_cast<std::uint32_t>(block / format_.blocks_per_track),
                    static_cast<std::uint32_t>(block % format_.blocks_per_track)};
  if (block < format_.main_blocks) {
    return {Access::Part::kIndex, place};
  }
  return {block < identifier_blocks() ? Access::Part::kOverflow : Access::Part::kData, place};
}

std::optional<std::size_t> LabelDirectory::search_blocks(std::size_t first, std::size_t end, std::uint32_t hash,
                                                         const Identification& identification, Medium& medium) const {
  for (std::size_t block = first; block < end; ++block) {
    medium.read(block_at(block));
    for (const Slot& slot : std::span(slots_).subspan(block * format_.per_block, format_.per_block)) {
      if (slot.hash != hash) {
        continue;
      }
      // Only the label can tell apart two files with one hash.
      medium.read(block_of_label(slot.label));
      if (labels_[slot.label].identification == identification) {
        return static_cast<std::size_t>(&slot - slots_.data());
      }
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> LabelDirectory::search(const Identification& identification, Medium& medium) const {
  const std::uint32_t hash = identification.hash();
  const std::size_t home = hash % format_.main_blocks;
  // Room in the home block does not rule out the overflow area, as the room may have come from a later deletion.
  std::array areas{std::pair(home, home + 1), std::pair(format_.main_blocks, blocks_in_use())};
  if (format_.order == SearchOrder::kOverflowFirst) {
    std::ranges::reverse(areas);
  }
  for (const auto& [first, end] : areas) {
    if (const std::optional<std::size_t> slot = search_blocks(first, end, hash, identification, medium)) {
      return slot;
    }
  }
  return std::nullopt;
}

std::optional<std::uint64_t> LabelDirectory::find(const Identification& identification, Medium& medium) const {
  const std::optional<std::size_t> slot = search(identification, medium);
  return slot ? std::optional(labels_[slots_[*slot].label].value) : std::nullopt;
}

bool LabelDirectory::update(const Label& label, Medium& medium) {
  const std::optional<std::size_t> slot = search(label.identification, medium);
  if (slot) {
    labels_[slots_[*slot].label] = label;
    medium.write(block_of_label(slots_[*slot].label));
  }
  return slot.has_value();
}

bool LabelDirectory::erase(const Identification& identification, Medium& medium) {
  const std::optional<std::size_t> slot = search(identification, medium);
  if (!slot) {
    return false;
  }
  slots_[*slot].hash = kNone;
  medium.write(block_of_slot(*slot));
  while (end_in_use_ > format_.main_slots() && slots_[end_in_use_ - 1].is_free()) {
    --end_in_use_;
  }
  return true;
}

std::size_t LabelDirectory::free_slot_for(std::uint32_t hash) const {
  const std::size_t home = hash % format_.main_blocks;
  const std::span<const Slot> all(slots_);
  for (const auto area :
       {all.subspan(home * format_.per_block, format_.per_block), all.subspan(format_.main_slots())}) {
    if (const auto slot = std::ranges::find_if(area, &Slot::is_free); slot != area.end()) {
      return static_cast<std::size_t>(std::to_address(slot) - all.data());
    }
  }
  throw FileFull(fmt::format("block {} of the identifier file is full, and so is the overflow area, with {} entries",
                             home + 1, overflow_entries()));
}

/// With no new label block left, the identifier file is read from its start for a slot that remembers a freed one.
std::uint32_t LabelDirectory::reclaim_label(Medium& medium) {
  for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
    if (slot % format_.per_block == 0) {
      medium.read(block_of_slot(slot));
    }
    if (slots_[slot].is_free() && slots_[slot].label != kNone) {
      medium.write(block_of_slot(slot));
      return std::exchange(slots_[slot].label, kNone);
    }
  }
  throw FileFull(fmt::format("the label directory is full, with {} files", labels_.size()));
}

void LabelDirectory::occupy(std::size_t slot, Slot entry) {
  slots_[slot] = entry;
  end_in_use_ = std::max(end_in_use_, slot + 1);
}

bool LabelDirectory::insert(const Label& label, Medium& medium) {
  if (search(label.identification, medium)) {
    return false;
  }
  const std::uint32_t hash = label.identification.hash();
  const std::size_t slot = free_slot_for(hash);
  if (slot / format_.per_block >= blocks_in_use()) {
    medium.read(block_of_slot(slot));  // the search has read the others
  }
  // A block that the slot remembers is used first. Otherwise nothing would lead to it again.
  std::uint32_t block = slots_[slot].label;
  if (block == kNone && labels_.size() < format_.files) {
    block = static_cast<std::uint32_t>(labels_.size());
    labels_.push_back(label);
  } else {
    block = block == kNone ? reclaim_label(medium) : block;
    labels_[block] = label;
  }
  medium.write(block_of_label(block));
  occupy(slot, {hash, block});
  medium.write(block_of_slot(slot));
  return true;
}

void LabelDirectory::scan(const std::function<bool(const Label&)>& visit, Medium& medium) const {
  for (std::size_t slot = 0; slot < end_in_use_; ++slot) {
    if (slot % format_.per_block == 0) {
      medium.read(block_of_slot(slot));
    }
    if (slots_[slot].is_free()) {
      continue;
    }
    medium.read(block_of_label(slots_[slot].label));
    if (!visit(labels_[slots_[slot].label])) {
      return;
    }
  }
}

void LabelDirectory::compact(Medium& medium) {
  LabelDirectory packed(format_);
  const auto enter = [&](const Label& label) {
    const std::uint32_t hash = label.identification.hash();
    packed.occupy(packed.free_slot_for(hash), {hash, static_cast<std::uint32_t>(packed.labels_.size())});
    packed.labels_.push_back(label);
    return true;
  };
  scan(enter, medium);
  *this = std::move(packed);
  for (std::size_t block = 0; block < identifier_blocks() + labels_.size(); ++block) {
    medium.write(block_at(block));
  }
}

std::size_t LabelDirectory::overflow_entries() const {
  const auto overflow = std::span(slots_).subspan(format_.main_slots());
  return overflow.size() - static_cast<std::size_t>(std::ranges::count_if(overflow, &Slot::is_free));
}

}  // namespace sysd::runtime
