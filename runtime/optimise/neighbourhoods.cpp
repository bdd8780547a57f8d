#include "runtime/optimise/neighbourhoods.h"

#include <numeric>

#include "runtime/optimise/brancher.h"

namespace sysd::runtime {
namespace {

constexpr Depth kDepth{.nodes = 400, .cases = 24};
/// The work allowed for each run of a neighbourhood.
constexpr std::int64_t kWorkPerRun = 400'000;

/// From 0 to 1, and the same on every machine.
double next_random(std::uint64_t& state) {
  state = (state * 6'364'136'223'846'793'005U) + 1'442'695'040'888'963'407U;
  return static_cast<double>(state >> 11U) * 0x1p-53;
}

}  // namespace

/// The gap between the design and the bound, shared out among the factors.
std::vector<double> Neighbourhoods::waste() const {
  const Assignment& design = relaxation_->current;
  std::vector<double> wasted;
  wasted.reserve(region_->factors.size());
  for (const Factor& factor : region_->factors) {
    double own = relaxation_->scorer.cost(factor, design).value_or(kUnlimited) - factor.constant;
    for (std::size_t slot = 0; slot < factor.domains.size(); ++slot) {
      const Domain& domain = region_->domains[factor.domains[slot]];
      const Index place = design[domain.file] - domain.first;
      own += ((domain.belief[place] - domain.least) / static_cast<double>(domain.edges.size())) -
             factor.messages[slot][place];
    }
    wasted.push_back(own);
  }
  return wasted;
}

std::vector<Index> Neighbourhoods::grow(Index factor, std::size_t runs) {
  std::vector<Index> chosen{factor};
  while (chosen.size() < runs) {
    std::optional<Index> next;
    double highest = -1;
    for (const Index member : chosen) {
      for (const Index domain : region_->factors[member].domains) {
        for (const Domain::Edge& edge : region_->domains[domain].edges) {
          const double appeal =
              next_random(random_) * (waste_.empty() ? 1 : std::sqrt(std::max(0.0, waste_[edge.factor]) + margin_));
          if (appeal > highest && !region_->domains[domain].is_fixed() &&
              std::ranges::count(chosen, edge.factor) == 0) {
            next = edge.factor;
            highest = appeal;
          }
        }
        relaxation_->budget->spend(20 * region_->domains[domain].edges.size());
      }
    }
    if (!next) {
      break;
    }
    chosen.push_back(*next);
  }
  return chosen;
}

std::optional<double> Neighbourhoods::search(std::span<const Index> factors) {
  std::vector<Index> open;
  for (const Index factor : factors) {
    open.insert(open.end(), region_->factors[factor].domains.begin(), region_->factors[factor].domains.end());
  }
  Assignment& design = relaxation_->current;
  Region near = region_->around(*relaxation_->table, open, factors, design);
  relaxation_->budget->spend(2 * near.size());
  if (!relaxation_->is_separable()) {
    relaxation_->coupling.surround(design);
    relaxation_->coupling.weigh(near);
  }
  const Found before = relaxation_->values_of(near);
  const std::optional<Found> scored = relaxation_->score(near);
  const double cost = scored ? scored->cost : kUnlimited;

  const Budget::Share share(*relaxation_->budget, kWorkPerRun * static_cast<std::int64_t>(near.factors.size()));
  const std::optional<Found> better = Brancher(*relaxation_, kDepth, margin_).search(std::move(near), cost - margin_);
  better.value_or(before).write_to(design);
  return better ? std::optional(cost - better->cost) : std::nullopt;
}

double Neighbourhoods::improve_at(Index factor, std::size_t runs) {
  return search(grow(factor, runs)).value_or(0);
}

void Neighbourhoods::improve(std::size_t runs, std::uint64_t seed, const std::function<bool(double)>& on_gain) {
  random_ = seed;
  waste_ = waste();
  std::vector<Index> order(waste_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](Index factor) { return waste_[factor]; });
  std::vector<bool> is_covered(order.size());
  for (const Index factor : order) {
    if (relaxation_->budget->is_spent()) {
      return;
    }
    if (is_covered[factor]) {
      continue;
    }
    const std::vector<Index> chosen = grow(factor, runs);
    for (const Index member : chosen) {
      is_covered[member] = true;
    }
    if (const std::optional<double> gain = search(chosen); gain && !on_gain(*gain)) {
      return;
    }
  }
}

bool Neighbourhoods::repair() {
  for (Index factor = 0; factor < region_->factors.size(); ++factor) {
    const auto is_broken = [&] { return !relaxation_->scorer.cost(region_->factors[factor], relaxation_->current); };
    for (std::size_t runs = 1; is_broken(); runs *= 3) {
      if (runs > 27 || relaxation_->budget->is_spent()) {
        return false;
      }
      search(grow(factor, runs));
    }
  }
  return true;
}

}  // namespace sysd::runtime
