#pragma once

#include <optional>
#include <vector>

#include "runtime/optimise/relaxation.h"

namespace sysd::runtime {

/// Where a search of one table ended.
struct Outcome {
  std::optional<Assignment> best;
  double cost = kUnlimited;  ///< of the best design known, which may be from elsewhere
  double bound = -kUnlimited;

  [[nodiscard]] bool is_proved() const { return bound >= cost; }
  /// Two costs this close are the same.
  [[nodiscard]] double tolerance() const { return cost < kUnlimited ? (1e-11 * std::abs(cost)) + 1e-200 : 0; }
  [[nodiscard]] bool is_within(double gap) const {
    return is_proved() || (cost < kUnlimited && cost - bound <= gap * std::abs(cost));
  }
};

/// Minimises a goal over a table. Prices give a first bound and a dive a first design. Then rounds of growing effort
/// raise the bound, improve the design, split off the parts that no longer interact, and try to finish each by
/// branching.
class Search {
 public:
  Search(const Plan& plan, const Goal& goal, const Table& table, Budget& budget, const Options& options);

  /// `known` has a design to start from, or only a cost to beat, or neither.
  [[nodiscard]] Outcome run(Outcome known);
  /// Only bounds the goal, and rules out the candidates that cannot match `known`. Nothing if all are.
  [[nodiscard]] std::optional<Region> survey(Outcome& known);

 private:
  struct Part {
    Region region;
    double cost = kUnlimited;
    double bound = -kUnlimited;
    int round = 0;
  };

  [[nodiscard]] std::optional<Part> start();
  bool sweep(Part& part, Depth depth, int most, double least_gain);
  void find_design(Part& part, Depth depth);
  void probe(Part& part, Depth depth);
  void offer(Part& part, const std::optional<Found>& found);
  void note_gain(Part& part, double gain);
  void raise_bound(Part& part, double bound);
  void improve(Part& part, std::int64_t work);
  void branch(Part& part, Depth depth, std::int64_t work);
  void work_on(Part part, std::vector<Part>& next);
  void split(const Part& part, std::vector<Part>& next);
  [[nodiscard]] bool is_closed(const Part& part) const;
  [[nodiscard]] bool is_done() const;
  /// Just above the part's cost, so that its best design is never ruled out.
  [[nodiscard]] double cutoff_of(const Part& part) const { return part.cost + outcome_.tolerance(); }

  Relaxation relaxation_;
  Budget* budget_;
  const Options* options_;
  Outcome outcome_;
};

}  // namespace sysd::runtime
