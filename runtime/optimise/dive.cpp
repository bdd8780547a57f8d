#include "runtime/optimise/dive.h"

namespace sysd::runtime {
namespace {

constexpr double kNudge = 1e-7;
/// How often the caps that come from sums and maxima are renewed, besides for the last few runs.
constexpr std::size_t kRenewals = 5;
constexpr std::size_t kLastFew = 3;

class Dive {
 public:
  Dive(Relaxation& relaxation, Region region, Depth depth, double target)
      : relaxation_(&relaxation),
        table_(relaxation.table),
        region_(std::move(region)),
        depth_(depth),
        target_(target) {}

  std::optional<Found> run() {
    add_nudge();
    const std::vector<Index> files = order_of_files();
    steps_left_ = files.size() + region_.factors.size();
    stride_ = (steps_left_ / kRenewals) + 1;
    if (!relaxation_->propagate(region_, depth_, target_)) {
      return std::nullopt;
    }
    for (const Index domain : files) {
      if (!is_hurried()) {
        fix_file(domain);
      }
      if (!step()) {
        return std::nullopt;
      }
    }
    if (!fix_checked_uses()) {
      return std::nullopt;
    }
    for (Factor& factor : region_.factors) {
      if (!factor.is_tie && !is_hurried()) {
        fix_run(factor);
      }
      if (!step()) {
        return std::nullopt;
      }
    }
    for (Domain& domain : region_.domains) {
      // The smallest block leaves most memory to the rest.
      domain.favourite = is_hurried_ && !domain.edges.empty() ? domain.first : domain.favourite;
    }
    return relaxation_->read_off(region_);
  }

 private:
  bool is_hurried() { return is_hurried_ = is_hurried_ || relaxation_->budget->must_stop(); }

  /// A run whose time does not count would otherwise take any design, however poor for the runs that come after.
  void add_nudge() {
    double time = 0;
    for (const Factor& factor : region_.factors) {
      time += factor.time;
    }
    const double cost = std::abs(region_.bound - region_.constant);
    for (Factor& factor : region_.factors) {
      factor.terms.nudge = kNudge * (cost > 0 && time > 0 ? cost / time : 1);
    }
  }

  /// Files whose blocks go in large steps come first, so that the others can take up the memory that they leave.
  [[nodiscard]] std::vector<Index> order_of_files() const {
    std::vector<std::pair<double, Index>> keyed;
    for (Index index = 0; index < region_.domains.size(); ++index) {
      const Domain& domain = region_.domains[index];
      if (domain.is_shared() || (!domain.is_fixed() && relaxation_->plan->roles[domain.file].is_watched)) {
        const std::vector<Cell>& cells = table_->files[domain.file].cells;
        const Index upper = std::max(domain.favourite, domain.first + 1);
        const double step = std::abs(cells[upper].low - cells[upper - 1].low);
        keyed.emplace_back(-step * static_cast<double>(domain.edges.size()), index);
      }
    }
    std::ranges::sort(keyed);
    std::vector<Index> order;
    std::ranges::transform(keyed, std::back_inserter(order), [](const auto& each) { return each.second; });
    return order;
  }

  bool step() {
    --steps_left_;
    const bool renews = steps_left_ > 0 && (steps_left_ % stride_ == 0 || steps_left_ <= kLastFew) && !is_hurried_;
    return renews ? relaxation_->propagate(region_, depth_, target_) : relaxation_->apply_checks(region_);
  }

  void fix_file(Index index) {
    Domain& domain = region_.domains[index];
    const Index first = domain.first;
    std::vector<double> costs(domain.belief.size());
    for (const auto& [factor, slot] : domain.edges) {
      if (domain.is_fixed() || !relaxation_->update(region_, region_.factors[factor], depth_, kUnlimited) ||
          region_.factors[factor].is_tie) {
        continue;
      }
      for (Index candidate = domain.first; candidate < domain.range().end; ++candidate) {
        costs[candidate - first] += domain.allows(candidate) ? relaxation_->solver.withheld(slot, candidate) : 0;
      }
    }
    const std::span<double> alive = std::span(costs).subspan(domain.first - first, domain.belief.size());
    std::ranges::transform(alive, domain.belief, alive.begin(), std::plus());
    const Index best = domain.first + place_of_least(alive);
    region_.restrict(index, {best, best + 1});
  }

  bool fix_checked_uses() {
    while (!region_.checks.empty() && !is_hurried_) {
      const auto open = relaxation_->openings(region_, relaxation_->goal->checks[region_.checks.front()].scope, 1);
      if (!open.empty() && open.front().factor != nullptr) {
        Factor& factor = *open.front().factor;
        const Index place = open.front().place;
        const bool has_best = relaxation_->update(region_, factor, depth_, kUnlimited) && !factor.best.empty();
        const Index mode = has_best ? factor.best[place] : factor.cases.front().ranges[place].first;
        factor.restrict(place, {mode, mode + 1});
      } else if (!open.empty()) {
        fix_file(static_cast<Index>(open.front().domain - region_.domains.data()));
      }
      if (!relaxation_->apply_checks(region_)) {
        return false;
      }
    }
    return true;
  }

  /// Settles a run's own files and its modes: at once if its listing finds a design, and else one at a time.
  void fix_run(Factor& factor) {
    const RunTable& run = table_->runs[factor.subject];
    const Index slots = run.place_of_use(0);
    const auto fix = [&](Index place, Index value) {
      return place < slots ? region_.restrict(factor.domains[place], {value, value + 1})
                           : factor.restrict(place, {value, value + 1});
    };
    const auto is_open = [&](Index place) {
      return place < slots ? !region_.domains[factor.domains[place]].is_fixed() : factor.hull(place).size() > 1;
    };
    for (Index place = 0; place < run.places(); ++place) {
      if (!is_open(place)) {
        continue;
      }
      if (!relaxation_->update(region_, factor, depth_, kUnlimited)) {
        return;
      }
      if (!factor.best.empty()) {
        for (; place < run.places(); ++place) {
          fix(place, factor.best[place]);
        }
        return;
      }
      fix(place,
          place < slots ? region_.domains[factor.domains[place]].favourite : factor.cases.front().ranges[place].first);
    }
  }

  Relaxation* relaxation_;
  const Table* table_;
  Region region_;
  Depth depth_;
  double target_;
  std::size_t steps_left_ = 0;
  std::size_t stride_ = 1;
  bool is_hurried_ = false;
};

}  // namespace

std::optional<Found> dive(Relaxation& relaxation, Region region, Depth depth, double target) {
  relaxation.budget->spend(region.size());
  return Dive(relaxation, std::move(region), depth, target).run();
}

}  // namespace sysd::runtime
