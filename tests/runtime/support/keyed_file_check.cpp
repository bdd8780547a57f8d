#include "tests/runtime/support/keyed_file_check.h"

#include <algorithm>

#include "tests/support/catch.h"

namespace sysd::runtime::testing {

std::vector<Record> spaced_records(std::size_t count, Key step) {
  std::vector<Record> records;
  for (std::size_t place = 1; place <= count; ++place) {
    records.push_back({place * step, place});
  }
  return records;
}

std::vector<Record> records_from(const KeyedFile& file, Key from) {
  std::vector<Record> records;
  const auto keep = [&](const Record& record) {
    records.push_back(record);
    return true;
  };
  Disk disk(1);
  file.scan(from, keep, disk);
  return records;
}

KeyedFileCheck::KeyedFileCheck(KeyedFile& file, const std::vector<Record>& loaded, Options options)
    : file_(&file), options_(options), dice_(options.seed) {
  for (const Record& record : loaded) {
    expected_[record.key] = record.value;
  }
}

void KeyedFileCheck::run(std::size_t operations) {
  CAPTURE(options_.seed);
  for (std::size_t done = 0; done < operations; ++done) {
    operate();
  }
  compare_from(0);
}

void KeyedFileCheck::operate() {
  const Record record{dice_.below(options_.keys), dice_.below(1'000'000)};
  const auto known = expected_.find(record.key);
  const bool is_present = known != expected_.end();
  const std::size_t percentile = dice_.below(100);
  CAPTURE(record.key, percentile);
  if (percentile < 25) {
    REQUIRE((file_->find(record.key, disk_) == (is_present ? std::optional(known->second) : std::nullopt)));
  } else if (percentile < 40) {
    REQUIRE(file_->update(record, disk_) == is_present);
    if (is_present) {
      known->second = record.value;
    }
  } else if (percentile < 60) {
    REQUIRE(file_->erase(record.key, disk_) == is_present);
    expected_.erase(record.key);
  } else if (percentile < 97) {
    insert(record);
  } else if (percentile < 99) {
    compare_short_scan(record.key);
  } else {
    compare_from(record.key);
  }
}

void KeyedFileCheck::insert(const Record& record) {
  bool is_new = false;
  try {
    is_new = file_->insert(record, disk_);
  } catch (const FileFull&) {
    ++refusals_;
    REQUIRE_FALSE(expected_.contains(record.key));
    REQUIRE_FALSE(file_->find(record.key, disk_).has_value());
    return;
  }
  REQUIRE(is_new == expected_.emplace(record.key, record.value).second);
}

void KeyedFileCheck::compare_from(Key from) {
  std::vector<Record> found = records_from(*file_, from);
  if (!options_.scans_in_order) {
    std::ranges::sort(found, {}, &Record::key);
  }
  const auto is_same = [](const Record& record, const auto& entry) {
    return record == Record{entry.first, entry.second};
  };
  REQUIRE(std::equal(found.begin(), found.end(), expected_.lower_bound(from), expected_.end(), is_same));
}

void KeyedFileCheck::compare_short_scan(Key from) {
  constexpr std::ptrdiff_t kWanted = 3;
  std::ptrdiff_t visits = 0;
  file_->scan(from, [&](const Record&) { return ++visits < kWanted; }, disk_);
  REQUIRE(visits == std::min(kWanted, std::distance(expected_.lower_bound(from), expected_.end())));
}

}  // namespace sysd::runtime::testing
