#include "runtime/optimise/brancher.h"

#include <utility>

#include "runtime/optimise/dive.h"

namespace sysd::runtime {
namespace {

constexpr int kDeepest = 1000;
constexpr int kLevelsBetweenDives = 6;

/// Cut at `cut`, and the half with `liked` in it first.
std::array<Range, 2> halves_of(Range range, Index cut, Index liked) {
  cut = std::clamp(cut, range.first + 1, range.end - 1);
  const Range lower{range.first, cut};
  const Range upper{cut, range.end};
  return liked < cut ? std::array{lower, upper} : std::array{upper, lower};
}

std::array<Range, 2> halves_of(Range range, Index liked) {
  return halves_of(range, range.first + (range.size() / 2), liked);
}

Index liked_mode(const Factor& factor, Index place) {
  return factor.best.empty() ? factor.cases.front().ranges[place].first : factor.best[place];
}

}  // namespace

std::optional<Found> Brancher::search(Region region, double cutoff, double margin, int level) {
  if (relaxation_->budget->is_spent() || level > kDeepest) {
    is_complete_ = false;
    return std::nullopt;
  }
  if (!relaxation_->tighten(region, depth_, cutoff)) {
    return std::nullopt;
  }
  std::optional<Found> best;
  const auto offer = [&](std::optional<Found> found) {
    if (found && found->cost < cutoff) {
      cutoff = found->cost - margin;
      best = std::move(found);
    }
  };
  offer(relaxation_->read_off(region));
  if (!best && level % kLevelsBetweenDives == 1 && !relaxation_->coupling.is_plain_sum()) {
    offer(dive(*relaxation_, region, depth_, cutoff));
  }
  if (region.bound >= relaxation_->measure_cutoff(cutoff) && !relaxation_->budget->must_stop()) {
    return best;
  }
  if (relaxation_->can_split(region)) {
    offer(search_parts(region, cutoff, margin, level));
    return best;
  }
  const Objective* opaque = relaxation_->goal->opaque;
  if (opaque != nullptr && relaxation_->openings(region, opaque->scope, 1).empty() &&
      relaxation_->scorer.opaque_objective(relaxation_->current) >= cutoff) {
    return best;
  }
  const std::optional<Branching> branching = choose(region);
  if (!branching) {
    return best;
  }
  const auto search_half = [&](Region half, Range range) {
    const bool has_values = branching->is_file ? half.restrict(branching->subject, range)
                                               : half.factors[branching->subject].restrict(branching->place, range);
    if (has_values) {
      offer(search(std::move(half), cutoff, margin, level + 1));
    }
  };
  relaxation_->budget->spend(region.size());
  search_half(region, branching->halves[0]);
  search_half(std::move(region), branching->halves[1]);
  return best;
}

std::optional<Found> Brancher::search_parts(const Region& region, double cutoff, double margin, int level) {
  Found all;
  std::vector<Region> parts = region.split(*relaxation_->table, all.cost);
  relaxation_->budget->spend(2 * region.size());
  for (const Domain& domain : region.domains) {
    if (domain.is_fixed()) {
      all.values.emplace_back(domain.file, domain.first);
    }
  }
  // Small parts first: what they add to the bound then helps the large ones.
  std::ranges::stable_sort(parts, {}, [](const Region& part) { return part.factors.size(); });
  for (const Region& part : parts) {
    all.cost += part.bound;
  }
  for (Region& part : parts) {
    all.cost -= part.bound;
    const double own_margin = margin * static_cast<double>(part.factors.size()) /
                              static_cast<double>(std::max<std::size_t>(region.factors.size(), 1));
    const std::optional<Found> found = search(std::move(part), cutoff - all.cost, own_margin, level + 1);
    if (!found) {
      return std::nullopt;
    }
    all.cost += found->cost;
    all.values.insert(all.values.end(), found->values.begin(), found->values.end());
  }
  return all;
}

std::optional<Brancher::Branching> Brancher::choose_watched(Region& region) {
  const Goal& goal = *relaxation_->goal;
  std::vector<Relaxation::Opening> open;
  if (!region.checks.empty()) {
    open = relaxation_->openings(region, goal.checks[region.checks.front()].scope, SIZE_MAX);
  } else if (goal.opaque != nullptr) {
    open = relaxation_->openings(region, goal.opaque->scope, SIZE_MAX);
  }
  if (open.empty()) {
    return std::nullopt;
  }
  // Nothing is learnt until choices are fixed, so the one that is nearest to that goes first.
  const auto [domain, factor, place] = std::ranges::min(open, {}, [](const Relaxation::Opening& each) {
    return (each.domain != nullptr ? each.domain->range() : each.factor->hull(each.place)).size();
  });
  if (domain != nullptr) {
    return Branching{true, static_cast<Index>(domain - region.domains.data()), 0,
                     halves_of(domain->range(), domain->favourite)};
  }
  return Branching{false, static_cast<Index>(factor - region.factors.data()), place,
                   halves_of(factor->hull(place), liked_mode(*factor, place))};
}

/// The file on which its runs' best designs differ most, in what the memory between them is worth.
std::optional<Brancher::Branching> Brancher::choose_disputed(const Region& region) const {
  std::optional<Branching> chosen;
  double highest = 0;
  for (Index index = 0; index < region.domains.size(); ++index) {
    const Domain& domain = region.domains[index];
    if (!domain.is_shared()) {
      continue;
    }
    Range liked{domain.favourite, domain.favourite};
    double price = 1e-30;
    for (const auto& [factor, slot] : domain.edges) {
      if (const Factor& run = region.factors[factor]; !run.best.empty() && domain.range().holds(run.best[slot])) {
        liked = {std::min(liked.first, run.best[slot]), std::max(liked.end, run.best[slot])};
        price += run.cases.front().prices[RunTable::kMemory];
      }
    }
    const std::vector<Cell>& cells = relaxation_->table->files[domain.file].cells;
    const double stake = price * std::abs(cells[liked.end].low - cells[liked.first].low);
    if (stake > highest) {
      highest = stake;
      const Index best = domain.first + place_of_least(domain.belief);
      chosen = {true, index, 0, halves_of(domain.range(), (liked.first + liked.end + 1) / 2, best)};
    }
  }
  return chosen;
}

std::optional<Brancher::Branching> Brancher::choose_use(const Region& region, bool is_last_resort) const {
  for (Index index = 0; index < region.factors.size(); ++index) {
    const Factor& factor = region.factors[index];
    const bool is_solved = !factor.best.empty() && relaxation_->is_separable();
    if (factor.is_tie || (is_solved && !is_last_resort)) {
      continue;
    }
    const RunTable& run = relaxation_->table->runs[factor.subject];
    for (Index place = run.place_of_use(0); place < run.places(); ++place) {
      if (factor.hull(place).size() > 1) {
        return Branching{false, index, place, halves_of(factor.hull(place), liked_mode(factor, place))};
      }
    }
  }
  return std::nullopt;
}

std::optional<Brancher::Branching> Brancher::choose(Region& region) {
  if (auto watched = choose_watched(region)) {
    return watched;
  }
  if (auto disputed = choose_disputed(region)) {
    return disputed;
  }
  if (auto use = choose_use(region, false)) {
    return use;
  }
  const auto rank = [](const Domain& domain) {
    return std::tuple(domain.is_fixed(), !domain.is_shared(), domain.belief.size());
  };
  const auto domain = std::ranges::min_element(region.domains, {}, rank);
  if (domain == region.domains.end() || domain->is_fixed()) {
    return choose_use(region, true);
  }
  return Branching{true, static_cast<Index>(domain - region.domains.begin()), 0,
                   halves_of(domain->range(), domain->favourite)};
}

}  // namespace sysd::runtime
