#include "runtime/optimise/explain.h"

#include <algorithm>
#include <map>
#include <set>

#include "runtime/model/sort.h"
#include "runtime/model/use_cost.h"

namespace sysd::runtime {
namespace {

using enum Hold::Kind;

/// Tries small changes to a design, and takes each back.
class Explainer {
 public:
  Explainer(const Problem& problem, const Design& design)
      : problem_(&problem),
        system_(&problem.system),
        design_(&design),
        trial_(problem.system, design),
        conditions_of_(design.files.size()) {
    for (const Condition& condition : problem.conditions) {
      for (const std::size_t file : condition.scope.files) {
        conditions_of_[file].push_back(&condition);
      }
    }
  }

  Hold hold_of(std::size_t index) {
    const File& file = system_->files[index];
    const Blocking blocking = blocking_of(index);
    const double block = design_->files[index].block;
    if (file.blocks.size() == 1) {
      return {kGiven};
    }
    if (const auto requirement = pinning(index)) {
      return {kRequirement, *requirement};
    }
    if (file.blocks.empty() && block == blocking.smallest() && !file.uses.empty()) {
      if (block - trial_.device_of(index).block_step < trial_.device_of(index).min_block &&
          blocking.needed() < trial_.device_of(index).min_block) {
        return {kMinBlock};
      }
      if (file.format == Format::kVariable && file.max_record > file.record) {
        return {kLongestRecord};
      }
    }
    const std::optional<double> smaller = next_smaller(index);
    if (const auto requirement = smaller ? first_broken_at(index, *smaller, true) : std::nullopt) {
      return {kRequirement, *requirement};
    }
    return file.uses.empty() && !problem_->objective.measure && conditions_of_[index].empty() ? Hold{kLeastSpace}
                                                                                              : hold_from_above(index);
  }

  RunAdvice advice_for(std::size_t index) {
    const RunResult result = trial_.run(index);
    double waiting = 0;
    for (const std::size_t use : system_->runs[index].uses) {
      waiting += holds_processor(system_->uses[use], design_->uses[use]) ? trial_.use(use).time : 0;
    }
    RunAdvice advice{RunAdvice::Bottleneck::kChannel, saving_with_double_memory(index)};
    waiting += system_->runs[index].own_time() - system_->runs[index].cpu;
    if (loses_turns(index)) {
      advice.bottleneck = RunAdvice::Bottleneck::kReader;
    } else if (at_most(result.channel_time, result.processor)) {
      advice.bottleneck =
          2 * waiting > result.processor ? RunAdvice::Bottleneck::kSerial : RunAdvice::Bottleneck::kProcessor;
    }
    return advice;
  }

 private:
  /// A requirement on the whole system is tried only so often, or explaining would take quadratic time.
  static constexpr std::size_t kWidestScope = 200;

  [[nodiscard]] Blocking blocking_of(std::size_t file) const { return {system_->files[file], trial_.device_of(file)}; }
  void set_block(std::size_t file, double block) {
    trial_.choose(file, FileChoice{design_->files[file].device, block});
  }
  void restore(std::size_t file) { trial_.choose(file, design_->files[file]); }

  /// Whether the run waits for a reader that more buffers would speed up.
  [[nodiscard]] bool loses_turns(std::size_t run) const {
    return std::ranges::any_of(system_->runs[run].uses, [&](std::size_t use) {
      return at_most(trial_.run(run).time, system_->runs[run].setup + trial_.use(use).reader) &&
             buffer_shortage(trial_, use);
    });
  }

  /// The largest size that the file may have, up to `most`.
  [[nodiscard]] std::optional<double> largest_up_to(std::size_t file, double most) const {
    const Blocking blocking = blocking_of(file);
    std::optional<double> largest = system_->files[file].blocks.empty() ? blocking.at_most(most) : std::nullopt;
    for (const double size : system_->files[file].blocks) {
      largest = size <= most && size > largest && !blocking.fault(size) ? size : largest;
    }
    return largest && !blocking.fault(*largest) ? largest : std::nullopt;
  }

  /// The same, among the sizes above its own of which a volume holds at least so many.
  [[nodiscard]] std::optional<double> largest_fitting(std::size_t file, double blocks, double most) const {
    const Device& device = trial_.device_of(file);
    double low = trial_.design().files[file].block;
    double high = std::min({most, blocking_of(file).ceiling(), blocking_of(file).whole_file()}) + device.block_step;
    constexpr int kMostHalvings = 64;
    for (int halving = 0; halving < kMostHalvings && high - low > device.block_step / 2; ++halving) {
      const double middle = (low + high) / 2;
      const std::optional<double> size = largest_up_to(file, std::min(middle, most));
      (size && device.curves->blocks_per_volume(*size) >= blocks ? low : high) = middle;
    }
    return largest_up_to(file, std::min(low, most));
  }

