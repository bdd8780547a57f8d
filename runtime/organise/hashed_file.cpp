#include "runtime/organise/hashed_file.h"

#include <utility>

#include <fmt/core.h>

namespace sysd::runtime {

HashedFile::HashedFile(HashedFormat format, std::span<const Record> records) : format_(format) {
  if (home_slots() == 0 || format.blocks_per_track == 0 || format.tracks_per_module == 0) {
    throw std::invalid_argument("a hashed file needs a bucket that holds a record, and a track for it");
  }
  slots_.assign(home_slots(), {kAllNines});
  first_.assign(format.buckets, kEnd);
  require_loadable(records);
  std::vector<std::size_t> filled(format.buckets);
  for (const Record& record : records) {
    if (const std::size_t bucket = bucket_of(record.key); filled[bucket] < format.records_per_bucket) {
      slots_[(bucket * format.records_per_bucket) + filled[bucket]++] = record;
    } else {
      add_to_chain(record);
    }
  }
}

void HashedFile::add_to_chain(const Record& record) {
  if (next_.size() >= format_.overflow_records) {
    throw FileFull(fmt::format("the overflow area is full, with {} records; reorganise the file", next_.size()));
  }
  next_.push_back(std::exchange(first_[bucket_of(record.key)], slots_.size()));
  slots_.push_back(record);
}

std::size_t HashedFile::bucket_of(Key key) const {
  // SplitMix64's finaliser, so that keys in a regular pattern scatter as random ones would.
  key = (key ^ (key >> 30U)) * 0xBF58'476D'1CE4'E5B9U;
  key = (key ^ (key >> 27U)) * 0x94D0'49BB'1331'11EBU;
  return (key ^ (key >> 31U)) % format_.buckets;
}

Access HashedFile::block_of(std::size_t slot) const {
  const bool is_home = slot < home_slots();
  const std::size_t block = (is_home ? slot : slot - home_slots()) / format_.records_per_bucket;
  const auto track = static_cast<std::uint32_t>(block / format_.blocks_per_track);
  const auto on_track = static_cast<std::uint32_t>(block % format_.blocks_per_track);
  if (is_home) {
    const auto per_module = static_cast<std::uint32_t>(format_.tracks_per_module);
    return {Access::Part::kData, {track / per_module, track % per_module, on_track}};
  }
  return {Access::Part::kOverflow, {format_.overflow.module, format_.overflow.track + track, on_track}};
}

HashedFile::Search HashedFile::search(Key key, Medium& medium) const {
  Search result;
  const auto holds_key = [&](std::size_t slot) {
    if (slots_[slot].key == kAllNines) {
      result.vacant = result.vacant.value_or(slot);
    } else if (slots_[slot].key == key) {
      result.found = slot;
    }
    return result.found.has_value();
  };
  const std::size_t bucket = bucket_of(key);
  const std::size_t home = bucket * format_.records_per_bucket;
  medium.read(block_of(home));
  for (std::size_t slot = home; slot < home + format_.records_per_bucket; ++slot) {
    if (holds_key(slot)) {
      return result;
    }
  }
  for (std::size_t slot = first_[bucket]; slot != kEnd; slot = next_[slot - home_slots()]) {
    medium.read(block_of(slot));
    if (holds_key(slot)) {
      break;
    }
  }
  return result;
}

std::optional<std::uint64_t> HashedFile::find(Key key, Medium& medium) const {
  const std::optional<std::size_t> slot = search(key, medium).found;
  return slot ? std::optional(slots_[*slot].value) : std::nullopt;
}

bool HashedFile::update(const Record& record, Medium& medium) {
  const std::optional<std::size_t> slot = search(record.key, medium).found;
  if (slot) {
    slots_[*slot] = record;
    medium.write(block_of(*slot));
  }
  return slot.has_value();
}

bool HashedFile::erase(Key key, Medium& medium) {
  const std::optional<std::size_t> slot = search(key, medium).found;
  if (slot) {
    slots_[*slot] = {kAllNines};
    medium.write(block_of(*slot));
  }
  return slot.has_value();
}

bool HashedFile::insert(const Record& record, Medium& medium) {
  require_loadable({&record, 1});
  const auto [found, vacant] = search(record.key, medium);
  if (found) {
    return false;
  }
  if (vacant) {
    slots_[*vacant] = record;
    medium.write(block_of(*vacant));
    return true;
  }
  add_to_chain(record);
  medium.read(block_of(slots_.size() - 1));
  medium.write(block_of(slots_.size() - 1));
  medium.write(block_of(bucket_of(record.key) * format_.records_per_bucket));
  return true;
}

void HashedFile::scan(Key from, const Visitor& visit, Medium& medium) const {
  for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
    if (slot % format_.records_per_bucket == 0) {
      medium.read(block_of(slot));
    }
    if (slots_[slot].key != kAllNines && slots_[slot].key >= from && !visit(slots_[slot])) {
      return;
    }
  }
}

}  // namespace sysd::runtime
