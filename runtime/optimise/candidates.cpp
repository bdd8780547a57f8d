#include "runtime/optimise/candidates.h"

#include <algorithm>
#include <map>

#include "runtime/optimise/union_find.h"

namespace sysd::runtime {
namespace {

/// A file with more useful sizes than this is searched by ranges, if it can be.
constexpr std::size_t kMostWithoutRanges = 4096;
constexpr std::size_t kFirstRanges = 256;
/// The sizes that may be tried one by one: for one file, and for all that need it together.
constexpr std::size_t kMostForFile = 4'000'000;
constexpr std::size_t kMostForWatchedFile = 200'000;
constexpr std::size_t kMostForSystem = 16'000'000;

struct Interval {
  double low;
  double high;
};

/// `next` of each size, from the first to the end of the interval. Nothing if that makes more than `most`.
template <typename Next>
std::optional<std::vector<double>> walk(Interval interval, std::size_t most, const Next& next) {
  std::vector<double> sizes;
  double size = interval.low;
  while (size <= interval.high) {
    if (sizes.size() == most) {
      return std::nullopt;
    }
    sizes.push_back(size);
    size = next(size);
  }
  return sizes;
}

std::vector<double> sample(const Blocking& blocking, Interval interval, std::size_t count) {
  std::vector<double> sizes{interval.low};
  for (std::size_t i = 1; i <= count; ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(count);
    const double size = i == count ? interval.high : interval.low * std::pow(interval.high / interval.low, share);
    const double block = blocking.at_most(size).value_or(interval.low);
    sizes.insert(sizes.end(), {block, blocking.for_blocks(std::max(1.0, blocking.blocks(block)))});
  }
  std::erase_if(sizes, [&](double size) { return size < interval.low; });
  return sizes;
}

class Lister {
 public:
  Lister(const Plan& plan, Ranges ranges) : plan_(&plan), ranges_(ranges), system_(plan.system), roles_(plan.roles) {
    result_.cells.resize(roles_.size());
    apply_memory_caps();
    const auto demanding = std::ranges::count_if(system_->files, [&](const File& file) {
      return file.blocks.empty() && !is_plain(static_cast<std::size_t>(&file - system_->files.data()));
    });
    most_ = std::clamp(kMostForSystem / std::max<std::size_t>(static_cast<std::size_t>(demanding), 1),
                       kMostWithoutRanges, kMostForFile);
  }

