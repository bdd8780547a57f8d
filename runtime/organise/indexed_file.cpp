#include "runtime/organise/indexed_file.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace sysd::runtime {
namespace {

using enum Access::Part;

void require_valid(const IndexedFormat& format, std::span<const Record> records) {
  if (format.tracks_per_cylinder < 2 || format.free_per_track >= format.records_per_track() ||
      format.index_entries < (format.extends_index ? 1 : format.tracks_per_cylinder - 1)) {
    throw std::invalid_argument("a cylinder needs a data track with a record, and an index with an entry for each");
  }
  require_loadable(records);
}

/// Even an empty file has a cylinder, with one track.
std::size_t cylinders_for(const IndexedFormat& format, std::size_t records, std::size_t available) {
  const std::size_t each = (format.tracks_per_cylinder - 1) * (format.records_per_track() - format.free_per_track);
  const std::size_t needed = std::max<std::size_t>(1, (records + each - 1) / each);
  if (needed > available) {
    throw FileFull(fmt::format("{} records need {} cylinders, and the file has {}", records, needed, available));
  }
  return needed;
}

}  // namespace

IndexedFile::IndexedFile(IndexedFormat format, std::span<const Record> records, Medium& medium)
    : format_(std::move(format)) {
  require_valid(format_, records);
  load(records, cylinders_for(format_, records.size(), format_.cylinders.size()), medium);
}

void IndexedFile::load(std::span<const Record> records, std::size_t cylinders, Medium& medium) {
  const std::size_t per_track = format_.records_per_track() - format_.free_per_track;
  indexes_.assign(cylinders, {});
  tracks_.clear();
  overflow_.clear();
  std::vector<Key> highest;
  for (std::size_t ordinal = 0; ordinal < cylinders; ++ordinal) {
    const Cylinder& cylinder = format_.cylinders[ordinal];
    TrackIndex& index = indexes_[ordinal];
    index.place = {cylinder.module, cylinder.number * format_.tracks_per_cylinder};
    index.next = ordinal + 1 < cylinders ? std::optional(ordinal + 1) : std::nullopt;
    for (std::uint32_t head = 1; head < format_.tracks_per_cylinder && (head == 1 || !records.empty()); ++head) {
      std::vector<Slot>& track = tracks_.emplace_back(std::min(per_track, records.size()));
      std::ranges::transform(records.first(track.size()), track.begin(), [](const Record& each) { return Slot{each}; });
      records = records.subspan(track.size());
      const Key last = records.empty() ? kAllNines : track.back().record.key;
      index.entries.push_back({last, index.place.track + head, false, tracks_.size() - 1});
      medium.write(track_of({kData, {cylinder.module, index.place.track + head}}));
    }
    medium.write(index_track(index, 0));
    highest.push_back(index.entries.back().key);
  }
  upper_ = UpperIndex(std::move(highest), format_.upper);
}

Access IndexedFile::index_track(const TrackIndex& index, std::size_t entry) const {
  return {kIndex, {index.place.module, index.place.track, static_cast<std::uint32_t>(entry / format_.index_entries)}};
}

Access IndexedFile::overflow_block(std::size_t record) const {
  const std::size_t block = record / format_.records_per_block;
  return {
      kOverflow,
      {format_.overflow.module, format_.overflow.track + static_cast<std::uint32_t>(block / format_.blocks_per_track),
       static_cast<std::uint32_t>(block % format_.blocks_per_track)}};
}

Access IndexedFile::track_of(Access block) const {
  block.place.block = 0;
  block.is_whole_track = format_.blocks_per_track > 1;
  return block;
}

IndexedFile::Position IndexedFile::locate(Key key, Medium& medium) const {
  Position position{.index = upper_.find(key, medium)};
  const TrackIndex& index = indexes_[position.index];
  const auto entry = std::ranges::lower_bound(index.entries, std::min(key, kAllNines), {}, &Entry::key);
  position.entry = static_cast<std::size_t>(entry - index.entries.begin());
  for (std::size_t first = 0; first <= position.entry; first += format_.index_entries) {
    medium.read(index_track(index, first));
  }
  if (entry->is_overflow) {
    position.block = overflow_block(entry->at);
    position.has_key = overflow_[entry->at].record.key == key;
    return position;
  }
  const std::vector<Slot>& track = tracks_[entry->at];
  const auto slot = std::ranges::lower_bound(track, key, {}, [](const Slot& each) { return each.record.key; });
  position.slot = static_cast<std::size_t>(slot - track.begin());
  position.has_key = slot != track.end() && slot->record.key == key;
  // The records of a track are spread over all its blocks.
  const std::size_t block = position.slot * format_.blocks_per_track / std::max(track.size(), format_.blocks_per_track);
  position.block = {kData, {index.place.module, entry->track, static_cast<std::uint32_t>(block)}};
  return position;
}

const IndexedFile::Slot& IndexedFile::slot_at(const Position& position) const {
  const Entry& entry = indexes_[position.index].entries[position.entry];
  return entry.is_overflow ? overflow_[entry.at] : tracks_[entry.at][position.slot];
}