  [[nodiscard]] std::optional<double> next_smaller(std::size_t file) const {
    return conditions_of_[file].empty()
               ? std::nullopt
               : largest_up_to(file, design_->files[file].block - (trial_.device_of(file).block_step / 2));
  }

  /// With `is_own`, only among conditions on this file alone.
  std::optional<std::size_t> first_broken(std::size_t file, bool is_own) {
    for (const Condition* condition : conditions_of_[file]) {
      if (condition->scope.files.size() <= (is_own ? 1 : kWidestScope) && !satisfies(*problem_, *condition, trial_)) {
        return condition->requirement;
      }
    }
    return std::nullopt;
  }

  std::optional<std::size_t> first_broken_at(std::size_t file, double block, bool is_own) {
    set_block(file, block);
    const std::optional<std::size_t> requirement = first_broken(file, is_own);
    restore(file);
    return requirement;
  }

  /// A requirement on this file alone that allows no other size near its block.
  std::optional<std::size_t> pinning(std::size_t file) {
    const double block = design_->files[file].block;
    const double step = trial_.device_of(file).block_step;
    if (conditions_of_[file].empty() || blocking_of(file).fault(block + step)) {
      return std::nullopt;
    }
    const std::optional<std::size_t> above = first_broken_at(file, block + step, true);
    const bool is_smallest = blocking_of(file).fault(block - step).has_value();
    return above && (is_smallest || first_broken_at(file, block - step, true) == above) ? above : std::nullopt;
  }

  /// Of the runs that could not hold this block, the one with least to take from its other files.
  std::optional<std::size_t> tightest_overfull_run(std::size_t file, double block) {
    set_block(file, block);
    std::optional<std::size_t> tightest;
    double largest_share = 0;
    for (const std::size_t use : system_->files[file].uses) {
      const std::size_t run = system_->uses[use].run;
      const double memory = system_->runs[run].memory;
      const double share = design_->uses[use].buffers * block / memory;
      if (share > largest_share && !at_most(std::max(block, trial_.run(run).memory), memory)) {
        tightest = run;
        largest_share = share;
      }
    }
    restore(file);
    return tightest;
  }

  Hold hold_from_above(std::size_t index) {
    const File& file = system_->files[index];
    const Blocking blocking = blocking_of(index);
    const double block = design_->files[index].block;
    double larger = file.blocks.empty() ? blocking.with_fewer_blocks(block) : kUnlimited;
    for (const double size : file.blocks) {
      larger = size > block ? std::min(larger, size) : larger;
    }
    if (larger == kUnlimited) {
      return {file.blocks.empty() ? kWholeFile : kLargestChoice};
    }
    const Curves& curves = *trial_.device_of(index).curves;
    const bool has_tracks = trial_.device_of(index).capacity < kUnlimited;
    if (const std::optional<BlockFault> fault = blocking.fault(larger)) {
      if (*fault == BlockFault::kFileMaxBlock) {
        return {kFileMaxBlock};
      }
      return {has_tracks && curves.blocks_per_volume(larger) < 1 ? kTrack : kMaxBlock};
    }
    if (const auto requirement = first_broken_at(index, larger, true)) {
      return {kRequirement, *requirement};
    }
    if (has_tracks && curves.blocks_per_volume(larger) * larger < curves.blocks_per_volume(block) * block) {
      // The next size wastes the track, but one that fills it again may still be quicker.
      const std::optional<double> snug = largest_fitting(index, curves.blocks_per_volume(larger), kUnlimited);
      const auto run = snug && saving_at(index, *snug) > 0 ? tightest_overfull_run(index, *snug) : std::nullopt;
      return run ? Hold{kMemory, *run} : Hold{kTrack};
    }

    if (const std::optional<std::size_t> run = tightest_overfull_run(index, larger)) {
      return {kMemory, *run};
    }

    const std::optional<std::size_t> requirement = first_broken_at(index, larger, false);
    return requirement ? Hold{kRequirement, *requirement} : Hold{kObjective};
  }

