#include "runtime/optimise/run_solver.h"

namespace sysd::runtime {
namespace {

/// Stands for no limit, where infinities would be subtracted.
constexpr double kVast = 1e200;

}  // namespace

bool RunSolver::update(Region& region, Factor& factor, Depth depth, double cutoff) {
  knapsack_.load(region, factor, factor.terms, true);
  if (depth.nodes > 0 && !knapsack_.rule_out_misfits(factor)) {
    return false;
  }
  tallies_.resize(std::max(tallies_.size(), factor.domains.size()));
  double elsewhere = region.bound - factor.constant;
  sharers_ = 0;
  for (std::size_t slot = 0; slot < factor.domains.size(); ++slot) {
    const Domain& domain = region.domains[factor.domains[slot]];
    elsewhere -= domain.least;
    tallies_[slot].is_shared = domain.is_shared();
    sharers_ += domain.is_shared() ? 1 : 0;
  }
  const double own_cutoff = std::min(cutoff - elsewhere, kVast);
  if (solve(factor.cases, depth, own_cutoff) >= own_cutoff) {
    return false;
  }
  // Rounding may rule out every candidate of one slot and not those of another.
  for (const Tally& tally : std::span(tallies_).first(factor.domains.size())) {
    if (std::ranges::none_of(tally.marginal, [&](double cost) { return cost < own_cutoff; })) {
      return false;
    }
  }
  pass_on(region, factor, own_cutoff);
  return true;
}

double RunSolver::floor(const Region& region, const Factor& factor, const RunTerms& terms, Depth depth) {
  knapsack_.load(region, factor, terms, false);
  tallies_.resize(std::max(tallies_.size(), factor.domains.size()));
  std::vector<Case> cases = factor.cases;
  for (Case& each : cases) {
    std::ranges::fill(each.prices, 0);
    each.reach = kUnlimited;
  }
  sharers_ = 1;
  const double least = solve(cases, depth, kVast);
  return least < kVast ? least : kUnlimited;
}

double RunSolver::solve(std::vector<Case>& cases, Depth depth, double cutoff) {
  for (std::size_t slot = 0; slot < knapsack_.slots().size(); ++slot) {
    const Index size = knapsack_.slots()[slot].domain.size();
    tallies_[slot].marginal.assign(size, kUnlimited);
    tallies_[slot].share.assign(size, kUnlimited);
  }
  sharers_ = std::max(sharers_, 1.0);
  least_ = best_cost_ = kUnlimited;
  best_reach_ = 0;
  best_.clear();
  kept_.clear();
  pending_.clear();
  for (const Case& each : cases) {
    Case& which = pending_.emplace_back(Pending{-kUnlimited, each}).which;
    pricer_.adapt(which);
    pending_.back().bound = cases.size() > 1 ? knapsack_.price(which) : -kUnlimited;
  }
  while (!pending_.empty()) {
    std::iter_swap(std::ranges::min_element(pending_, {}, &Pending::bound), pending_.end() - 1);
    auto [bound, which] = std::move(pending_.back());
    pending_.pop_back();
    if (bound >= cutoff) {
      break;
    }
    const double known = depth.nodes > 0 ? best_cost_ + best_reach_ : least_;
    if (bound >= known) {  // too dear to be worth more work
      record(knapsack_.price(which), 0, 0, false);
    } else if (!solve_case(which, depth, cutoff, kept_.size() + pending_.size() + 1 < depth.cases)) {
      continue;
    }
    kept_.push_back(std::move(which));
  }
  if (least_ < cutoff) {
    cases.swap(kept_);
  }
  return least_;
}

bool RunSolver::solve_case(Case& which, Depth depth, double cutoff, bool may_split) {
  const double bound = pricer_.improve(which, cutoff);
  if (bound >= cutoff) {
    return false;
  }
  const bool is_promising = bound < (depth.nodes > 0 ? best_cost_ + best_reach_ : least_);
  if (const auto split = may_split && is_promising ? pricer_.split() : std::nullopt) {
    pending_.push_back({bound, which});
    pending_.back().which.ranges[split->place].end = split->at;
    which.ranges[split->place].first = split->at;
    pending_.push_back({bound, std::move(which)});
    return false;
  }
  if (bound < least_ && best_.empty()) {
    time_ = pricer_.time();
    memory_ = pricer_.memory();
  }
  if (depth.nodes == 0 || !is_promising) {
    record(bound, 0, 0, false);
    return true;
  }

  // A little past the cutoff, so that what is out of reach is ruled out however the sums round.
  const double needed = (cutoff - bound) + (kSlack * std::abs(cutoff));
  double reach = std::min(which.reach, needed);
  enumerator_.list(which, reach, depth.nodes);
  while (enumerator_.least_excess() > reach && enumerator_.reach() == reach && reach < needed) {
    reach = std::min(needed, reach > 0 && enumerator_.nodes() > depth.nodes / 16
                                 ? 2 * reach
                                 : std::max(8 * reach, 1e-7 * std::abs(bound) + 1e-300));
    reach = enumerator_.least_excess() < kUnlimited ? std::min(needed, enumerator_.least_excess()) : reach;
    enumerator_.list(which, reach, depth.nodes);
  }
  const bool had_room = enumerator_.reach() == reach && enumerator_.nodes() < depth.nodes / 2;
  which.reach = enumerator_.reach() * (had_room ? 1.5 : 1);

  const double excess = std::min(enumerator_.least_excess(), enumerator_.reach());
  if (bound + enumerator_.least_excess() < best_cost_) {
    const std::span<const double> rows = enumerator_.best_rows();
    best_cost_ = bound + enumerator_.least_excess();
    best_reach_ = enumerator_.reach() - excess;
    enumerator_.read_best(best_);
    time_ = knapsack_.run().setup + *std::max_element(rows.begin() + 1, rows.begin() + 1 + knapsack_.run().loads);
    memory_ = rows[RunTable::kMemory];
  }
  if (bound + excess >= cutoff) {
    return false;
  }
  record(bound, excess, enumerator_.reach(), true);
  return true;
}

/// Takes in the case that the knapsack is priced at. Its designs cost at least `bound + excess`.
/// Each shared slot gets an equal part of what the listing found. Far beyond its reach, prices say more than that,
/// and those can be added up in full.
void RunSolver::record(double bound, double excess, double reach, bool was_listed) {
  least_ = std::min(least_, bound + excess);
  const double part = 1 / sharers_;
  const double base = (bound + excess) * part;
  for (Index index = 0; index < knapsack_.slots().size(); ++index) {
    const Knapsack::Slot& slot = knapsack_.slots()[index];
    const double least = slot.least();
    excess_.resize(slot.priced.size());
    std::ranges::transform(slot.priced, excess_.begin(),
                           [&](double priced) { return std::max(priced - least, reach); });
    if (was_listed) {
      enumerator_.lower_to_seen(index, excess_);
    }
    double* const marginal = &tallies_[index].marginal[slot.range.first - slot.domain.first];
    double* const share = &tallies_[index].share[slot.range.first - slot.domain.first];
    for (std::size_t i = 0; i < excess_.size(); ++i) {
      marginal[i] = std::min(marginal[i], bound + excess_[i]);
      share[i] = std::min(share[i], base + std::max((excess_[i] - excess) * part, slot.priced[i] - least - reach));
    }
    knapsack_.budget().spend((3 * excess_.size()) + 50);
  }
}

void RunSolver::pass_on(Region& region, Factor& factor, double cutoff) {
  region.bound += least_ - factor.constant;
  factor.constant = least_;
  factor.best = best_;
  factor.time = time_;
  factor.memory = memory_;
  const double base = least_ / sharers_;
  for (std::size_t slot = 0; slot < factor.domains.size(); ++slot) {
    Domain& domain = region.domains[factor.domains[slot]];
    Tally& tally = tallies_[slot];
    const std::vector<double>& outside = knapsack_.slots()[slot].outside;
    std::vector<double>& message = factor.messages[slot];
    for (std::size_t i = 0; i < message.size(); ++i) {
      const bool is_alive = tally.marginal[i] < cutoff;
      const double belief = tally.is_shared ? tally.share[i] - base : 0;
      message[i] = is_alive ? belief - outside[i] : 0;
      domain.belief[i] = is_alive ? belief : kUnlimited;
    }
    domain.favourite = best_.empty() ? domain.first + place_of_least(tally.marginal) : best_[slot];
    region.settle(factor.domains[slot]);
  }
}

double RunSolver::withheld(Index slot, Index candidate) const {
  const Tally& tally = tallies_[slot];
  const Index place = candidate - knapsack_.slots()[slot].domain.first;
  return (tally.marginal[place] - least_) - (tally.is_shared ? tally.share[place] - (least_ / sharers_) : 0);
}

}  // namespace sysd::runtime
