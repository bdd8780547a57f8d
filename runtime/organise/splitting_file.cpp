#include "runtime/organise/splitting_file.h"

#include <algorithm>
#include <utility>

namespace sysd::runtime {
namespace {

Access sequence_set(std::uint32_t area) {
  return {Access::Part::kDistantIndex, {0, area}};
}

std::uint32_t take_last(std::vector<std::uint32_t>& slots) {
  const std::uint32_t slot = slots.back();
  slots.pop_back();
  return slot;
}

}  // namespace

SplittingFile::SplittingFile(SplittingFormat format, std::span<const Record> records) : format_(format) {
  if (format.loaded_records < 1 || format.loaded_records > format.records_per_interval || format.modules < 1 ||
      format.loaded_intervals < 1 || format.intervals_per_area < std::max<std::size_t>(format.loaded_intervals, 2)) {
    throw std::invalid_argument("an area needs two intervals, and loading must fill some of each but no more than all");
  }
  require_loadable(records);
  while (areas_.empty() || !records.empty()) {
    if (areas_.empty() || areas_.back().intervals.size() == format.loaded_intervals) {
      areas_.push_back(new_area());
    }
    const std::span<const Record> taken = records.first(std::min(format.loaded_records, records.size()));
    records = records.subspan(taken.size());
    Area& area = areas_.back();
    area.intervals.push_back(
        {records.empty() ? kAllNines : taken.back().key, take_last(area.free_slots), {taken.begin(), taken.end()}});
  }
  index_areas();
}

SplittingFile::Area SplittingFile::new_area() const {
  Area area{static_cast<std::uint32_t>(areas_.size())};
  for (std::uint32_t slot = format_.intervals_per_area; slot-- > 0;) {
    area.free_slots.push_back(slot);
  }
  return area;
}

void SplittingFile::index_areas() {
  std::vector<Key> highest(areas_.size());
  std::ranges::transform(areas_, highest.begin(), [](const Area& area) { return area.intervals.back().highest; });
  upper_ = UpperIndex(std::move(highest), format_.upper);
}

Access SplittingFile::block_of(const Area& area, const Interval& interval) const {
  const std::uint32_t cylinder = area.number / format_.modules;
  return {Access::Part::kData,
          {area.number % format_.modules, (cylinder * format_.intervals_per_area) + interval.slot}};
}

SplittingFile::Position SplittingFile::fetch(Key key, Medium& medium) const {
  const std::size_t place = upper_.find(key, medium);
  const Area& area = areas_[place];
  const auto interval = std::ranges::lower_bound(area.intervals, std::min(key, kAllNines), {}, &Interval::highest);
  medium.read(sequence_set(area.number));
  medium.read(block_of(area, *interval));
  const auto record = std::ranges::lower_bound(interval->records, key, {}, &Record::key);
  return {place, static_cast<std::size_t>(interval - area.intervals.begin()), record - interval->records.begin(),
          record != interval->records.end() && record->key == key};
}

std::optional<std::uint64_t> SplittingFile::find(Key key, Medium& medium) const {
  const Position at = fetch(key, medium);
  const std::vector<Record>& records = areas_[at.area].intervals[at.interval].records;
  return at.has_key ? std::optional((records.begin() + at.record)->value) : std::nullopt;
}

bool SplittingFile::update(const Record& record, Medium& medium) {
  const Position at = fetch(record.key, medium);
  if (at.has_key) {
    Interval& interval = areas_[at.area].intervals[at.interval];
    *(interval.records.begin() + at.record) = record;
    medium.write(block_of(areas_[at.area], interval));
  }
  return at.has_key;
}

bool SplittingFile::erase(Key key, Medium& medium) {
  const Position at = fetch(key, medium);
  if (at.has_key) {
    Interval& interval = areas_[at.area].intervals[at.interval];
    interval.records.erase(interval.records.begin() + at.record);
    medium.write(block_of(areas_[at.area], interval));
  }
  return at.has_key;
}

void SplittingFile::split_area(Position& position, Medium& medium) {
  Area& full = areas_[position.area];
  Area added = new_area();
  const std::size_t kept = full.intervals.size() / 2;
  for (Interval& interval : std::span(full.intervals).subspan(kept)) {
    medium.read(block_of(full, interval));
    full.free_slots.push_back(std::exchange(interval.slot, take_last(added.free_slots)));
    added.intervals.push_back(std::move(interval));
  }
  full.intervals.resize(kept);
  for (const Interval& interval : added.intervals) {
    medium.write(block_of(added, interval));
  }
  const bool has_moved = position.interval >= kept;
  medium.write(sequence_set(has_moved ? full.number : added.number));
  areas_.insert(areas_.begin() + static_cast<std::ptrdiff_t>(position.area) + 1, std::move(added));
  index_areas();
  if (has_moved) {
    ++position.area;
    position.interval -= kept;
  }
}

bool SplittingFile::insert(const Record& record, Medium& medium) {
  require_loadable({&record, 1});
  Position at = fetch(record.key, medium);
  if (at.has_key) {
    return false;
  }
  const bool splits = areas_[at.area].intervals[at.interval].records.size() == format_.records_per_interval;
  if (splits && areas_[at.area].free_slots.empty()) {
    split_area(at, medium);
  }
  Area& area = areas_[at.area];
  const auto interval = area.intervals.begin() + static_cast<std::ptrdiff_t>(at.interval);
  std::vector<Record>& records = interval->records;
  records.insert(records.begin() + at.record, record);
  medium.write(block_of(area, *interval));
  if (splits) {
    const auto middle = records.begin() + (std::ssize(records) / 2);
    Interval upper{
        std::exchange(interval->highest, (middle - 1)->key), take_last(area.free_slots), {middle, records.end()}};
    records.erase(middle, records.end());
    medium.write(block_of(area, upper));
    medium.write(sequence_set(area.number));
    area.intervals.insert(interval + 1, std::move(upper));
  }
  return true;
}

void SplittingFile::scan(Key from, const Visitor& visit, Medium& medium) const {
  for (const Area& area : std::span(areas_).subspan(upper_.find(from, medium))) {
    medium.read(sequence_set(area.number));
    for (const Interval& interval : area.intervals) {
      if (interval.highest < from) {
        continue;
      }
      medium.read(block_of(area, interval));
      if (!std::ranges::all_of(interval.records, [&](const Record& each) { return each.key < from || visit(each); })) {
        return;
      }
    }
  }
}

}  // namespace sysd::runtime