IndexedFile::Slot& IndexedFile::slot_at(const Position& position) {
  const Entry& entry = indexes_[position.index].entries[position.entry];
  return entry.is_overflow ? overflow_[entry.at] : tracks_[entry.at][position.slot];
}

std::optional<IndexedFile::Position> IndexedFile::fetch(Key key, Medium& medium) const {
  const Position position = locate(key, medium);
  medium.read(position.block);
  return position.has_key && !slot_at(position).is_deleted ? std::optional(position) : std::nullopt;
}

std::optional<std::uint64_t> IndexedFile::find(Key key, Medium& medium) const {
  const std::optional<Position> position = fetch(key, medium);
  return position ? std::optional(slot_at(*position).record.value) : std::nullopt;
}

bool IndexedFile::update(const Record& record, Medium& medium) {
  const std::optional<Position> position = fetch(record.key, medium);
  if (position) {
    slot_at(*position).record = record;
    medium.write(position->block);
  }
  return position.has_value();
}

bool IndexedFile::erase(Key key, Medium& medium) {
  const std::optional<Position> position = fetch(key, medium);
  if (position) {
    slot_at(*position).is_deleted = true;
    medium.write(position->block);
  }
  return position.has_value();
}

void IndexedFile::require_room_to_overflow(const TrackIndex& index) const {
  if (overflow_.size() >= format_.overflow_records) {
    throw FileFull(fmt::format("the overflow area is full, with {} records; reorganise the file", overflow_.size()));
  }
  if (index.entries.size() >= format_.index_entries && !format_.extends_index) {
    throw FileFull(fmt::format("the track index of cylinder {} is full, with {} entries; reorganise the file",
                               index.place.track / format_.tracks_per_cylinder, index.entries.size()));
  }
}

IndexedFile::Entry IndexedFile::add_overflow(const Slot& slot, Key entry_key, Medium& medium) {
  const Access track = track_of(overflow_block(overflow_.size()));
  medium.read(track);
  medium.write(track);
  overflow_.push_back(slot);
  return {entry_key, track.place.track, true, overflow_.size() - 1};
}

bool IndexedFile::insert(const Record& record, Medium& medium) {
  require_loadable({&record, 1});
  const Position position = locate(record.key, medium);
  if (position.has_key) {
    medium.read(position.block);
    const bool is_free = slot_at(position).is_deleted;
    if (is_free) {
      slot_at(position) = {record};
      medium.write(position.block);
    }
    return is_free;
  }
  TrackIndex& index = indexes_[position.index];
  auto entry = index.entries.begin() + static_cast<std::ptrdiff_t>(position.entry);
  if (entry->is_overflow || tracks_[entry->at].size() == format_.records_per_track()) {
    require_room_to_overflow(index);
  }
  Slot displaced{record};
  Key highest_left = entry->is_overflow ? overflow_[entry->at].record.key : 0;
  if (!entry->is_overflow) {
    std::vector<Slot>& track = tracks_[entry->at];
    medium.read(track_of(position.block));
    medium.write(track_of(position.block));
    track.insert(track.begin() + static_cast<std::ptrdiff_t>(position.slot), displaced);
    if (track.size() <= format_.records_per_track()) {
      return true;
    }
    displaced = track.back();
    track.pop_back();
    highest_left = track.back().record.key;
  }
  medium.write(index_track(index, position.entry));
  // The later of the two entries keeps the old key, which may be all nines. So no higher index ever changes.
  const bool goes_after = displaced.record.key > highest_left;
  const Key key = goes_after ? std::exchange(entry->key, highest_left) : displaced.record.key;
  index.entries.insert(goes_after ? entry + 1 : entry, add_overflow(displaced, key, medium));
  return true;
}

void IndexedFile::scan(Key from, const Visitor& visit, Medium& medium) const {
  const auto goes_on = [&](const Slot& slot) {
    return slot.is_deleted || slot.record.key < from || visit(slot.record);
  };
  for (std::optional<std::size_t> next = upper_.find(from, medium); next; next = indexes_[*next].next) {
    const TrackIndex& index = indexes_[*next];
    for (std::size_t place = 0; place < index.entries.size(); ++place) {
      const Entry& entry = index.entries[place];
      if (place % format_.index_entries == 0) {
        medium.read(index_track(index, place));
      }
      if (entry.key < from) {
        continue;
      }
      medium.read(entry.is_overflow ? overflow_block(entry.at) : track_of({kData, {index.place.module, entry.track}}));
      if (!(entry.is_overflow ? goes_on(overflow_[entry.at]) : std::ranges::all_of(tracks_[entry.at], goes_on))) {
        return;
      }
    }
  }
}

void IndexedFile::reorganise(Medium& medium, std::span<const Cylinder> more) {
  std::vector<Record> records;
  const auto unload = [&](const Record& record) {
    records.push_back(record);
    return true;
  };
  scan(0, unload, medium);
  const std::size_t cylinders = cylinders_for(format_, records.size(), format_.cylinders.size() + more.size());
  format_.cylinders.insert(format_.cylinders.end(), more.begin(), more.end());
  load(records, cylinders, medium);
}

}  // namespace sysd::runtime
