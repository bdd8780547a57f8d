#include "runtime/model/growth.h"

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
    for (const std::size_t index : run.uses) {
      Use& use = system.uses[index];
      if (const auto change = changes.find(use.file); change != changes.end()) {
        use.growth = so_far[use.file].after(change->second, run.times / 2);
      }
    }
    for (const auto& [file, change] : changes) {
      Growth& most = system.files[file].keyed.value().most;
      so_far[file] = so_far[file].after(change, run.times);
      most = net_growth(system.files[file], so_far[file]) > net_growth(system.files[file], most) ? so_far[file] : most;
    }
    for (const std::size_t index : run.uses) {
      const Use& use = system.uses[index];
      so_far[use.file] = use.verb == Verb::kWrite ? Growth() : so_far[use.file];
    }
  }
}

}  // namespace sysd::runtime
