#include "runtime/model/schedule.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <queue>
#include <utility>

namespace sysd::runtime {
namespace {

/// Runs by a key, the least first, and among equals in the order written.
using Entry = std::pair<double, std::size_t>;
using Queue = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

std::vector<double> paths_ahead(const Dependencies& waits_for, std::span<const double> times) {
  std::vector<double> ahead(times.size());
  for (std::size_t run = times.size(); run-- > 0;) {
    ahead[run] += times[run];
    for (const std::size_t earlier : waits_for[run]) {
      ahead[earlier] = std::max(ahead[earlier], ahead[run]);
    }
  }
  return ahead;
}

/// The longest path, or an equal share of all the work.
double shortest_conceivable(std::span<const double> ahead, std::span<const double> times, double initiators) {
  const double longest = ahead.empty() ? 0 : std::ranges::max(ahead);
  return std::max(longest, std::accumulate(times.begin(), times.end(), 0.0) / initiators);
}

}  // namespace

Dependencies dependencies_of(const System& system) {
  Dependencies waits_for(system.runs.size());
  for (const File& file : system.files) {
    std::optional<std::size_t> writer;
    std::vector<std::size_t> readers;
    for (const std::size_t index : file.uses) {
      const Use& use = system.uses[index];
      if (writer) {
        waits_for[use.run].push_back(*writer);
      }
      if (use.writes()) {
        waits_for[use.run].insert(waits_for[use.run].end(), readers.begin(), readers.end());
        readers.clear();
        writer = use.run;
      } else {
        readers.push_back(use.run);
      }
    }
  }
  for (std::size_t run = 0; run < waits_for.size(); ++run) {
    std::vector<std::size_t>& earlier = waits_for[run];
    std::erase(earlier, run);
    std::ranges::sort(earlier);
    earlier.erase(std::ranges::unique(earlier).begin(), earlier.end());
  }
  return waits_for;
}

Schedule schedule_of(const Dependencies& waits_for, std::span<const double> times, double initiators) {
  const std::vector<double> ahead = paths_ahead(waits_for, times);
  Dependencies followers(times.size());
  std::vector<std::size_t> unmet(times.size());
  Queue ready;
  for (std::size_t run = 0; run < times.size(); ++run) {
    unmet[run] = waits_for[run].size();
    for (const std::size_t earlier : waits_for[run]) {
      followers[earlier].push_back(run);
    }
    if (unmet[run] == 0) {
      ready.emplace(-ahead[run], run);
    }
  }

  Schedule schedule{.starts = std::vector<double>(times.size())};
  std::vector<std::optional<std::size_t>> released_by(times.size());
  std::vector<double> ready_at(times.size());
  std::optional<std::size_t> last_ended;
  Queue running;
  while (!ready.empty() || !running.empty()) {
    for (; !ready.empty() && static_cast<double>(running.size()) < initiators; ready.pop()) {
      const std::size_t run = ready.top().second;
      schedule.starts[run] = schedule.window;
      if (ready_at[run] < schedule.window) {  // it waited for an initiator
        released_by[run] = last_ended;
      }
      running.emplace(schedule.window + times[run], run);
    }
    schedule.window = running.top().first;
    for (; !running.empty() && running.top().first == schedule.window; running.pop()) {
      last_ended = running.top().second;
      for (const std::size_t follower : followers[*last_ended]) {
        if (--unmet[follower] == 0) {
          released_by[follower] = last_ended;
          ready_at[follower] = schedule.window;
          ready.emplace(-ahead[follower], follower);
        }
      }
    }
  }
  for (std::optional<std::size_t> run = last_ended; run; run = released_by[*run]) {
    schedule.critical_path.push_back(*run);
  }
  std::ranges::reverse(schedule.critical_path);

  schedule.is_heuristic = schedule.window > shortest_conceivable(ahead, times, initiators) * (1 + 1e-12);
  return schedule;
}

}  // namespace sysd::runtime
