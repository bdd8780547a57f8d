#include "runtime/optimise/relaxation.h"

#include <array>
#include <utility>

namespace sysd::runtime {

Relaxation::Relaxation(const Plan& its_plan, const Goal& its_goal, const Table& its_table, Budget& its_budget)
    : plan(&its_plan),
      goal(&its_goal),
      table(&its_table),
      budget(&its_budget),
      scorer(its_plan, its_goal, its_table, its_budget),
      coupling(its_plan, its_goal, its_table, scorer, its_budget),
      solver(its_table, its_budget),
      current(its_table.variables()) {}

double Relaxation::measure_cutoff(double cutoff) const {
  if (is_separable()) {
    return cutoff;
  }
  return goal->is_bounded ? std::min(cutoff, coupling.ceiling()) : coupling.ceiling();
}

bool Relaxation::update(Region& region, Factor& factor, Depth depth, double cutoff) {
  return factor.is_tie ? update_tie(region, factor, cutoff) : solver.update(region, factor, depth, cutoff);
}

/// Each side gets half of what the cheapest pair with its key costs.
bool Relaxation::update_tie(Region& region, Factor& factor, double cutoff) const {
  const TieTable& tie = table->ties[factor.subject];
  const std::array sides{&region.domains[factor.domains[0]], &region.domains[factor.domains[1]]};
  std::vector<std::array<double, 2>> cheapest(tie.key_count, {kUnlimited, kUnlimited});
  for (std::size_t side = 0; side < 2; ++side) {
    const Domain& domain = *sides.at(side);
    for (Index i = 0; i < domain.belief.size(); ++i) {
      double& least = cheapest[tie.keys.at(side)[domain.first + i]].at(side);
      least = std::min(least, domain.belief[i] - factor.messages[side][i]);
    }
  }
  double least = kUnlimited;
  for (const auto& [first, second] : cheapest) {
    least = std::min(least, first + second);
  }
  budget->spend(100 + (10 * tie.key_count));
  const double own_cutoff = cutoff - (region.bound - factor.constant - sides[0]->least - sides[1]->least);
  if (least >= own_cutoff) {
    return false;
  }
  region.bound += least - std::exchange(factor.constant, least);
  for (std::size_t side = 0; side < 2; ++side) {
    Domain& domain = *sides.at(side);
    for (Index i = 0; i < domain.belief.size(); ++i) {
      const std::array<double, 2>& pair = cheapest[tie.keys.at(side)[domain.first + i]];
      const double outside = domain.belief[i] - factor.messages[side][i];
      const bool is_alive = outside + pair.at(1 - side) < own_cutoff;
      domain.belief[i] = is_alive ? (outside - pair.at(side)) + ((pair[0] + pair[1] - least) / 2) : kUnlimited;
      factor.messages[side][i] = is_alive ? domain.belief[i] - outside : 0;
    }
    domain.favourite = domain.first + place_of_least(domain.belief);
    region.settle(factor.domains[side]);
  }
  return true;
}

std::optional<double> Relaxation::sweep(Region& region, Depth depth, double cutoff) {
  cutoff = measure_cutoff(cutoff);
  sweeps_backwards_ = !sweeps_backwards_;
  const std::size_t count = region.factors.size();
  const bool is_reweighed = !coupling.is_plain_sum();
  if (is_reweighed) {
    coupling.weigh(region);
  }
  for (std::size_t step = 0; step < count; ++step) {
    if (step % 64 == 63 && budget->must_stop()) {
      return is_reweighed ? -kUnlimited : region.bound;
    }
    Factor& factor = region.factors[sweeps_backwards_ ? count - 1 - step : step];
    const bool is_bound = !is_reweighed || step + 1 == count;
    if (!update(region, factor, depth, is_bound ? cutoff : kUnlimited)) {
      return std::nullopt;
    }
  }
  if (is_reweighed) {
    region.refresh(*table);
    coupling.adapt(region);
  }
  return region.bound < cutoff ? std::optional(region.bound) : std::nullopt;
}

bool Relaxation::propagate(Region& region, Depth depth, double cutoff) {
  return apply_checks(region) &&
         (coupling.is_plain_sum() || coupling.propagate(region, measure_cutoff(cutoff), solver, depth));
}

bool Relaxation::tighten(Region& region, Depth depth, double cutoff) {
  constexpr int kMostSweeps = 8;
  constexpr double kFairPart = 0.12;
  if (!propagate(region, depth, cutoff)) {
    return false;
  }
  for (Dual& dual : region.duals) {
    dual.step = std::max(dual.step, 0.03);
  }
  const int least_sweeps = coupling.is_plain_sum() ? 1 : 3;
  double before = region.bound;
  for (int done = 1; done <= kMostSweeps; ++done) {
    const std::optional<double> bound = sweep(region, depth, cutoff);
    if (!bound) {
      return false;
    }
    const bool is_gaining = *bound - before > kFairPart * (measure_cutoff(cutoff) - before);
    const bool is_solved = region.factors.size() == 1 && coupling.is_plain_sum();
    if (is_solved || (done >= least_sweeps && !is_gaining)) {
      break;
    }
    before = *bound;
  }
  if (!coupling.is_plain_sum()) {
    // The weights still stand, so this time the bound is one throughout, and rules candidates out.
    for (Factor& factor : region.factors) {
      if (!update(region, factor, depth, measure_cutoff(cutoff))) {
        return false;
      }
    }
  }
  return apply_checks(region);
}

std::vector<Relaxation::Opening> Relaxation::openings(Region& region, const Scope& scope, std::size_t most) {
  std::vector<Opening> open;
  for (std::size_t i = 0; i < scope.files.size() && open.size() < most; ++i) {
    Domain* domain = region.domain_of(scope.files[i]);
    if (domain != nullptr && domain->is_fixed()) {
      current[domain->file] = domain->first;
    } else if (domain != nullptr) {
      open.push_back({.domain = domain});
    }
  }
  for (std::size_t i = 0; i < scope.uses.size() && open.size() < most; ++i) {
    const std::size_t use = scope.uses[i];
    Factor* factor = region.factor_of(plan->system->uses[use].run);
    if (factor == nullptr) {
      continue;
    }
    const RunTable& run = table->runs[factor->subject];
    const Index place = run.place_of_use(static_cast<Index>(table->uses[use] - run.uses.data()));
    if (const Range modes = factor->hull(place); modes.size() == 1) {
      current[table->variable_of_use(use)] = modes.first;
    } else {
      open.push_back({.factor = factor, .place = place});
    }
  }
  budget->spend(50);
  return open;
}

bool Relaxation::filter(Region& region, Index check, const Opening& opening) {
  if (Domain* domain = opening.domain) {
    for (Index place = 0; place < domain->belief.size(); ++place) {
      current[domain->file] = domain->first + place;
      if (domain->belief[place] < kUnlimited && !scorer.check_holds(check, current)) {
        domain->belief[place] = kUnlimited;
      }
    }
    return region.settle(static_cast<Index>(domain - region.domains.data()));
  }
  Factor& factor = *opening.factor;
  factor.best.clear();
  const Range modes = factor.hull(opening.place);
  for (Index mode = modes.first; mode < modes.end; ++mode) {
    current[table->variable_at(table->runs[factor.subject], opening.place)] = mode;
    if (!scorer.check_holds(check, current) && !factor.exclude(opening.place, mode)) {
      return false;
    }
  }
  return true;
}

bool Relaxation::apply_checks(Region& region) {
  std::vector<Index> undecided;
  for (const Index check : region.checks) {
    const std::vector<Opening> open = openings(region, goal->checks[check].scope, 2);
    if (open.size() == 2) {
      undecided.push_back(check);
    } else if (open.empty() ? !scorer.check_holds(check, current) : !filter(region, check, open.front())) {
      return false;
    }
  }
  region.checks = std::move(undecided);
  return true;
}

Found Relaxation::values_of(const Region& region) const {
  Found found;
  const auto add = [&](Index variable) { found.values.emplace_back(variable, current[variable]); };
  for (const Domain& domain : region.domains) {
    add(domain.file);
  }
  for (const Factor& factor : region.factors) {
    for (const RunTable::Use& use :
         factor.is_tie ? std::span<const RunTable::Use>() : table->runs[factor.subject].uses) {
      add(table->variable_of_use(use.id));
    }
  }
  return found;
}

std::optional<Found> Relaxation::score(const Region& region) {
  std::optional<double> total = region.constant;
  for (const Domain& domain : region.domains) {
    *total += own_cost(*table, domain, current[domain.file]);
  }
  for (const Factor& factor : region.factors) {
    const std::optional<double> cost = scorer.cost(factor, current);
    if (!cost) {
      return std::nullopt;
    }
    *total += *cost;
  }
  total = coupling.is_plain_sum() ? total : coupling.evaluate(region, current);
  if (!total || !std::ranges::all_of(region.checks, [&](Index check) { return scorer.check_holds(check, current); })) {
    return std::nullopt;
  }
  Found found = values_of(region);
  found.cost = goal->opaque != nullptr ? scorer.opaque_objective(current) : *total;
  return found;
}

std::optional<Found> Relaxation::read_off(const Region& region) {
  for (const Domain& domain : region.domains) {
    current[domain.file] = domain.favourite;
  }
  for (const Factor& factor : region.factors) {
    if (factor.is_tie) {
      continue;
    }
    const RunTable& run = table->runs[factor.subject];
    for (Index place = run.place_of_use(0); place < run.places(); ++place) {
      const bool has_best = !factor.best.empty() && factor.hull(place).holds(factor.best[place]);
      current[table->variable_at(run, place)] =
          has_best ? factor.best[place] : factor.cases.front().ranges[place].first;
    }
  }
  return score(region);
}

}  // namespace sysd::runtime
