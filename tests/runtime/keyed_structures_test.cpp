#include "runtime/model/occupancy.h"
#include "runtime/organise/buffers.h"
#include "runtime/organise/hashed_file.h"
#include "runtime/organise/splitting_file.h"
#include "tests/runtime/support/keyed_file_check.h"
#include "tests/support/catch.h"

namespace sysd::runtime::testing {
namespace {

using sysd::test::Approx;
using enum Access::Part;

TEST_CASE("a hashed file agrees with std::map, and a full overflow area loses nothing") {
  std::size_t refusals = 0;
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    Dice dice(seed);
    const std::vector<Record> loaded = spaced_records(dice.below(2) * 40, 11);
    HashedFile file({.buckets = 1 + dice.below(60),
                     .records_per_bucket = 1 + dice.below(6),
                     .blocks_per_track = 1 + dice.below(4),
                     .tracks_per_module = 1 + dice.below(9),
                     .overflow_records = loaded.size() + dice.below(500)},
                    loaded);
    KeyedFileCheck check(file, loaded, {.seed = seed, .keys = 600, .scans_in_order = false});
    check.run(3000);
    refusals += check.refusals();
  }
  CHECK(refusals > 0);
}

TEST_CASE("a file that splits agrees with std::map") {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    Dice dice(seed);
    const std::size_t records = 1 + dice.below(6);
    const auto intervals = static_cast<std::uint32_t>(2 + dice.below(6));
    const std::vector<Record> loaded = spaced_records(dice.below(3) * 40, 11);
    SplittingFile file(
        {records, 1 + dice.below(records), intervals, 1 + dice.below(intervals), {1 + dice.below(4), 3}, 2}, loaded);
    KeyedFileCheck check(file, loaded, {.seed = seed});
    check.run(3000);
    CHECK(check.refusals() == 0);
  }
}

TEST_CASE("a bucket's occupancy is the mean over every way that the entries can fall") {
  constexpr int kEntries = 6;
  constexpr int kBuckets = 3;
  constexpr int kWays = 729;
  Occupancy sums;
  for (int way = 0; way < kWays; ++way) {
    int in_first = 0;
    for (int entry = 0, rest = way; entry < kEntries; ++entry, rest /= kBuckets) {
      in_first += rest % kBuckets == 0 ? 1 : 0;
    }
    sums.full += in_first >= 2 ? 1 : 0;
    for (int place = 1; place <= in_first - 2; ++place) {
      ++sums.overflow;
      sums.chain += place;
    }
  }
  const Occupancy expected = occupancy_of(kEntries, kBuckets, 2);
  CHECK(expected.overflow == Approx(sums.overflow / kWays));
  CHECK(expected.full == Approx(sums.full / kWays));
  CHECK(expected.chain == Approx(sums.chain / kWays));
  CHECK(occupancy_of(5, 1, 2).chain == 1 + 2 + 3);
}

TEST_CASE("a pool keeps what was last used, and an index takes its share") {
  Disk disk(1);
  Pool pool(disk, 3, 2);
  for (const std::uint32_t track : {1, 2, 3, 1, 4, 1, 3, 2}) {
    pool.read({kData, {0, track}});
  }
  CHECK(disk.counts().reads == 5);  // 4 pushes 2 out
  pool.read({kIndex, {}});
  pool.read({kData, {0, 2}});
  pool.read({kData, {0, 3}});
  CHECK(disk.counts().reads == 7);
}

TEST_CASE("a sweep moves each block or track once") {
  for (const bool whole_tracks : {false, true}) {
    Disk disk(1);
    Sweep sweep(disk, whole_tracks);
    for (const Place place : {Place{0, 1, 0}, {0, 1, 0}, {0, 1, 1}, {0, 2, 0}}) {
      sweep.read({kIndex, {}});
      sweep.read({kData, place});
      sweep.write({kData, place});
    }
    sweep.finish();
    CHECK(disk.counts().writes == (whole_tracks ? 2 : 3));
    CHECK(disk.counts().reads == disk.counts().writes + 1);
  }
}

}  // namespace
}  // namespace sysd::runtime::testing
