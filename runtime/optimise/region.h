#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/optimise/table.h"

namespace sysd::runtime {

/// The candidates or modes from `first` up to, but not including, `end`.
struct Range {
  Index first = 0;
  Index end = 0;

  [[nodiscard]] Index size() const { return end > first ? end - first : 0; }
  [[nodiscard]] bool holds(Index index) const { return index >= first && index < end; }
  [[nodiscard]] Range within(Range other) const { return {std::max(first, other.first), std::min(end, other.end)}; }
};

/// What is left of one file's candidates.
struct Domain {
  struct Edge {
    Index factor;
    Index slot;
  };
  struct Term {
    Index column;
    double weight;
  };

  Index file = 0;
  Index first = 0;
  /// For each candidate from `first` on, its own cost plus the messages to it; infinite once it is ruled out.
  std::vector<double> belief;
  double least = 0;
  Index favourite = 0;
  std::vector<Term> terms;  ///< its own cost
  std::vector<Edge> edges;

  [[nodiscard]] Range range() const { return {first, first + static_cast<Index>(belief.size())}; }
  [[nodiscard]] bool is_fixed() const { return belief.size() == 1; }
  [[nodiscard]] bool is_shared() const { return edges.size() > 1 && !is_fixed(); }
  [[nodiscard]] bool allows(Index candidate) const {
    return range().holds(candidate) && belief[candidate - first] < kUnlimited;
  }
};

/// A part of one run's choices that is bounded on its own, such as those with the master file on channel 2.
struct Case {
  std::vector<Range> ranges;   ///< by place
  std::vector<double> prices;  ///< by row
  double reach = kUnlimited;   ///< how far above its bound its designs could last be listed
};

/// What a run adds to the objective, and the most that it may take.
struct RunTerms {
  double time_weight = 0;
  double memory_weight = 0;
  std::vector<double> use_weights;  ///< on handling time; empty if all are zero
  double nudge = 0;                 ///< a little more on every use, to make a dive prefer sensible designs
  double time_cap = kUnlimited;
  double memory_cap = kUnlimited;

  [[nodiscard]] double use_weight(Index use) const { return nudge + (use_weights.empty() ? 0 : use_weights[use]); }
};

/// A run or a tie. Whatever its files choose, it costs at least its constant plus its messages to them.
struct Factor {
  Index subject = 0;
  bool is_tie = false;
  std::vector<Index> domains;  ///< by slot
  std::vector<std::vector<double>> messages;
  double constant = 0;

  RunTerms terms;
  std::vector<Case> cases;
  std::vector<Index> best;  ///< by place; empty if the last update found no whole design
  double time = 0;          ///< at the last update's best, whole or not
  double memory = 0;

  /// The modes that the use at this place may still have, as one range.
  [[nodiscard]] Range hull(Index place) const;
  /// Both are false if no case is left.
  bool restrict(Index place, Range range);
  bool exclude(Index place, Index mode);
};

/// A weight that is being tuned by the sign of its gradient.
struct Dual {
  double weight = 1;
  double step = 1;
  int direction = 0;
};

/// A part of the problem, some way into the search. No design within it costs less than `bound`, which is the sum of
/// all constants and of each domain's least belief.
struct Region {
  std::vector<Domain> domains;  ///< in the order of their files
  std::vector<Factor> factors;  ///< runs in order, then ties
  std::vector<Index> checks;    ///< that may yet fail
  std::vector<Dual> duals;
  double constant = 0;
  double bound = 0;

  /// The whole problem, with nothing weighed yet. Every file must have a candidate.
  static Region of(const Table& table, const Goal& goal);

  /// After a change to a domain's beliefs, drops the dead from its ends and updates the bound. False if it is empty.
  bool settle(Index index);
  bool restrict(Index index, Range range);
  /// Adds every belief up afresh, after a change of weights.
  void refresh(const Table& table);

  [[nodiscard]] Domain* domain_of(std::size_t file);
  [[nodiscard]] Factor* factor_of(std::size_t run);
  /// The work of one pass over it.
  [[nodiscard]] std::size_t size() const;

  /// The parts that no open choice links. A fixed file is copied into each that uses it, without its own cost, so
  /// their costs and `shared_cost` add up to the region's.
  [[nodiscard]] std::vector<Region> split(const Table& table, double& shared_cost) const;
  [[nodiscard]] bool is_divisible() const;
  /// The factors that touch the `open` domains, and `also` those. Their other files are fixed as in `assignment`.
  [[nodiscard]] Region around(const Table& table, std::span<const Index> open, std::span<const Index> also,
                              const Assignment& assignment) const;
};

[[nodiscard]] double own_cost(const Table& table, const Domain& domain, Index candidate);
/// The place of the least value, the first of equals.
[[nodiscard]] Index place_of_least(std::span<const double> values);

}  // namespace sysd::runtime
