#include "runtime/optimise/coupling.h"

#include <cmath>
#include <ranges>
#include <utility>

namespace sysd::runtime {
namespace {

using enum Measure::Kind;

constexpr double kLargestStep = 2.5;
constexpr double kSmallestStep = 1e-5;
/// A part of a maximum can always win its weight back from here.
constexpr double kLeastShare = 1e-9;

template <typename OnTime, typename OnMemory, typename OnUse, typename OnFile>
struct LeafVisitor {
  OnTime on_time;
  OnMemory on_memory;
  OnUse on_use;
  OnFile on_file;
};

template <typename... Visitors>
LeafVisitor(Visitors...) -> LeafVisitor<Visitors...>;

/// Steps grow while the gradient keeps its sign and halve when it turns, so no scale has to be known.
void nudge(Dual& dual, double gradient) {
  const int direction = gradient > 0 ? 1 : -1;
  const double change = direction == dual.direction ? 1.3 : 0.5;
  dual.step = dual.direction == 0 ? dual.step : std::clamp(dual.step * change, kSmallestStep, kLargestStep);
  dual.direction = direction;
  dual.weight = std::clamp(dual.weight * std::exp(direction * dual.step), 1e-60, 1e60);
}

void normalise(std::span<Dual> shares) {
  double total = 0;
  for (const Dual& share : shares) {
    total += share.weight;
  }
  double raised = 0;
  for (Dual& share : shares) {
    share.weight = std::max(share.weight / total, kLeastShare);
    raised += share.weight;
  }
  for (Dual& share : shares) {
    share.weight /= raised;
  }
}

/// The highest or the lowest of all the figures that it is shown; 0 if there are none.
class Extreme {
 public:
  explicit Extreme(bool is_highest) : sign_(is_highest ? 1 : -1) {}

  void take(const Column& column) {
    for (const double figure : column) {
      signed_ = std::max(signed_, sign_ * figure);
    }
  }
  [[nodiscard]] double value() const { return signed_ > -kUnlimited ? sign_ * signed_ : 0; }