  /// The most that a file's block can grow to in the memory that its runs have left, with `extra` more in one.
  double room_for(std::size_t file, std::size_t run, double extra) {
    std::map<std::size_t, double> buffers;
    for (const std::size_t use : system_->files[file].uses) {
      buffers[system_->uses[use].run] += design_->uses[use].buffers;
    }
    double growth = kUnlimited;
    for (const auto& [user, count] : buffers) {
      const double limit = system_->runs[user].memory + (user == run ? extra : 0);
      const double block = trial_.design().files[file].block;
      growth = std::min(growth, system_->runs[user].sort ? limit - block : (limit - trial_.run(user).memory) / count);
    }
    return trial_.design().files[file].block + growth;
  }

  double time_of_runs_using(std::size_t file) {
    std::set<std::size_t> runs;
    double time = 0;
    for (const std::size_t use : system_->files[file].uses) {
      const std::size_t run = system_->uses[use].run;
      time += runs.insert(run).second ? system_->runs[run].times * trial_.run(run).time : 0;
    }
    return time;
  }

  double saving_at(std::size_t file, double block) {
    const double was = trial_.design().files[file].block;
    const double before = time_of_runs_using(file);
    set_block(file, block);
    const double saving = before - time_of_runs_using(file);
    set_block(file, was);
    return saving;
  }

  /// Gives a file a larger block if that saves time, and returns the saving.
  double grow(std::size_t file, double most) {
    const double block = trial_.design().files[file].block;
    std::optional<double> larger = largest_up_to(file, std::min(most, blocking_of(file).whole_file()));
    if (larger <= block) {
      return 0;
    }
    // On a disk, the largest size may be just too large for the track.
    if (const Device& device = trial_.device_of(file); device.capacity < kUnlimited) {
      const std::optional<double> snug = largest_fitting(file, device.curves->blocks_per_volume(*larger) + 1, *larger);
      larger = snug > block && saving_at(file, *snug) > saving_at(file, *larger) ? snug : larger;
    }
    const double saving = saving_at(file, *larger);
    set_block(file, *larger);
    if (saving >= 0 && !first_broken(file, false)) {
      return saving;
    }
    set_block(file, block);
    return 0;
  }

  /// Doubles each block as far as everything else allows, and then hands out what is left.
  double saving_with_double_memory(std::size_t run) {
    constexpr std::size_t kMostUses = 64;
    const Run& facts = system_->runs[run];
    double saving = 0;
    if (facts.sort) {
      Run doubled = facts;
      doubled.memory *= 2;
      saving = facts.times * (facts.sort->work_time - best_sort(*system_, doubled, facts.sort->work).value().work_time);
    }
    for (const double growth : {2.0, kUnlimited}) {
      for (std::size_t i = 0; i < facts.uses.size() && facts.memory < kUnlimited; ++i) {
        const std::size_t file = system_->uses[facts.uses[i]].file;
        if (system_->files[file].uses.size() <= kMostUses) {
          saving += grow(file, std::min(room_for(file, run, facts.memory), growth * design_->files[file].block));
        }
      }
    }
    for (const std::size_t use : facts.uses) {
      restore(system_->uses[use].file);
    }
    return saving;
  }

  const Problem* problem_;
  const System* system_;
  const Design* design_;
  Evaluation trial_;
  std::vector<std::vector<const Condition*>> conditions_of_;
};

}  // namespace

std::optional<BufferShortage> buffer_shortage(const Evaluation& evaluation, std::size_t index) {
  const Use& use = evaluation.system().uses[index];
  const Device& device = evaluation.device_of(use.file);
  if (!has_reader(evaluation.system(), use, device)) {
    return std::nullopt;
  }
  const Reading reading = reading_of(use, evaluation.system().files[use.file], device, evaluation.layout(use.file));
  const double needed = minimum_buffers(reading).value_or(0);
  if (needed <= evaluation.design().uses[index].buffers) {
    return std::nullopt;
  }
  return BufferShortage{needed, evaluation.use(index).reader - reader_time(reading, needed)};
}

Explanation explain(const Problem& problem, const Design& design) {
  Explainer explainer(problem, design);
  Explanation explanation;
  for (std::size_t file = 0; file < design.files.size(); ++file) {
    explanation.files.push_back(explainer.hold_of(file));
  }
  for (std::size_t run = 0; run < problem.system.runs.size(); ++run) {
    explanation.runs.push_back(explainer.advice_for(run));
  }
  return explanation;
}

}  // namespace sysd::runtime
