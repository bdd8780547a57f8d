#include "runtime/optimise/descent.h"

#include <array>
#include <utility>

namespace sysd::runtime {
namespace {

/// A file's candidates are tried this many at a time, ever closer round the best.
constexpr Index kTries = 48;

using Figures = std::array<double, 5>;

bool is_less(const Figures& first, const Figures& second) {
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (std::abs(first.at(i) - second.at(i)) > kSlack * std::abs(second.at(i))) {
      return first.at(i) < second.at(i);
    }
  }
  return false;
}

class Mover {
 public:
  explicit Mover(Relaxation& relaxation)
      : relaxation_(&relaxation),
        table_(relaxation.table),
        design_(&relaxation.current),
        whole_(Region::of(*table_, *relaxation.goal)) {
    relaxation.coupling.start(whole_);
    objective_ = relaxation.score(whole_).value().cost;
  }

  [[nodiscard]] double objective() const { return objective_; }

  bool descend_once() {
    const double before = objective_;
    for (Index variable = 0; variable < table_->variables() && !relaxation_->budget->is_spent(); ++variable) {
      for (Range range{0, count_of(variable)}; range.size() > 1;) {
        const Index stride = (range.size() + kTries - 1) / kTries;
        for (Index value = range.first; value < range.end; value += stride) {
          try_with_partners(variable, value);
        }
        const Index best = (*design_)[variable];
        range = stride == 1 ? Range()
                            : Range{best - std::min(best, stride), std::min(best + stride + 1, count_of(variable))};
      }
    }
    return objective_ < before;
  }

  void shed_waste() {
    for (Index variable = 0; variable < table_->variables() && !relaxation_->budget->is_spent(); ++variable) {
      // The candidates of other files are each better than the rest in some respect that the search has weighed.
      const bool is_file = variable < table_->files.size();
      if (count_of(variable) == 1 ||
          (is_file && !relaxation_->plan->roles[variable].is_mentioned() && has_one_device(variable))) {
        continue;
      }
      Figures best = figures(variable).value();
      for (Index value = 0; value < count_of(variable) && !relaxation_->budget->is_spent(); ++value) {
        const Index old = std::exchange((*design_)[variable], value);
        const std::optional<Figures> now = figures(variable);
        if (now && is_less(*now, best) && keeps_objective()) {
          best = *now;
        } else {
          (*design_)[variable] = old;
        }
      }
    }
  }

 private:
  [[nodiscard]] bool has_one_device(Index file) const {
    return table_->files[file].cells.front().device == table_->files[file].cells.back().device;
  }

  [[nodiscard]] Index count_of(Index variable) const {
    const std::size_t files = table_->files.size();
    return static_cast<Index>(variable < files ? table_->files[variable].cells.size()
                                               : table_->uses[variable - files]->modes.size());
  }

  [[nodiscard]] std::vector<Index> runs_of(Index variable) const {
    const std::size_t files = table_->files.size();
    return variable < files ? table_->files[variable].runs
                            : std::vector{static_cast<Index>(relaxation_->plan->system->uses[variable - files].run)};
  }

  /// Of the runs that a variable touches. Nothing if one of them breaks a limit.
  std::optional<Figures> figures(Index variable) {
    Figures total{};
    for (const Index run : runs_of(variable)) {
      const RunScore score = relaxation_->scorer.run(run, *design_);
      if (!score.fits) {
        return std::nullopt;
      }
      total[0] += relaxation_->plan->system->runs[run].times * score.time;
      total[1] += score.handling;
      total[2] += score.memory;
    }
    if (variable < table_->files.size() && !table_->files[variable].preferences.empty()) {
      const FileTable& file = table_->files[variable];
      total[3] = file.columns[file.preferences[0]][(*design_)[variable]];
      total[4] = file.columns[file.preferences[1]][(*design_)[variable]];
    }
    return total;
  }

  bool keeps_objective() {
    const std::optional<Found> found = relaxation_->score(whole_);
    return found && found->cost <= with_slack(objective_);
  }

  bool lowers_objective() {
    const std::optional<Found> found = relaxation_->score(whole_);
    const bool is_lower = found && with_slack(found->cost) < objective_;
    objective_ = is_lower ? found->cost : objective_;
    return is_lower;
  }

  /// Alone, and then with each other file of its runs taking the largest block that the memory left allows.
  void try_with_partners(Index variable, Index value) {
    const Index old = std::exchange((*design_)[variable], value);
    if (old != value && figures(variable) && lowers_objective()) {
      return;
    }
    for (const Index run : runs_of(variable)) {
      for (const RunTable::Slot& slot : table_->runs[run].slots) {
        if (slot.file != variable && !relaxation_->budget->is_spent() && try_refitting(slot.file)) {
          return;
        }
      }
    }
    (*design_)[variable] = old;
  }

  bool try_refitting(Index file) {
    const std::vector<Cell>& cells = table_->files[file].cells;
    const Index old = (*design_)[file];
    const auto same_device = std::ranges::equal_range(cells, cells[old].device, {}, &Cell::device);
    const auto fits = [&](const Cell& cell) {
      (*design_)[file] = static_cast<Index>(&cell - cells.data());
      return std::ranges::all_of(table_->files[file].runs, [&](Index run) {
        return relaxation_->scorer.run(run, *design_).memory <= relaxation_->goal->memory_caps[run];
      });
    };
    if (const auto end = std::ranges::partition_point(same_device, fits); end != same_device.begin()) {
      (*design_)[file] = static_cast<Index>(end - cells.begin() - 1);
      if ((*design_)[file] != old && lowers_objective()) {
        return true;
      }
    }
    (*design_)[file] = old;
    return false;
  }

  Relaxation* relaxation_;
  const Table* table_;
  Assignment* design_;
  Region whole_;
  double objective_ = 0;
};

}  // namespace

double descend(Relaxation& relaxation) {
  Mover mover(relaxation);
  while (mover.descend_once()) {
  }
  return mover.objective();
}

void shed_waste(Relaxation& relaxation) {
  Mover(relaxation).shed_waste();
}

}  // namespace sysd::runtime
