// Loads a million keys into each structure and finds them all in random order.
// For each it prints a name, the seconds to load and to find, and the sum of the values found.

#include <algorithm>
#include <chrono>
#include <map>
#include <random>

#include <fmt/core.h>

#include "runtime/organise/indexed_file.h"
#include "runtime/organise/label_directory.h"

namespace sysd::runtime {
namespace {

constexpr std::size_t kKeys = 1'000'000;

template <typename Load, typename Find>
void measure(std::string_view name, const std::vector<Record>& wanted, Load load, Find find) {
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;
  const auto start = Clock::now();
  const auto structure = load();
  const auto loaded = Clock::now();
  std::uint64_t sum = 0;
  for (const Record& record : wanted) {
    sum += find(structure, record.key);
  }
  fmt::print("{} {} {} {}\n", name, Seconds(loaded - start).count(), Seconds(Clock::now() - loaded).count(), sum);
}

IndexedFormat modules_of_1301() {
  constexpr std::uint32_t kCylinders = 250;
  IndexedFormat format;
  for (std::uint32_t ordinal = 0; ordinal < 15 * kCylinders; ++ordinal) {
    format.cylinders.push_back({ordinal / kCylinders, ordinal % kCylinders});
  }
  return format;
}

Identification name_of(Key key) {
  return Identification(std::to_string(key));
}

void measure_all(std::uint64_t seed) {
  std::mt19937_64 engine(seed);
  std::vector<Record> records;
  records.reserve(kKeys);
  for (std::size_t place = 0; place < kKeys; ++place) {
    records.push_back({(place * 1000) + (engine() % 1000), place});
  }
  std::vector<Record> wanted = records;
  std::ranges::shuffle(wanted, engine);
  Disk disk(40);

  const auto load_map = [&] {
    std::map<Key, std::uint64_t> map;
    for (const Record& record : records) {
      map.emplace_hint(map.end(), record.key, record.value);
    }
    return map;
  };
  measure("std::map", wanted, load_map, [](const auto& map, Key key) { return map.at(key); });

  const auto load_file = [&] { return IndexedFile(modules_of_1301(), records, disk); };
  measure("IndexedFile", wanted, load_file,
          [&](const auto& file, Key key) { return file.find(key, disk).value_or(0); });

  const auto load_directory = [&] {
    LabelDirectory directory(directory_for(kKeys, 80));
    for (const Record& record : records) {
      directory.insert({name_of(record.key), record.value}, disk);
    }
    return directory;
  };
  measure("LabelDirectory", wanted, load_directory,
          [&](const auto& directory, Key key) { return directory.find(name_of(key), disk).value_or(0); });
}

}  // namespace
}  // namespace sysd::runtime

int main(int count, char** words) {
  sysd::runtime::measure_all(count > 1 ? std::strtoull(words[1], nullptr, 10) : 0);
}
