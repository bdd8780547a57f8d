#include "runtime/optimise/knapsack.h"

namespace sysd::runtime {
namespace {

void add_scaled(std::span<double> values, double weight, const double* column) {
  if (weight != 0) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] += weight * column[i];
    }
  }
}

}  // namespace

void Knapsack::load(const Region& region, const Factor& factor, const RunTerms& terms, bool is_linked) {
  run_ = &table_->runs[factor.subject];
  terms_ = &terms;
  slots_.resize(std::max(slots_.size(), run_->slots.size()));
  for (std::size_t index = 0; index < run_->slots.size(); ++index) {
    const Domain& domain = region.domains[factor.domains[index]];
    Slot& slot = slots_[index];
    slot.file = &table_->files[domain.file];
    slot.domain = domain.range();
    slot.outside.resize(domain.belief.size());
    if (is_linked) {
      std::ranges::transform(domain.belief, factor.messages[index], slot.outside.begin(), std::minus());
    } else {
      std::ranges::transform(domain.belief, slot.outside.begin(),
                             [](double belief) { return belief < kUnlimited ? 0 : kUnlimited; });
    }
  }
  limits_ = run_->limits;
  limits_[RunTable::kMemory] = terms.memory_cap;
  std::fill_n(limits_.begin() + 1, run_->loads, terms.time_cap - run_->setup);
}

void Knapsack::add_priced_mode(Index use, Index mode, const Slot& slot, std::span<double> values) const {
  const Mode& chosen = run_->uses[use].modes[mode];
  const auto column = [&](Index index) { return &slot.file->columns[index][slot.range.first]; };
  double on_handling = weighs_uses_ ? terms_->use_weight(use) : 0;
  for (const Mode::Term& term : chosen.terms) {
    if (term.column == chosen.handling) {
      on_handling += row_weights_[term.row];
    } else {
      add_scaled(values, row_weights_[term.row], column(term.column));
    }
  }
  add_scaled(values, on_handling, column(chosen.handling));
}

void Knapsack::add_priced_use(Index use, Range modes, const Slot& slot, std::span<double> values) {
  budget_->spend(modes.size() * (values.size() + 20));
  if (modes.size() == 1) {
    add_priced_mode(use, modes.first, slot, values);
    return;
  }
  best_mode_.assign(values.size(), kUnlimited);
  for (Index mode = modes.first; mode < modes.end; ++mode) {
    one_mode_.assign(values.size(), 0);
    add_priced_mode(use, mode, slot, one_mode_);
    std::ranges::transform(best_mode_, one_mode_, best_mode_.begin(),
                           [](double best, double one) { return std::min(best, one); });
  }
  add_scaled(values, 1, best_mode_.data());
}

bool Knapsack::price_slots(const Case& which, bool is_charged) {
  weighs_uses_ = is_charged;
  for (std::size_t index = 0; index < run_->slots.size(); ++index) {
    Slot& slot = slots_[index];
    slot.range = which.ranges[index].within(slot.domain);
    if (slot.range.size() == 0) {
      return false;
    }
    const auto from = slot.outside.begin() + (slot.range.first - slot.domain.first);
    slot.priced.assign(from, from + slot.range.size());
    if (!is_charged) {
      std::ranges::replace_if(slot.priced, [](double charge) { return charge < kUnlimited; }, 0);
    }
    for (const Index use : run_->slots[index].uses) {
      add_priced_use(use, which.ranges[run_->place_of_use(use)], slot, slot.priced);
    }
    slot.cheapest = slot.range.first + place_of_least(slot.priced);
    if (slot.least() == kUnlimited) {
      return false;
    }
  }
  return true;
}

