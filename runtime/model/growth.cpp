#include "runtime/model/growth.h"

#include <set>

namespace sysd::runtime {

std::map<std::size_t, Growth> changes_of(const System& system, const Run& run) {
  std::map<std::size_t, Growth> changes;
  for (const std::size_t index : run.uses) {
    if (const Use& use = system.uses[index]; system.files[use.file].keyed) {
      Growth& change = changes[use.file];
      change.added += use.verb == Verb::kInsert ? use.count : 0;
      change.removed += use.verb == Verb::kDelete ? use.count : 0;
    }
  }
  return changes;
}

double net_growth(const File& file, const Growth& growth) {
  return file.keyed.value().organisation == Organisation::kIndexed ? growth.added
                                                                   : std::max(0.0, growth.added - growth.removed);
}

void note_growth(System& system) {
  std::vector<Growth> so_far(system.files.size());
  for (std::size_t file = 0; file < so_far.size(); ++file) {
    if (std::optional<Keyed>& keyed = system.files[file].keyed) {
      keyed->most = so_far[file] = {.added = keyed->inserted};
    }
  }
  for (const Run& run : system.runs) {
    const std::map<std::size_t, Growth> changes = changes_of(system, run);
    std::set<std::size_t> loaded;
    for (const std::size_t index : run.uses) {
      if (system.uses[index].verb == Verb::kWrite) {
        loaded.insert(system.uses[index].file);
      }
    }
    // A run that loads a file starts afresh each time.
    const auto times_for = [&](std::size_t file) {
      return loaded.contains(file) ? std::min(run.times, 1.0) : run.times;
    };
    for (const std::size_t index : run.uses) {
      Use& use = system.uses[index];
      if (const auto change = changes.find(use.file); change != changes.end()) {
        use.change = Growth().after(change->second, times_for(use.file));
        use.growth = so_far[use.file].after(use.change, 0.5);
      }
    }
    for (const auto& [file, change] : changes) {
      Growth& most = system.files[file].keyed.value().most;
      so_far[file] = so_far[file].after(change, times_for(file));
      const double peak = std::max(net_growth(system.files[file], so_far[file]), net_growth(system.files[file], most));
      most.added = std::max(most.added, so_far[file].added);
      most.removed = most.added - peak;
      so_far[file] = loaded.contains(file) ? Growth() : so_far[file];
    }
  }
}

}  // namespace sysd::runtime
