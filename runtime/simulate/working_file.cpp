#include "runtime/simulate/working_file.h"

#include <algorithm>

#include "runtime/organise/indexed_file.h"
#include "runtime/organise/splitting_file.h"

namespace sysd::runtime {
namespace {

/// Between the keys of two loaded records, which leaves room for any that are inserted.
constexpr Key kSpacing = Key{1} << 32U;

template <typename Whole = std::size_t>
Whole whole(double count) {
  return static_cast<Whole>(std::min(count, static_cast<double>(UINT32_MAX)));
}

Place overflow_start(const Geometry& geometry) {
  return geometry.overflow_has_module ? Place{whole<std::uint32_t>(geometry.modules)}
                                      : Place{0, whole<std::uint32_t>(geometry.span * geometry.tracks_per_area)};
}

/// An area that the design leaves open is as large as it turns out to need.
std::size_t overflow_room(const File& file, const Geometry& geometry) {
  return file.keyed.value().overflow ? whole(geometry.overflow_room) : SIZE_MAX;
}

IndexedFormat indexed_format(const File& file, const Geometry& geometry) {
  IndexedFormat format{.tracks_per_cylinder = whole<std::uint32_t>(geometry.tracks_per_area),
                       .blocks_per_track = whole(geometry.per_track),
                       .records_per_block = whole(geometry.room),
                       .free_per_track = whole(geometry.per_track * (geometry.room - geometry.loaded)),
                       .index_entries = whole(geometry.index_entries),
                       .extends_index = true,
                       .upper = {whole(geometry.prime_entries), whole(geometry.index_entries)},
                       .overflow = overflow_start(geometry),
                       .overflow_records = overflow_room(file, geometry)};
  const auto span = whole<std::uint32_t>(geometry.span);
  for (std::uint32_t area = 0; area < whole(geometry.areas); ++area) {
    format.cylinders.push_back({area / span, area % span});
  }
  return format;
}

SplittingFormat splitting_format(const Geometry& geometry) {
  return {.records_per_interval = whole(geometry.room),
          .loaded_records = whole(geometry.loaded),
          .intervals_per_area = whole<std::uint32_t>(geometry.tracks_per_area),
          .loaded_intervals = whole(geometry.loaded_tracks),
          .upper = {whole(geometry.prime_entries), whole(geometry.index_entries)},
          .modules = whole<std::uint32_t>(geometry.modules)};
}

HashedFormat hashed_format(const File& file, const Geometry& geometry) {
  return {.buckets = whole(geometry.blocks),
          .records_per_bucket = whole(geometry.room),
          .blocks_per_track = whole(geometry.per_track),
          .tracks_per_module = whole(geometry.span * geometry.tracks_per_area),
          .overflow = overflow_start(geometry),
          .overflow_records = overflow_room(file, geometry)};
}

}  // namespace

WorkingFile::WorkingFile(const File& file, const Geometry& geometry, const Growth& growth, const KeyPattern& pattern,
                         Chance& chance)
    : geometry_(geometry), chance_(&chance), drawer_(pattern, whole(file.records)), present_(whole(file.records)) {
  std::vector<Record> records(present_.size());
  for (std::size_t place = 0; place < records.size(); ++place) {
    records[place].key = present_[place] = (place + 1) * kSpacing;
  }
  Disk untimed(1);
  const Organisation organisation = file.keyed.value().organisation;
  if (organisation == Organisation::kIndexed) {
    structure_ = std::make_unique<IndexedFile>(indexed_format(file, geometry), records, untimed);
  } else if (organisation == Organisation::kSplitting) {
    structure_ = std::make_unique<SplittingFile>(splitting_format(geometry), records);
  } else {
    auto hashed = std::make_unique<HashedFile>(hashed_format(file, geometry), records);
    hashed_ = hashed.get();
    structure_ = std::move(hashed);
  }
  for (Growth done; done.added < growth.added || done.removed < growth.removed;) {
    const bool inserts = done.added < growth.added && done.added * growth.removed <= done.removed * growth.added;
    const Verb verb = inserts ? Verb::kInsert : Verb::kDelete;
    perform(verb, draw(verb), untimed);
    ++(inserts ? done.added : done.removed);
  }
}

std::size_t WorkingFile::any_below(std::size_t count) {
  return static_cast<std::size_t>(chance_->fraction() * static_cast<double>(count));
}

Key WorkingFile::draw(Verb verb) {
  if (verb == Verb::kInsert) {
    return (drawer_.draw(*chance_) * kSpacing) + 1 + any_below(kSpacing - 1);
  }
  if (!drawer_.is_uniform() || present_.empty()) {
    return (drawer_.draw(*chance_) + 1) * kSpacing;
  }
  Key& chosen = present_[any_below(present_.size())];
  const Key key = chosen;
  if (verb == Verb::kDelete) {
    chosen = present_.back();
    present_.pop_back();
  }
  return key;
}

std::vector<Key> WorkingFile::draw_sorted(Verb verb, std::size_t count) {
  const bool picks = drawer_.is_uniform() && (verb == Verb::kLookup || verb == Verb::kUpdate);
  std::vector<Key> keys(count);
  for (std::size_t place = 0; place < count; ++place) {
    if (picks && place < present_.size()) {
      std::swap(present_[place], present_[place + any_below(present_.size() - place)]);
      keys[place] = present_[place];
    } else {
      keys[place] = draw(verb);
    }
  }
  std::ranges::sort(keys, {},
                    [&](Key key) { return std::pair(hashed_ != nullptr ? hashed_->bucket_of(key) : 0, key); });
  return keys;
}

void WorkingFile::perform(Verb verb, Key key, Medium& medium) {
  if (verb == Verb::kLookup) {
    std::ignore = structure_->find(key, medium);
  } else if (verb == Verb::kUpdate) {
    structure_->update({key}, medium);
  } else if (verb == Verb::kDelete) {
    structure_->erase(key, medium);
  } else if (structure_->insert({key}, medium) && drawer_.is_uniform()) {
    present_.push_back(key);
  }
}

}  // namespace sysd::runtime