double Knapsack::price(const Case& which) {
  row_weights_ = which.prices;
  row_weights_[RunTable::kMemory] += terms_->memory_weight;
  if (!price_slots(which, true)) {
    return kUnlimited;
  }
  double bound = own_cost();
  double on_loads = 0;
  for (Index row = 0; row < run_->rows(); ++row) {
    if (run_->is_load(row)) {
      bound += which.prices[row] * run_->base[row];
      on_loads += which.prices[row];
    } else if (which.prices[row] > 0) {
      bound -= which.prices[row] * (limits_[row] - run_->base[row]);
    }
  }
  // What the loads' prices have beyond the weight of time is the price of the cap on it.
  if (on_loads > terms_->time_weight && limits_[1] < kUnlimited) {
    bound -= (on_loads - terms_->time_weight) * limits_[1];
  }
  for (const Slot& slot : slots()) {
    bound += slot.least();
  }
  return bound;
}

bool Knapsack::is_refuted_by_prices(const Case& which) {
  double allowed = 0;
  for (Index row = 0; row < run_->rows(); ++row) {
    row_weights_[row] = limits_[row] < kUnlimited ? which.prices[row] : 0;
    allowed += row_weights_[row] > 0 ? row_weights_[row] * (with_slack(limits_[row]) - run_->base[row]) : 0;
  }
  if (!price_slots(which, false)) {
    return true;
  }
  for (const Slot& slot : slots()) {
    allowed -= slot.least();
  }
  return allowed < 0;
}

bool Knapsack::rule_out_misfits(const Factor& factor) {
  hull_.ranges.resize(run_->places());
  for (Index place = 0; place < run_->places(); ++place) {
    hull_.ranges[place] = factor.hull(place);
  }
  for (Index row = 0; row < run_->rows(); ++row) {
    if (limits_[row] == kUnlimited) {
      continue;
    }
    row_weights_.assign(run_->rows(), 0);
    row_weights_[row] = 1;
    if (!price_slots(hull_, false)) {
      return false;
    }
    double spare = limits_[row] - run_->base[row];
    for (const Slot& slot : slots()) {
      spare -= slot.least();
    }
    // Subtracting in another order than the rows are added up in may cost a last digit.
    spare += is_whole(spare) ? 0 : kForgiven * std::abs(limits_[row]);
    if (spare < 0) {
      return false;
    }
    for (Slot& slot : slots()) {
      const double most = slot.least() + spare;
      const std::span<double> outside = std::span(slot.outside).subspan(slot.range.first - slot.domain.first);
      for (std::size_t i = 0; i < slot.priced.size(); ++i) {
        outside[i] = slot.priced[i] > most ? kUnlimited : outside[i];
      }
    }
  }
  return true;
}

double Knapsack::priced_mode(Index use, Index mode, Index candidate) const {
  const RunTable::Use& its_use = run_->uses[use];
  const std::vector<Column>& columns = slots_[its_use.slot].file->columns;
  double value = terms_->use_weight(use) * columns[its_use.modes[mode].handling][candidate];
  for (const auto& [row, column] : its_use.modes[mode].terms) {
    value += row_weights_[row] * columns[column][candidate];
  }
  return value;
}

Index Knapsack::cheapest_mode(const Case& which, Index use, Index candidate) const {
  const Range modes = which.ranges[run_->place_of_use(use)];
  Index cheapest = modes.first;
  double least = kUnlimited;
  for (Index mode = modes.first; modes.size() > 1 && mode < modes.end; ++mode) {
    if (const double value = priced_mode(use, mode, candidate); value < least) {
      cheapest = mode;
      least = value;
    }
  }
  return cheapest;
}

void Knapsack::add_use(Index use, Index mode, Index candidate, std::span<double> rows) const {
  const RunTable::Use& its_use = run_->uses[use];
  for (const auto& [row, column] : its_use.modes[mode].terms) {
    rows[row] += slots_[its_use.slot].file->columns[column][candidate];
  }
}

double Knapsack::use_cost(Index use, Index mode, Index candidate) const {
  const Mode& chosen = run_->uses[use].modes[mode];
  const std::vector<Column>& columns = slots_[run_->uses[use].slot].file->columns;
  const double memory = columns[chosen.terms.front().column][candidate];
  return (terms_->memory_weight * memory) + (terms_->use_weight(use) * columns[chosen.handling][candidate]);
}

}  // namespace sysd::runtime
