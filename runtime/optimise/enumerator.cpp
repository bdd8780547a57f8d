#include "runtime/optimise/enumerator.h"

#include <numeric>

namespace sysd::runtime {
namespace {

constexpr std::size_t kMostOptions = 160;
constexpr double kShrinkage = 0.5;
/// Designs that tie cannot be thinned by shrinking.
constexpr int kMostShrinks = 24;

}  // namespace

void Enumerator::list(const Case& which, double reach, std::size_t nodes) {
  const RunTable& run = knapsack_->run();
  prices_ = which.prices;
  rows_ = run.rows();
  depths_ = run.slots.size();
  const double on_loads = std::accumulate(prices_.begin() + 1, prices_.begin() + 1 + run.loads, 0.0);
  price_of_cap_ = knapsack_->limit(1) < kUnlimited ? on_loads - knapsack_->terms().time_weight : 0;
  reach_ = reach;
  widest_ = 0;
  nodes_ = 0;
  shrinks_ = 0;
  next_shrink_ = nodes;
  shrink_step_ = (nodes / 8) + depths_;
  least_excess_ = kUnlimited;
  modes_.clear();
  option_rows_.clear();

  levels_.resize(std::max(levels_.size(), depths_));
  for (Index slot = 0; slot < depths_; ++slot) {
    levels_[slot].slot = slot;
    gather(which, levels_[slot]);
  }
  arrange();
  if (depths_ > 0) {
    descend(0, 0);
  } else if (unused_worth(0) < kUnlimited) {
    least_excess_ = unused_worth(0);
    best_rows_ = run.base;
  }
  reach_ = std::max(reach_, 0.0);
  knapsack_->budget().spend((nodes_ * (4 + (2 * rows_))) + (modes_.size() * 40) + 200);
}

void Enumerator::gather(const Case& which, Level& level) {
  const Knapsack::Slot& slot = knapsack_->slots()[level.slot];
  const double least = slot.least();
  level.options.clear();
  // Outwards from the cheapest, so that the reach has shrunk before most of a long range is met.
  const auto consider = [&](Index candidate) {
    if (const double excess = slot.priced[candidate - slot.range.first] - least; excess <= reach_) {
      gather_modes(which, level, candidate, excess);
    }
  };
  const Index below = slot.cheapest - slot.range.first;
  const Index above = slot.range.end - slot.cheapest;
  for (Index distance = 0; distance < std::max(below, above); ++distance) {
    if (distance < above) {
      consider(slot.cheapest + distance);
    }
    if (distance < below) {
      consider(slot.cheapest - distance - 1);
    }
  }
  keep_cheapest(level);
  knapsack_->budget().spend(slot.priced.size());
}

void Enumerator::gather_modes(const Case& which, Level& level, Index candidate, double excess) {
  const RunTable& run = knapsack_->run();
  const std::vector<Index>& uses = run.slots[level.slot].uses;
  if (open_modes_.size() < uses.size()) {
    const Index use = uses[open_modes_.size()];
    const Range modes = which.ranges[run.place_of_use(use)];
    const double least =
        modes.size() == 1 ? 0 : knapsack_->priced_mode(use, knapsack_->cheapest_mode(which, use, candidate), candidate);
    for (Index mode = modes.first; mode < modes.end; ++mode) {
      const double more = modes.size() == 1 ? 0 : knapsack_->priced_mode(use, mode, candidate) - least;
      if (excess + more <= reach_) {
        open_modes_.push_back(mode);
        gather_modes(which, level, candidate, excess + more);
        open_modes_.pop_back();
      }
    }
    return;
  }
  if (level.options.size() >= kMostOptions && reach_ == 0) {
    return;
  }
  const auto rows_at = static_cast<Index>(option_rows_.size());
  option_rows_.resize(rows_at + rows_);
  for (std::size_t i = 0; i < uses.size(); ++i) {
    knapsack_->add_use(uses[i], open_modes_[i], candidate, std::span(option_rows_).last(rows_));
  }
  level.options.push_back(
      {excess, option_rows_[rows_at], kUnlimited, candidate, static_cast<Index>(modes_.size()), rows_at});
  modes_.insert(modes_.end(), open_modes_.begin(), open_modes_.end());
  if (level.options.size() == 2 * kMostOptions) {
    keep_cheapest(level);
  }
}

void Enumerator::keep_cheapest(Level& level) {
  if (level.options.size() > kMostOptions) {
    const auto end = level.options.begin() + kMostOptions;
    std::ranges::nth_element(level.options, end, {},
                             [](const Option& option) { return std::pair(option.excess, option.modes); });
    reach_ = std::min(reach_, end->excess);
    level.options.erase(end, level.options.end());
  }
}

/// Few options first. The last level has the most, and is sorted by memory so that only what fits is looked at.
void Enumerator::arrange() {
  const std::span<Level> levels = std::span(levels_).first(depths_);
  for (Level& level : levels) {
    std::erase_if(level.options, [&](const Option& option) { return option.excess > reach_; });
  }
  std::ranges::sort(levels, {}, [](const Level& level) { return std::pair(level.options.size(), level.slot); });
  level_of_slot_.resize(depths_);
  so_far_.assign((depths_ + 1) * rows_, 0);
  std::ranges::copy(knapsack_->run().base, so_far_.begin());
  least_ahead_.assign((depths_ + 1) * rows_, 0);
  most_ahead_.assign((depths_ + 1) * rows_, 0);
  path_.resize(depths_);
  for (std::size_t depth = depths_; depth-- > 0;) {
    std::vector<Option>& options = levels[depth].options;
    const auto key = depth + 1 == depths_ ? &Option::memory : &Option::excess;
    std::ranges::sort(options, {}, [&](const Option& option) { return std::pair(option.*key, option.modes); });
    level_of_slot_[levels[depth].slot] = static_cast<Index>(depth);
    for (std::size_t row = 0; row < rows_; ++row) {
      double least = kUnlimited;
      double most = 0;
      for (const Option& option : options) {
        least = std::min(least, option_rows_[option.rows + row]);
        most = std::max(most, option_rows_[option.rows + row]);
      }
      least_ahead_[(depth * rows_) + row] = least + least_ahead_[((depth + 1) * rows_) + row];
      most_ahead_[(depth * rows_) + row] = most + most_ahead_[((depth + 1) * rows_) + row];
    }
  }
}

double Enumerator::unused_worth(std::size_t depth) const {
  const double* const so_far = &so_far_[depth * rows_];
  const double* const least = &least_ahead_[depth * rows_];
  const double* const most = &most_ahead_[depth * rows_];
  const std::size_t loads = knapsack_->run().loads;
  double worth = 0;
  double shortest = 0;
  double longest = 0;
  for (Index row = 0; row < rows_; ++row) {
    const double limit = knapsack_->limit(row);
    if (so_far[row] + least[row] > limit) {
      return kUnlimited;
    }
    if (row >= 1 && row <= loads) {
      shortest = std::max(shortest, so_far[row] + least[row]);
      longest = std::max(longest, so_far[row] + most[row]);
    } else if (prices_[row] > 0) {
      worth += prices_[row] * std::max(0.0, limit - so_far[row] - most[row]);
    }
  }
  for (std::size_t row = 1; row <= loads && loads > 1; ++row) {
    worth += prices_[row] * std::max(0.0, shortest - so_far[row] - most[row]);
  }
  return price_of_cap_ > 0 ? worth + (price_of_cap_ * std::max(0.0, knapsack_->limit(1) - longest)) : worth;
}

double Enumerator::visit(std::size_t depth, Option& option, double excess) {
  if (++nodes_ > next_shrink_) {
    next_shrink_ += shrink_step_;
    reach_ = ++shrinks_ > kMostShrinks || reach_ == 0 ? -1 : std::min(reach_, widest_) * kShrinkage;
  }
  for (std::size_t row = 0; row < rows_; ++row) {
    so_far_[((depth + 1) * rows_) + row] = so_far_[(depth * rows_) + row] + option_rows_[option.rows + row];
  }
  excess += option.excess;
  double seen = excess + unused_worth(depth + 1);
  widest_ = seen < kUnlimited ? std::max(widest_, seen) : widest_;
  path_[depth] = &option;
  if (depth + 1 < depths_) {
    seen = seen <= reach_ ? descend(depth + 1, excess) : kUnlimited;
  } else if (seen < least_excess_) {
    least_excess_ = seen;
    best_path_ = path_;
    best_rows_.assign(so_far_.end() - static_cast<std::ptrdiff_t>(rows_), so_far_.end());
  }
  option.least_seen = std::min(option.least_seen, seen);
  return seen;
}

double Enumerator::descend(std::size_t depth, double excess) {
  if (depth + 1 == depths_) {
    return finish(excess);
  }
  double least = kUnlimited;
  for (Option& option : levels_[depth].options) {
    if (excess + option.excess > reach_) {
      break;
    }
    least = std::min(least, visit(depth, option, excess));
  }
  return least;
}

double Enumerator::finish(double excess) {
  const std::size_t depth = depths_ - 1;
  std::vector<Option>& options = levels_[depth].options;
  const double price = prices_[RunTable::kMemory];
  const double left = knapsack_->limit(RunTable::kMemory) - so_far_[depth * rows_];
  double least = kUnlimited;
  for (auto option = std::ranges::upper_bound(options, with_slack(left), {}, &Option::memory);
       option != options.begin();) {
    --option;
    if (excess + (price > 0 ? price * (left - option->memory) : 0) > reach_) {
      break;
    }
    if (excess + option->excess <= reach_) {
      least = std::min(least, visit(depth, *option, excess));
    }
  }
  return least;
}

void Enumerator::read_best(std::vector<Index>& places) const {
  const RunTable& run = knapsack_->run();
  places.resize(run.places());
  for (std::size_t depth = 0; depth < depths_; ++depth) {
    const Index slot = levels_[depth].slot;
    places[slot] = best_path_[depth]->candidate;
    Index next = best_path_[depth]->modes;
    for (const Index use : run.slots[slot].uses) {
      places[run.place_of_use(use)] = modes_[next++];
    }
  }
}

void Enumerator::lower_to_seen(Index slot, std::span<double> excess) const {
  const Index first = knapsack_->slots()[slot].range.first;
  for (const Option& option : levels_[level_of_slot_[slot]].options) {
    excess[option.candidate - first] = std::min(excess[option.candidate - first], option.least_seen);
  }
}

}  // namespace sysd::runtime