 private:
  double sign_;
  double signed_ = -kUnlimited;
};

struct UseExtremes {
  Extreme handling;
  Extreme load;
  Extreme memory;
};

UseExtremes extremes_of(const RunTable& run, const RunTable::Use& use, const FileTable& file, bool is_highest) {
  UseExtremes all{Extreme(is_highest), Extreme(is_highest), Extreme(is_highest)};
  for (const Mode& mode : use.modes) {
    all.handling.take(file.columns[mode.handling]);
    all.memory.take(file.columns[mode.terms.front().column]);
    for (const auto& [row, column] : mode.terms) {
      if (run.is_load(row)) {
        all.load.take(file.columns[column]);
      }
    }
  }
  return all;
}

/// The least of `value` over the candidates that are alive.
template <typename Value>
double least_over(const Domain& domain, const Value& value) {
  double least = kUnlimited;
  for (Index candidate = domain.first; candidate < domain.range().end; ++candidate) {
    least = domain.allows(candidate) ? std::min(least, value(candidate)) : least;
  }
  return least;
}

template <typename Value>
bool rule_out_above(Region& region, Domain& domain, double cap, const Value& value) {
  for (Index place = 0; place < domain.belief.size() && cap < kUnlimited; ++place) {
    domain.belief[place] = value(domain.first + place) > cap ? kUnlimited : domain.belief[place];
  }
  return region.settle(static_cast<Index>(&domain - region.domains.data()));
}

}  // namespace

Coupling::Coupling(const Plan& plan, const Goal& goal, const Table& table, Scorer& scorer, Budget& budget)
    : measures_(&plan.measures),
      goal_(&goal),
      table_(&table),
      scorer_(&scorer),
      budget_(&budget),
      order_(goal.all_measures(plan.measures)),
      time_leaves_(table.runs.size(), kNone),
      memory_leaves_(table.runs.size(), kNone),
      use_leaves_(table.uses.size(), kNone),
      is_used_(measures_->size()),
      first_dual_(measures_->size()),
      dual_count_(goal.rows.size()),
      surroundings_(measures_->size()) {
  for (const MeasureId id : order_) {
    const Measure& measure = (*measures_)[id];
    is_used_[id] = true;
    switch (measure.kind) {
      case kRunTime: time_leaves_[measure.subject] = id; break;
      case kRunMemory: memory_leaves_[measure.subject] = id; break;
      case kUseTime: use_leaves_[measure.subject] = id; break;
      case kMax: first_dual_[id] = std::exchange(dual_count_, dual_count_ + measure.parts.size()); break;
      default: break;
    }
  }
  const double highest = extremes(true)[goal.measure];
  ceiling_ = highest + (0.01 * std::abs(highest)) + 1;
}

template <typename RegionType, typename Visitor>
void Coupling::visit_leaves(RegionType& region, Visitor visitor) const {
  for (auto& factor : region.factors) {
    if (factor.is_tie) {
      continue;
    }
    if (time_leaves_[factor.subject] != kNone) {
      visitor.on_time(factor, time_leaves_[factor.subject]);
    }
    if (memory_leaves_[factor.subject] != kNone) {
      visitor.on_memory(factor, memory_leaves_[factor.subject]);
    }
    const std::vector<RunTable::Use>& uses = table_->runs[factor.subject].uses;
    for (Index use = 0; use < uses.size(); ++use) {
      if (use_leaves_[uses[use].id] != kNone) {
        visitor.on_use(factor, use, use_leaves_[uses[use].id]);
      }
    }
  }
  for (auto& domain : region.domains) {
    for (const auto& [leaf, column] : table_->files[domain.file].leaves) {
      if (is_used_[leaf]) {
        visitor.on_file(domain, column, leaf);
      }
    }
  }
  budget_->spend(10 * (order_.size() + region.factors.size() + region.domains.size()));
}

void Coupling::add_up(std::vector<double>& values) const {
  for (const MeasureId id : order_) {
    if (const Measure& measure = (*measures_)[id]; !measure.is_leaf()) {
      values[id] = Measures::combine(measure, values);
    }
  }
}

/// With every file and use at its worst, or at its best, whether or not they fit together.
std::vector<double> Coupling::extremes(bool is_highest) const {
  std::vector<double> values(measures_->size());
  const auto set = [&](MeasureId leaf, double value) { (leaf == kNone ? value : values[leaf]) = value; };
  for (std::size_t index = 0; index < table_->runs.size(); ++index) {
    const RunTable& run = table_->runs[index];
    double time = run.setup + run.base[1];
    double memory = run.base[RunTable::kMemory];
    for (const RunTable::Use& use : run.uses) {
      const UseExtremes own = extremes_of(run, use, table_->files[run.slots[use.slot].file], is_highest);
      set(use_leaves_[use.id], own.handling.value());
      time += own.load.value();
      memory += own.memory.value();
    }
    set(time_leaves_[index], time);
    set(memory_leaves_[index], memory);
  }
  for (const FileTable& file : table_->files) {
    for (const auto& [leaf, column] : file.leaves) {
      Extreme extreme(is_highest);
      extreme.take(file.columns[column]);
      values[leaf] = extreme.value();
    }
  }
  add_up(values);
  return values;
}

void Coupling::start(Region& region) {
  region.duals.assign(dual_count_, {});
  if (!goal_->rows.empty()) {
    const std::vector<double> lowest = extremes(false);
    const double scale = std::abs(lowest[goal_->measure]) > 0 ? std::abs(lowest[goal_->measure]) : 1;
    for (std::size_t row = 0; row < goal_->rows.size(); ++row) {
      const auto& [measure, limit] = goal_->rows[row];
      const double size = std::max(std::abs(limit), std::abs(lowest[measure]));
      region.duals[row].weight = 0.01 * scale / (size > 0 ? size : 1) / static_cast<double>(goal_->rows.size());
    }
  }
  for (const MeasureId id : order_) {
    if (const Measure& measure = (*measures_)[id]; measure.kind == kMax) {
      normalise(std::span(region.duals).subspan(first_dual_[id], measure.parts.size()));
    }
  }
  weigh(region);
}

void Coupling::weigh(Region& region, double caution) {
  std::vector<double>& flows = passed_down_;
  flows.assign(measures_->size(), 0);
  flows[goal_->measure] = 1;
  region.constant = 0;
  for (std::size_t row = 0; row < goal_->rows.size(); ++row) {
    const double weight = caution * region.duals[row].weight;
    flows[goal_->rows[row].measure] += weight;
    region.constant -= weight * goal_->rows[row].limit;
  }
  for (const MeasureId id : std::views::reverse(order_)) {
    const Measure& measure = (*measures_)[id];
    region.constant += flows[id] * measure.constant;
    for (std::size_t part = 0; part < measure.parts.size(); ++part) {
      const double share =
          measure.kind == kMax ? region.duals[first_dual_[id] + part].weight : measure.parts[part].weight;
      flows[measure.parts[part].measure] += flows[id] * share;
    }
  }

  for (Domain& domain : region.domains) {
    domain.terms.clear();
  }
  const auto take = [&](MeasureId leaf) { return std::exchange(flows[leaf], 0); };
  visit_leaves(region,
               LeafVisitor{
                   [&](Factor& factor, MeasureId leaf) { factor.terms.time_weight = take(leaf); },
                   [&](Factor& factor, MeasureId leaf) { factor.terms.memory_weight = take(leaf); },
                   [&](Factor& factor, Index use, MeasureId leaf) {
                     factor.terms.use_weights.resize(table_->runs[factor.subject].uses.size());
                     factor.terms.use_weights[use] = take(leaf);
                   },
                   [&](Domain& domain, Index column, MeasureId leaf) { domain.terms.push_back({column, take(leaf)}); },
               });
  for (const MeasureId id : order_) {
    region.constant += (*measures_)[id].is_leaf() ? flows[id] * surroundings_[id] : 0;
  }
  region.refresh(*table_);
}

double Coupling::least_handling(const Factor& factor, Index use, Index candidate) const {
  const RunTable& run = table_->runs[factor.subject];
  const std::vector<Column>& columns = table_->files[run.slots[run.uses[use].slot].file].columns;
  const Range modes = factor.hull(run.place_of_use(use));
  double least = kUnlimited;
  for (Index mode = modes.first; mode < modes.end; ++mode) {
    least = std::min(least, columns[run.uses[use].modes[mode].handling][candidate]);
  }
  return least;
}

void Coupling::adapt(Region& region) {
  values_ = surroundings_;
  visit_leaves(region, LeafVisitor{
                           [&](const Factor& factor, MeasureId leaf) { values_[leaf] = factor.time; },
                           [&](const Factor& factor, MeasureId leaf) { values_[leaf] = factor.memory; },
                           [&](const Factor& factor, Index use, MeasureId leaf) {
                             const Index slot = table_->runs[factor.subject].uses[use].slot;
                             values_[leaf] =
                                 least_handling(factor, use, region.domains[factor.domains[slot]].favourite);
                           },
                           [&](const Domain& domain, Index column, MeasureId leaf) {
                             values_[leaf] = table_->files[domain.file].columns[column][domain.favourite];
                           },
                       });
  // A maximum is worth the mean of its parts at their present shares, since that is what the bound counts.
  for (const MeasureId id : order_) {
    const Measure& measure = (*measures_)[id];
    if (measure.kind == kSum) {
      values_[id] = Measures::combine(measure, values_);
    } else if (measure.kind == kMax) {
      const std::span<Dual> shares = std::span(region.duals).subspan(first_dual_[id], measure.parts.size());
      values_[id] = 0;
      for (std::size_t part = 0; part < shares.size(); ++part) {
        values_[id] += shares[part].weight * values_[measure.parts[part].measure];
      }
      for (std::size_t part = 0; part < shares.size(); ++part) {
        nudge(shares[part], values_[measure.parts[part].measure] - values_[id]);
      }
      normalise(shares);
    }
  }
  for (std::size_t row = 0; row < goal_->rows.size(); ++row) {
    nudge(region.duals[row], values_[goal_->rows[row].measure] - goal_->rows[row].limit);
  }
}

void Coupling::pass_caps_down(double cutoff) {
  std::vector<double>& caps = passed_down_;
  caps.assign(measures_->size(), kUnlimited);
  caps[goal_->measure] = cutoff;
  for (const auto& [measure, limit] : goal_->rows) {
    caps[measure] = std::min(caps[measure], limit);
  }
  for (const MeasureId id : std::views::reverse(order_)) {
    const Measure& measure = (*measures_)[id];
    const double spare = caps[id] - values_[id] + (kForgiven * (std::abs(caps[id]) + std::abs(values_[id])));
    for (const auto& [part, weight] : measure.parts) {
      caps[part] = std::min(caps[part], measure.kind == kMax ? caps[id] : values_[part] + (spare / weight));
    }
  }
}

bool Coupling::propagate(Region& region, double cutoff, RunSolver& solver, Depth depth) {
  values_ = surroundings_;
  const auto floor_under = [&](const Factor& factor, double time_weight, double memory_weight) {
    const RunTerms terms{time_weight, memory_weight, {}, 0, factor.terms.time_cap, factor.terms.memory_cap};
    const double least = solver.floor(region, factor, terms, depth);
    return least - (least < kUnlimited ? kForgiven * std::abs(least) : 0);
  };
  const auto domain_of = [&](const Factor& factor, Index use) -> Domain& {
    return region.domains[factor.domains[table_->runs[factor.subject].uses[use].slot]];
  };
  const auto handling_of = [&](const Factor& factor, Index use) {
    return [&, use](Index candidate) { return least_handling(factor, use, candidate); };
  };
  const auto column_of = [&](const Domain& domain, Index column) {
    return [&values = table_->files[domain.file].columns[column]](Index candidate) { return values[candidate]; };
  };
  visit_leaves(region, LeafVisitor{
                           [&](const Factor& factor, MeasureId leaf) { values_[leaf] = floor_under(factor, 1, 0); },
                           [&](const Factor& factor, MeasureId leaf) { values_[leaf] = floor_under(factor, 0, 1); },
                           [&](const Factor& factor, Index use, MeasureId leaf) {
                             values_[leaf] = least_over(domain_of(factor, use), handling_of(factor, use));
                           },
                           [&](const Domain& domain, Index column, MeasureId leaf) {
                             values_[leaf] = least_over(domain, column_of(domain, column));
                           },
                       });
  add_up(values_);
  const auto is_broken = [&](const Goal::Row& row) { return values_[row.measure] > row.limit; };
  if (values_[goal_->measure] >= cutoff || std::ranges::any_of(goal_->rows, is_broken)) {
    return false;
  }

  pass_caps_down(cutoff);
  const std::vector<double>& caps = passed_down_;
  bool is_alive = true;
  visit_leaves(
      region,
      LeafVisitor{
          [&](Factor& factor, MeasureId leaf) { factor.terms.time_cap = std::min(factor.terms.time_cap, caps[leaf]); },
          [&](Factor& factor, MeasureId leaf) {
            factor.terms.memory_cap = std::min(factor.terms.memory_cap, caps[leaf]);
          },
          [&](const Factor& factor, Index use, MeasureId leaf) {
            is_alive = is_alive && rule_out_above(region, domain_of(factor, use), caps[leaf], handling_of(factor, use));
          },
          [&](Domain& domain, Index column, MeasureId leaf) {
            is_alive = is_alive && rule_out_above(region, domain, caps[leaf], column_of(domain, column));
          },
      });
  budget_->spend(region.size());
  return is_alive;
}

void Coupling::surround(const Assignment& assignment) {
  for (const MeasureId id : order_) {
    const Measure& measure = (*measures_)[id];
    const auto subject = static_cast<Index>(measure.subject);
    if (measure.kind == kRunTime || measure.kind == kRunMemory) {
      const RunScore score = scorer_->run(subject, assignment);
      surroundings_[id] = measure.kind == kRunTime ? score.time : score.memory;
    } else if (measure.kind == kUseTime) {
      surroundings_[id] = scorer_->handling(subject, assignment);
    } else if (measure.is_of_file()) {
      const FileTable& file = table_->files[subject];
      surroundings_[id] =
          file.columns[std::ranges::find(file.leaves, id, &FileTable::Leaf::measure)->column][assignment[subject]];
    }
  }
}

std::optional<double> Coupling::evaluate(const Region& region, const Assignment& assignment) {
  values_ = surroundings_;
  visit_leaves(region, LeafVisitor{
                           [&](const Factor& factor, MeasureId leaf) {
                             values_[leaf] = scorer_->run(factor.subject, assignment).time;
                           },
                           [&](const Factor& factor, MeasureId leaf) {
                             values_[leaf] = scorer_->run(factor.subject, assignment).memory;
                           },
                           [&](const Factor& factor, Index use, MeasureId leaf) {
                             values_[leaf] = scorer_->handling(table_->runs[factor.subject].uses[use].id, assignment);
                           },
                           [&](const Domain& domain, Index column, MeasureId leaf) {
                             values_[leaf] = table_->files[domain.file].columns[column][assignment[domain.file]];
                           },
                       });
  add_up(values_);
  const auto holds = [&](const Goal::Row& row) { return values_[row.measure] <= row.limit; };
  return std::ranges::all_of(goal_->rows, holds) ? std::optional(values_[goal_->measure]) : std::nullopt;
}

}  // namespace sysd::runtime
