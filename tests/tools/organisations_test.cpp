// The formulas of `import indexed` and `import hashing`, against the working models.

#include <fmt/core.h>

#include "runtime/organise/ageing.h"
#include "runtime/organise/indexed_file.h"
#include "tests/support/catch.h"
#include "tests/support/temporary_folder.h"
#include "tests/tools/support/command.h"

namespace sysd::test {
namespace {

using runtime::IndexedFile;
using runtime::IndexedFormat;

std::string errors_of(const std::string& design) {
  TemporaryFolder folder;
  return sysd({"run", folder.write("a.sysd", design), "--engine", "interpreter"}).err;
}

/// Loads even keys.
IndexedFile loaded(IndexedFormat format, std::size_t count) {
  std::vector<runtime::Record> records;
  for (runtime::Key key = 1; key <= count; ++key) {
    records.push_back({2 * key});
  }
  for (std::uint32_t cylinder = 0; cylinder < 250; ++cylinder) {
    format.cylinders.push_back({0, cylinder});
  }
  runtime::Disk disk(format.tracks_per_cylinder);
  return {format, records, disk};
}

std::size_t insertions_until_full(IndexedFile& file) {
  runtime::Disk disk(40);
  for (std::size_t count = 0;; ++count) {
    try {
      file.insert({(2 * count) + 1}, disk);
    } catch (const runtime::FileFull&) {
      return count;
    }
  }
}

TEST_CASE("a cylinder grows by 'index_growth' before its track index is full") {
  std::string design = "import indexed\n";
  // Records to a track, the key's length, and figure 8's entries.
  for (const auto [per_track, key, entries] : {std::array{1U, 5U, 255U}, {7U, 9U, 174U}, {10U, 12U, 139U}}) {
    IndexedFormat format;
    format.blocks_per_track = per_track;
    format.index_entries = entries;
    format.overflow_records = 1000;
    IndexedFile file = loaded(format, std::size_t{39} * per_track);
    design += fmt::format("assert index_growth({}, {} B) == {} / {}\n", per_track, key, insertions_until_full(file),
                          39 * per_track);
  }
  CHECK(errors_of(design) == "");
}

TEST_CASE("a lookup reads one block for each of 'index_levels', with the data in place of the prime index") {
  std::string design = "import indexed\n";
  for (const std::size_t cylinders : {1U, 3U, 4U, 12U, 13U, 48U, 49U, 250U}) {
    IndexedFormat format;
    format.blocks_per_track = 1;
    format.upper = {3, 4};
    runtime::Disk disk(40);
    CHECK(loaded(format, 39 * cylinders).find(2, disk));
    design += fmt::format("assert index_levels({}, 3, 4) == {}\n", cylinders, disk.counts().reads);
  }
  CHECK(errors_of(design) == "");
}

TEST_CASE("a scan's seeks add up to 'sweep_time', and it visits the cylinders that a conversion predicts") {
  IndexedFormat format;
  format.blocks_per_track = 14;  // figure 4, for 367 characters on a 1302
  std::string seeks = "180 ms";
  const auto add_seek = [&](const runtime::Disk::Transfer& move) {
    seeks += move.from == move.to ? "" : fmt::format(", ibm1301.seek_time({}, {})", move.from, move.to);
  };
  runtime::Disk disk(40, add_seek);
  const IndexedFile file = loaded(format, 30'000);
  file.scan(0, [](const runtime::Record&) { return true; }, disk);
  CHECK(errors_of(fmt::format("import indexed\nassert sweep_time({0}) == sum([{1}]) within 1 ns\n"
                              "assert conversion_to_1302(30_000, 367 B).cylinders == {0}\n",
                              file.track_indexes().size(), seeks)) == "");
}

/// Twice the margin, so that chance alone fails hardly any of many comparisons, and a share for the formula's error.
std::string agreement(const std::string& formula, const runtime::Sample& measured, double share) {
  return fmt::format("assert {} == {} within {}\n", formula, measured.mean(),
                     (2 * measured.margin()) + (share * measured.mean()));
}

TEST_CASE("a fresh directory has the expected overflow and transfers") {
  std::string design = "import hashing\n";
  for (const auto [entries, buckets, per_bucket] : {std::array{100U, 127U, 1U},
                                                    {200U, 59U, 4U},
                                                    {300U, 11U, 10U},
                                                    {600U, 31U, 20U},
                                                    {450U, 11U, 50U},
                                                    {3800U, 59U, 80U},
                                                    {4182U, 59U, 80U}}) {
    for (const auto order : {runtime::SearchOrder::kHomeFirst, runtime::SearchOrder::kOverflowFirst}) {
      const runtime::AgedDirectory fresh =
          runtime::age({{entries, per_bucket, buckets, 100, order}, entries, {0}, 100'000 / entries}).front();
      const std::string loading = fmt::format("{}, {}, {}", entries, buckets, per_bucket);
      design += agreement(fmt::format("expected_overflow({})", loading), fresh.overflow, 1e-4);
      design += agreement(fmt::format("expected_transfers({}, {})", loading, order != runtime::SearchOrder::kHomeFirst),
                          fresh.transfers, 0.005);
    }
  }
  CHECK(errors_of(design) == "");
}

TEST_CASE("an aged directory has the overflow of Erlang's formula") {
  std::string design = "import hashing\n";
  for (const auto [entries, buckets, per_bucket] : {std::array{400U, 503U, 1U}, {900U, 127U, 8U}, {4182U, 59U, 80U}}) {
    const runtime::AgedDirectory aged =
        runtime::age({{entries, per_bucket, buckets, 400}, entries, {std::size_t{8} * entries}, 10}).front();
    design += agreement(fmt::format("aged_overflow({}, {}, {})", entries, buckets, per_bucket), aged.overflow, 0.02);
  }
  CHECK(errors_of(design) == "");
}

}  // namespace
}  // namespace sysd::test