  Candidates list() && {
    UnionFind tied(roles_.size());
    for (const Tie& tie : plan_->ties) {
      if (tie.kind == Tie::Kind::kBlock) {
        tied.unite(tie.first, tie.second);
      }
    }
    std::map<std::size_t, std::vector<std::size_t>> groups;
    for (std::size_t file = 0; file < roles_.size(); ++file) {
      if (roles_[file].has_block_tie) {
        groups[tied.find(file)].push_back(file);
      } else {
        list_file(file, offered_to(file), 0);
      }
    }
    for (const auto& [first, files] : groups) {
      list_group(files);
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] Blocking blocking(std::size_t file, std::size_t device) const {
    return {system_->files[file], system_->devices[device]};
  }

  /// Only a size that saves a block is worth trying.
  [[nodiscard]] bool is_plain(std::size_t file) const {
    const auto is_monotone = [&](std::size_t device) { return system_->devices[device].is_monotone; };
    return !roles_[file].wants_every_block && std::ranges::all_of(system_->files[file].devices, is_monotone);
  }

  [[nodiscard]] bool can_use_ranges(std::size_t file) const {
    const Role& role = roles_[file];
    const auto is_custom = [&](MeasureId id) { return plan_->measures[id].kind == Measure::Kind::kCustom; };
    const bool is_idle = system_->files[file].uses.empty();
    return is_plain(file) && !is_idle && std::ranges::none_of(role.leaves, is_custom) &&
           std::ranges::none_of(role.caps, is_custom, &Goal::Row::measure);
  }

  /// A block can have no more than what the smallest blocks of the run's other uses leave.
  void apply_memory_caps() {
    for (std::size_t run = 0; run < system_->runs.size(); ++run) {
      if (system_->runs[run].sort) {
        continue;
      }
      double spare = plan_->goal.memory_caps[run];
      std::vector<std::pair<double, double>> needs;  // the fewest buffers, and the least memory
      for (const std::size_t index : system_->runs[run].uses) {
        const Use& use = system_->uses[index];
        auto& [buffers, memory] = needs.emplace_back(kUnlimited, kUnlimited);
        for (const std::size_t device : system_->files[use.file].devices) {
          const double fewest = std::ranges::min(system_->buffer_options(use, device));
          buffers = std::min(buffers, fewest);
          memory = std::min(memory, fewest * blocking(use.file, device).smallest());
        }
        spare -= memory;
      }
      for (std::size_t i = 0; i < needs.size(); ++i) {
        double& ceiling = roles_[system_->uses[system_->runs[run].uses[i]].file].ceiling;
        ceiling = std::min(ceiling, with_slack((spare + needs[i].second) / needs[i].first));
      }
    }
  }

  /// The sizes that the design itself names, if it does: in `choose`, or by requiring one.
  [[nodiscard]] std::vector<double> offered_to(std::size_t file) const {
    const Role& role = plan_->roles[file];
    const bool is_pinned = role.floor <= role.ceiling && role.ceiling <= role.floor * (1 + (4 * kSlack));
    if (!system_->files[file].blocks.empty() || !is_pinned) {
      return system_->files[file].blocks;
    }
    const double step = system_->devices[system_->files[file].devices.front()].block_step;
    return {round_of(role.floor, std::min(step, 1.0)) * std::min(step, 1.0)};
  }

  /// Sizes beyond the whole file are tried only as far as `reach`.
  [[nodiscard]] Interval interval_of(std::size_t file, const Blocking& sizes, double reach) const {
    const double low = sizes.at_least(roles_[file].floor);
    const double useful = std::max({low, reach, sizes.whole_file()});
    return {low, std::min({useful, roles_[file].ceiling, with_slack(sizes.ceiling()), kLargestWhole})};
  }

  void add(std::size_t file, std::size_t device, std::vector<double> sizes) {
    if (!std::ranges::is_sorted(sizes)) {
      std::ranges::sort(sizes);
    }
    sizes.erase(std::ranges::unique(sizes).begin(), sizes.end());
    result_.cells[file].reserve(result_.cells[file].size() + sizes.size());
    for (const double size : sizes) {
      result_.cells[file].push_back({static_cast<std::uint32_t>(device), size, size});
    }
  }

  void list_file(std::size_t file, const std::vector<double>& offered, double reach) {
    const Role& role = roles_[file];
    for (const std::size_t device : system_->files[file].devices) {
      const Blocking sizes = blocking(file, device);
      if (offered.empty()) {
        list_open(file, device, interval_of(file, sizes, reach));
        continue;
      }
      std::vector<double> legal;
      std::ranges::copy_if(offered, std::back_inserter(legal), [&](double size) {
        return size >= role.floor && size <= role.ceiling && !sizes.fault(size);
      });
      add(file, device, std::move(legal));
    }
  }

  void list_open(std::size_t file, std::size_t device, Interval interval) {
    const Blocking sizes = blocking(file, device);
    const Role& role = roles_[file];
    const bool skips = is_plain(file) && !role.has_block_tie;
    const bool may_range = ranges_ == Ranges::kWhereMany && skips && can_use_ranges(file);
    const std::size_t most =
        may_range ? kMostWithoutRanges : std::min(most_, role.is_watched ? kMostForWatchedFile : kMostForFile);
    const auto all =
        walk(interval, most, [&](double size) { return skips ? sizes.with_fewer_blocks(size) : sizes.after(size); });
    if (all) {
      add(file, device, *all);
    } else if (may_range) {
      const Cell whole{static_cast<std::uint32_t>(device), interval.low, sizes.at_most(interval.high).value()};
      split(sizes, whole, kFirstRanges, result_.cells[file]);
    } else {
      add(file, device, sample(sizes, interval, std::min<std::size_t>(most / 2, 20'000)));
      const bool matters = role.is_mentioned() || !system_->files[file].uses.empty();
      result_.sampled_file = matters ? result_.sampled_file.value_or(file) : result_.sampled_file;
    }
  }

  /// Files that must have one block size.
  void list_group(const std::vector<std::size_t>& files) {
    std::vector<double> offered;
    double reach = 0;
    double ceiling = kUnlimited;
    for (const std::size_t file : files) {
      offered = offered.empty() ? offered_to(file) : offered;
      ceiling = std::min(ceiling, roles_[file].ceiling);
      for (const std::size_t device : system_->files[file].devices) {
        // A size that suits all the files may lie well beyond the largest that suits one.
        reach = std::max(reach, 2 * std::max(blocking(file, device).whole_file(), roles_[file].floor));
      }
    }
    const auto is_simple = [&](std::size_t file) { return is_plain(file) && system_->files[file].devices.size() == 1; };
    if (offered.empty() && std::ranges::all_of(files, is_simple)) {
      if (const auto common = common_sizes(files, ceiling)) {
        for (const std::size_t file : files) {
          add(file, system_->files[file].devices.front(), *common);
        }
        return;
      }
    }
    for (const std::size_t file : files) {
      roles_[file].ceiling = ceiling;
      list_file(file, system_->files[file].blocks.empty() ? offered : system_->files[file].blocks, reach);
    }
  }

  /// The sizes that are candidates of every file, and save a block in one.
  [[nodiscard]] std::optional<std::vector<double>> common_sizes(const std::vector<std::size_t>& files,
                                                                double ceiling) const {
    std::vector<Blocking> all;
    double floor = 0;
    for (const std::size_t file : files) {
      all.push_back(blocking(file, system_->files[file].devices.front()));
      floor = std::max(floor, roles_[file].floor);
      ceiling = std::min({ceiling, all.back().ceiling(), kLargestWhole});
    }
    std::vector<double> sizes;
    double size = floor;
    for (std::size_t tries = 0; size <= ceiling; ++tries) {
      if (tries > most_) {
        return std::nullopt;
      }
      const double agreed = size;
      for (const Blocking& each : all) {
        size = each.at_least(size);
      }
      if (size == agreed) {
        sizes.push_back(size);
        size = kUnlimited;
        for (const Blocking& each : all) {
          size = std::min(size, each.with_fewer_blocks(agreed));
        }
      }
    }
    return sizes;
  }

  const Plan* plan_;
  Ranges ranges_;
  const System* system_;
  std::vector<Role> roles_;
  std::size_t most_ = 0;
  Candidates result_;
};

}  // namespace

Candidates candidates_of(const Plan& plan, Ranges ranges) {
  return Lister(plan, ranges).list();
}

void split(const Blocking& blocking, const Cell& cell, std::size_t parts, std::vector<Cell>& cells) {
  double low = cell.low;
  for (std::size_t part = 1; part <= parts && low <= cell.high; ++part) {
    const double share = static_cast<double>(part) / static_cast<double>(parts);
    const double end =
        part == parts ? cell.high : std::min(cell.high, cell.low * std::pow(cell.high / cell.low, share));
    if (end >= low) {
      // It ends at its last size that saves a block.
      const double high = std::max(
          low, blocking.for_blocks(std::max(1.0, blocking.blocks(std::max(low, blocking.at_most(end).value_or(low))))));
      cells.push_back({cell.device, low, high});
      low = blocking.with_fewer_blocks(high);
    }
  }
}

}  // namespace sysd::runtime
