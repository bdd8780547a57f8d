#include "runtime/optimise/pricer.h"

#include <array>
#include <numeric>

namespace sysd::runtime {
namespace {

/// The cost of breaking a row altogether, where the run's whole cost is 1.
constexpr double kPenalty = 1e4;
constexpr double kClosed = 1e-11;
constexpr int kMostRounds = 40;
/// Neighbours of the cheapest candidate show the programme its slope, and spare it several rounds.
constexpr std::array kShifts{-1, 1, -5, 5};

}  // namespace

void Pricer::adapt(Case& which) const {
  const RunTable& run = knapsack_->run();
  const double weight = knapsack_->terms().time_weight;
  const std::span<double> loads = std::span(which.prices).subspan(1, run.loads);
  const double total = std::accumulate(loads.begin(), loads.end(), 0.0);
  if (total < weight || knapsack_->limit(1) == kUnlimited) {
    for (double& price : loads) {
      price = total > 0 ? price / total * weight : weight / run.loads;
    }
  }
  if (knapsack_->limit(RunTable::kMemory) == kUnlimited) {
    which.prices[RunTable::kMemory] = 0;
  }
}

double Pricer::improve(Case& which, double enough) {
  double best = knapsack_->price(which);
  if (best >= enough) {
    return best;
  }
  best_prices_ = which.prices;
  start(which);
  for (int round = 0; round < kMostRounds; ++round) {
    for (std::size_t group = 0; group < groups_; ++group) {
      add_column(which, group, 0);
      for (const int shift : kShifts) {
        add_column(which, group, shift);
      }
    }
    knapsack_->budget().spend(simplex_.solve());
    read_prices(which);
    const double bound = which.prices == best_prices_ && round == 0 ? best : knapsack_->price(which);
    if (bound >= best) {
      best = bound;
      best_prices_ = which.prices;
    }
    if (best >= enough || simplex_.objective() - ((best - first_cost_) / cost_scale_) <= kClosed) {
      break;
    }
  }
  read_mix();
  const bool may_be_infeasible = simplex_.breaks_a_row() && best < enough;
  if (may_be_infeasible && knapsack_->is_refuted_by_prices(which)) {
    return kUnlimited;
  }
  if (may_be_infeasible || which.prices != best_prices_) {
    which.prices = best_prices_;
    knapsack_->price(which);
  }
  return best;
}

double Pricer::pick(const Case& which, std::size_t group, int shift, std::span<Index> places,
                    std::span<double> rows) const {
  const RunTable& run = knapsack_->run();
  double cost = 0;
  for (std::size_t index = group; index < run.slots.size(); index += groups_) {
    const Knapsack::Slot& slot = knapsack_->slots()[index];
    const Index shifted = slot.cheapest + static_cast<Index>(shift);
    const bool is_alive = slot.range.holds(shifted) && slot.priced[shifted - slot.range.first] < kUnlimited;
    const Index candidate = places[index] = is_alive ? shifted : slot.cheapest;
    cost += slot.outside[candidate - slot.domain.first];
    for (const Index use : run.slots[index].uses) {
      const Index mode = places[run.place_of_use(use)] = knapsack_->cheapest_mode(which, use, candidate);
      knapsack_->add_use(use, mode, candidate, rows);
      cost += knapsack_->use_cost(use, mode, candidate);
    }
  }
  return cost;
}

/// The programme has the run's rows, then one that caps the time, then one for each group. Its first column is the
/// time.
void Pricer::start(const Case& which) {
  const RunTable& run = knapsack_->run();
  const double time_weight = knapsack_->terms().time_weight;
  groups_ = std::min(run.slots.size(), kGroups);
  picks_.assign(run.places(), 0);
  first_rows_.assign(groups_ * rows(), 0);
  first_costs_.clear();
  column_groups_.clear();
  column_memory_.clear();
  totals_ = run.base;
  first_cost_ = knapsack_->own_cost();
  cost_scale_ = 0;
  for (std::size_t group = 0; group < groups_; ++group) {
    const std::span<double> own = std::span(first_rows_).subspan(group * rows(), rows());
    first_costs_.push_back(pick(which, group, 0, picks_, own));
    first_cost_ += first_costs_.back();
    cost_scale_ += std::abs(first_costs_.back());
    std::ranges::transform(totals_, own, totals_.begin(), std::plus());
  }
  const double longest = *std::max_element(totals_.begin() + 1, totals_.begin() + 1 + run.loads);
  const double time_scale = longest > 0 ? std::min(longest, std::max(knapsack_->limit(1), 1e-3 * longest)) : 1;
  cost_scale_ += time_weight * time_scale;
  for (const Knapsack::Slot& slot : knapsack_->slots()) {
    // What the ends of a range would cost tells how high a price may have to go.
    for (const Index end : {slot.range.first, slot.range.end - 1}) {
      const double charge = slot.outside[end - slot.domain.first];
      cost_scale_ += charge < kUnlimited ? 1e-3 * std::abs(charge) : 0;
    }
  }
  cost_scale_ = cost_scale_ > 0 ? cost_scale_ : 1;

  row_scales_.clear();
  scratch_.clear();
  for (Index row = 0; row < rows(); ++row) {
    const double limit = run.is_load(row) ? 0 : knapsack_->limit(row);
    row_scales_.push_back(run.is_load(row) ? time_scale : std::max(limit, 1.0));
    scratch_.push_back(limit < kUnlimited ? (limit - totals_[row]) / row_scales_.back() : 1);
  }
  const bool is_capped = knapsack_->limit(1) < kUnlimited;
  scratch_.push_back(is_capped ? knapsack_->limit(1) / time_scale : 1);
  scratch_.resize(rows() + 1 + groups_, 1);
  simplex_.reset(scratch_, kPenalty, rows() + 1);

  const std::span<double> time = simplex_.add_column(time_weight * time_scale / cost_scale_);
  std::fill_n(time.begin() + 1, run.loads, -1);
  time[rows()] = is_capped ? 1 : 0;
}

std::span<const Index> Pricer::picks_of(std::size_t column) const {
  const std::size_t places = knapsack_->run().places();
  return std::span(picks_).subspan(column * places, places);
}

void Pricer::add_column(const Case& which, std::size_t group, int shift) {
  const std::size_t places = knapsack_->run().places();
  const std::size_t column = column_groups_.size() + 1;
  picks_.resize((column + 1) * places);
  const std::span<Index> picks = std::span(picks_).last(places);
  std::copy_n(picks_.begin(), places, picks.begin());
  scratch_.assign(rows(), 0);
  const double cost = pick(which, group, shift, picks, scratch_);
  knapsack_->budget().spend(30 + (4 * places));

  bool is_known = std::ranges::equal(picks, picks_of(0));
  for (std::size_t other = 1; other < column && !is_known; ++other) {
    is_known = column_groups_[other - 1] == group && picks_of(other)[group] == picks[group] &&
               std::ranges::equal(picks, picks_of(other));
  }
  if (is_known) {
    picks_.resize(column * places);
    return;
  }
  const std::span<double> entries = simplex_.add_column((cost - first_costs_[group]) / cost_scale_);
  for (std::size_t row = 0; row < rows(); ++row) {
    entries[row] = (scratch_[row] - first_rows_[(group * rows()) + row]) / row_scales_[row];
  }
  entries[rows() + 1 + group] = 1;
  column_groups_.push_back(group);
  column_memory_.push_back(scratch_[RunTable::kMemory] - first_rows_[group * rows()]);
}

void Pricer::read_prices(Case& which) const {
  for (std::size_t row = 0; row < rows(); ++row) {
    which.prices[row] = simplex_.price(row) * cost_scale_ / row_scales_[row];
  }
  adapt(which);
}

void Pricer::read_mix() {
  time_ = knapsack_->run().setup + (simplex_.value(0) * row_scales_[1]);
  memory_ = totals_[RunTable::kMemory];
  for (std::size_t column = 0; column < column_memory_.size(); ++column) {
    memory_ += simplex_.value(column + 1) * column_memory_[column];
  }
}

std::optional<Pricer::Split> Pricer::split() const {
  const RunTable& run = knapsack_->run();
  std::vector<std::vector<std::pair<std::size_t, double>>> mixes(groups_, {{0, 1.0}});
  for (std::size_t column = 1; column <= column_groups_.size(); ++column) {
    if (const double share = simplex_.value(column); share > 0) {
      mixes[column_groups_[column - 1]].emplace_back(column, share);
      mixes[column_groups_[column - 1]].front().second -= share;
    }
  }
  std::optional<Split> best;
  double best_stake = 0;
  for (auto& mix : mixes) {
    std::ranges::sort(mix, std::greater(), [](const auto& part) { return part.second; });
    const std::span<const Index> main = picks_of(mix.front().first);
    for (const auto& [column, share] : std::span(mix).subspan(1)) {
      const std::span<const Index> other = picks_of(column);
      for (Index use = 0; use < run.uses.size() && share > 1e-9; ++use) {
        const Index slot = run.uses[use].slot;
        const Index place = run.place_of_use(use);
        const FileTable& file = *knapsack_->slots()[slot].file;
        const double stake = share * (1 + file.columns[run.uses[use].modes[main[place]].handling][main[slot]]);
        const auto [low, high] = std::minmax(main[slot], other[slot]);
        if (stake > best_stake && file.cells[low].device != file.cells[high].device) {
          const auto next =
              std::partition_point(file.cells.begin() + low, file.cells.begin() + high,
                                   [&](const Cell& cell) { return cell.device == file.cells[low].device; });
          best = {slot, static_cast<Index>(next - file.cells.begin())};
          best_stake = stake;
        } else if (stake > best_stake && main[place] != other[place]) {
          best = {place, (main[place] + other[place] + 1) / 2};
          best_stake = stake;
        }
      }
    }
  }
  return best;
}

}  // namespace sysd::runtime
