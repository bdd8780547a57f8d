#include "runtime/measure/calibrate.h"

#include <algorithm>

namespace sysd::runtime {
namespace {

constexpr std::size_t kLargestBlock = std::size_t{4} << 20U;
constexpr std::size_t kLeastRequestsPerLane = 4;
constexpr std::size_t kRounds = 5;
constexpr double kSlice = 0.04;

std::vector<Transfer> trials_for(std::size_t size) {
  std::vector<Transfer> trials;
  for (const bool writing : {false, true}) {
    const auto add = [&](std::size_t block, std::size_t depth) {
      if (block * depth * kLeastRequestsPerLane <= size) {
        trials.push_back({writing, block, size / block, depth, kSlice});
      }
    };
    for (std::size_t block = kDirectUnit; block <= kLargestBlock; block *= 4) {
      add(block, 1);
    }
    // Small blocks show how many requests overlap, and large ones the most that the device can move.
    for (const std::size_t depth : {4U, 16U}) {
      add(4 * kDirectUnit, depth);
      add(256 * kDirectUnit, depth);
    }
  }
  return trials;
}

}  // namespace

std::vector<Timing> time_blocks(ScratchFile& file, const Watcher& watcher) {
  const std::vector<Transfer> trials = trials_for(file.size());
  // The trials take turns and each keeps its median, so that a burst of other work spoils none of them.
  std::vector<std::array<double, kRounds>> times(trials.size());
  const std::size_t turns = kRounds * trials.size();
  for (std::size_t turn = 0; turn < turns; ++turn) {
    const std::size_t trial = turn % trials.size();
    const double share = static_cast<double>(turn) / static_cast<double>(turns);
    const Elapsed elapsed = file.perform(trials[trial], [&](double /*of_the_trial*/) { watcher(share); });
    times[trial].at(turn / trials.size()) = elapsed.time / static_cast<double>(elapsed.requests);
  }
  std::vector<Timing> timings;
  for (std::size_t index = 0; index < trials.size(); ++index) {
    const Transfer& trial = trials[index];
    std::ranges::sort(times[index]);
    timings.push_back(
        {trial.writing, static_cast<double>(trial.block), static_cast<double>(trial.depth), times[index][kRounds / 2]});
  }
  return timings;
}

}  // namespace sysd::runtime
