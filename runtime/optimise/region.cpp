#include "runtime/optimise/region.h"

#include <array>
#include <numeric>
#include <ranges>

#include "runtime/optimise/union_find.h"

namespace sysd::runtime {
namespace {

void narrow(std::vector<double>& values, Index first, Index end) {
  values.resize(end);
  values.erase(values.begin(), values.begin() + first);
}

std::vector<double> slice(const std::vector<double>& values, Range range) {
  return {values.begin() + range.first, values.begin() + range.end};
}

void connect(Region& region) {
  for (Index factor = 0; factor < region.factors.size(); ++factor) {
    const std::vector<Index>& domains = region.factors[factor].domains;
    for (Index slot = 0; slot < domains.size(); ++slot) {
      region.domains[domains[slot]].edges.push_back({factor, slot});
    }
  }
}

void sort_and_merge(std::vector<Index>& indices) {
  std::ranges::sort(indices);
  indices.erase(std::ranges::unique(indices).begin(), indices.end());
}

/// A copy of some factors and domains, both in order. Any other domain that the factors touch is fixed at `value`.
template <typename Value>
Region extract(const Region& whole, const Table& table, std::span<const Index> factors, std::span<const Index> open,
               const Value& value) {
  std::vector<Index> domains(open.begin(), open.end());
  for (const Index factor : factors) {
    domains.insert(domains.end(), whole.factors[factor].domains.begin(), whole.factors[factor].domains.end());
  }
  sort_and_merge(domains);

  Region part;
  part.domains.reserve(domains.size());
  for (const Index index : domains) {
    const Domain& domain = whole.domains[index];
    if (std::ranges::binary_search(open, index)) {
      part.domains.push_back({domain.file, domain.first, domain.belief, 0, domain.favourite, domain.terms});
    } else {
      part.domains.push_back({domain.file, value(domain), {0.0}, 0, value(domain)});
    }
  }
  part.factors.reserve(factors.size());
  for (const Index index : factors) {
    const Factor& factor = whole.factors[index];
    Factor& copy = part.factors.emplace_back(Factor{factor.subject,
                                                    factor.is_tie,
                                                    {},
                                                    {},
                                                    factor.constant,
                                                    factor.terms,
                                                    factor.cases,
                                                    factor.best,
                                                    factor.time,
                                                    factor.memory});
    for (std::size_t slot = 0; slot < factor.domains.size(); ++slot) {
      copy.domains.push_back(
          static_cast<Index>(std::ranges::lower_bound(domains, factor.domains[slot]) - domains.begin()));
      const Range kept = part.domains[copy.domains.back()].range();
      const Index offset = whole.domains[factor.domains[slot]].first;
      copy.messages.push_back(slice(factor.messages[slot], {kept.first - offset, kept.end - offset}));
    }
  }
  connect(part);
  part.refresh(table);
  return part;
}

/// Over the factors and then the domains.
UnionFind links_of(const Region& region) {
  UnionFind links(region.factors.size() + region.domains.size());
  for (std::size_t index = 0; index < region.domains.size(); ++index) {
    if (const Domain& domain = region.domains[index]; !domain.is_fixed()) {
      for (const Domain::Edge& edge : domain.edges) {
        links.unite(edge.factor, region.factors.size() + index);
      }
    }
  }
  return links;
}

}  // namespace

Index place_of_least(std::span<const double> values) {
  // Four running minima, because one would wait for each comparison.
  std::array<double, 4> least{kUnlimited, kUnlimited, kUnlimited, kUnlimited};
  std::size_t next = 0;
  for (; next + least.size() <= values.size(); next += least.size()) {
    least[0] = std::min(least[0], values[next]);
    least[1] = std::min(least[1], values[next + 1]);
    least[2] = std::min(least[2], values[next + 2]);
    least[3] = std::min(least[3], values[next + 3]);
  }
  for (; next < values.size(); ++next) {
    least[0] = std::min(least[0], values[next]);
  }
  return static_cast<Index>(std::ranges::find(values, std::ranges::min(least)) - values.begin());
}

double own_cost(const Table& table, const Domain& domain, Index candidate) {
  double cost = 0;
  for (const auto& [column, weight] : domain.terms) {
    cost += weight * table.files[domain.file].columns[column][candidate];
  }
  return cost;
}

Range Factor::hull(Index place) const {
  Range all = cases.front().ranges[place];
  for (const Case& each : cases) {
    all = {std::min(all.first, each.ranges[place].first), std::max(all.end, each.ranges[place].end)};
  }
  return all;
}

bool Factor::restrict(Index place, Range range) {
  for (Case& each : cases) {
    each.ranges[place] = each.ranges[place].within(range);
  }
  std::erase_if(cases, [&](const Case& each) { return each.ranges[place].size() == 0; });
  return !cases.empty();
}

bool Factor::exclude(Index place, Index mode) {
  const std::size_t count = cases.size();
  for (std::size_t index = 0; index < count; ++index) {
    if (cases[index].ranges[place].holds(mode)) {
      Case above = cases[index];
      above.ranges[place].first = mode + 1;
      cases[index].ranges[place].end = mode;
      cases.push_back(std::move(above));
    }
  }
  return restrict(place, {0, UINT32_MAX});
}

Region Region::of(const Table& table, const Goal& goal) {
  Region region;
  for (Index file = 0; file < table.files.size(); ++file) {
    region.domains.push_back({.file = file, .belief = std::vector<double>(table.files[file].cells.size())});
  }
  const auto add_slot = [&](Factor& factor, Index file) {
    factor.domains.push_back(file);
    factor.messages.emplace_back(table.files[file].cells.size());
  };
  for (Index run = 0; run < table.runs.size(); ++run) {
    Factor& factor = region.factors.emplace_back(Factor{.subject = run});
    factor.terms = {.time_cap = goal.time_caps[run], .memory_cap = goal.memory_caps[run]};
    Case& all = factor.cases.emplace_back(Case{.prices = std::vector<double>(table.runs[run].rows())});
    for (const RunTable::Slot& slot : table.runs[run].slots) {
      add_slot(factor, slot.file);
      all.ranges.push_back(region.domains[slot.file].range());
    }
    for (const RunTable::Use& use : table.runs[run].uses) {
      all.ranges.push_back({0, static_cast<Index>(use.modes.size())});
    }
  }
  for (Index tie = 0; tie < table.ties.size(); ++tie) {
    Factor& factor = region.factors.emplace_back(Factor{.subject = tie, .is_tie = true});
    for (const Index file : table.ties[tie].files) {
      add_slot(factor, file);
    }
  }
  region.checks.resize(goal.checks.size());
  std::iota(region.checks.begin(), region.checks.end(), 0);
  connect(region);
  return region;
}

bool Region::settle(Index index) {
  Domain& domain = domains[index];
  const auto is_alive = [](double belief) { return belief < kUnlimited; };
  const auto first = static_cast<Index>(std::ranges::find_if(domain.belief, is_alive) - domain.belief.begin());
  if (first == domain.belief.size()) {
    return false;
  }
  const auto end = static_cast<Index>(std::ranges::find_if(std::views::reverse(domain.belief), is_alive).base() -
                                      domain.belief.begin());
  if (end - first < domain.belief.size()) {
    narrow(domain.belief, first, end);
    for (const auto& [factor, slot] : domain.edges) {
      narrow(factors[factor].messages[slot], first, end);
    }
    domain.first += first;
  }
  const Index best = place_of_least(domain.belief);
  bound += domain.belief[best] - domain.least;
  domain.least = domain.belief[best];
  if (domain.edges.empty() || !domain.allows(domain.favourite)) {
    domain.favourite = domain.first + best;
  }
  return true;
}

bool Region::restrict(Index index, Range range) {
  Domain& domain = domains[index];
  for (Index place = 0; place < domain.belief.size(); ++place) {
    if (!range.holds(domain.first + place)) {
      domain.belief[place] = kUnlimited;
    }
  }
  return settle(index);
}

void Region::refresh(const Table& table) {
  double total = constant;
  for (const Factor& factor : factors) {
    total += factor.constant;
  }
  for (Index index = 0; index < domains.size(); ++index) {
    Domain& domain = domains[index];
    for (Index place = 0; place < domain.belief.size(); ++place) {
      domain.belief[place] =
          domain.belief[place] < kUnlimited ? own_cost(table, domain, domain.first + place) : kUnlimited;
    }
    for (const auto& [factor, slot] : domain.edges) {
      std::ranges::transform(domain.belief, factors[factor].messages[slot], domain.belief.begin(), std::plus());
    }
    settle(index);
    total += domain.least;
  }
  bound = total;
}

Domain* Region::domain_of(std::size_t file) {
  const auto found = std::ranges::lower_bound(domains, file, {}, &Domain::file);
  return found != domains.end() && found->file == file ? &*found : nullptr;
}

Factor* Region::factor_of(std::size_t run) {
  const auto found = std::ranges::partition_point(
      factors, [&](const Factor& factor) { return !factor.is_tie && factor.subject < run; });
  return found != factors.end() && !found->is_tie && found->subject == run ? &*found : nullptr;
}

std::size_t Region::size() const {
  constexpr std::size_t kOverhead = 100;
  std::size_t work = 0;
  for (const Domain& domain : domains) {
    work += (domain.belief.size() + kOverhead) * (domain.edges.size() + 1);
  }
  return work;
}

bool Region::is_divisible() const {
  UnionFind links = links_of(*this);
  std::size_t parts = 0;
  for (std::size_t node = 0; node < factors.size() + domains.size(); ++node) {
    const bool counts = node < factors.size() || !domains[node - factors.size()].is_fixed();
    parts += counts && links.find(node) == node ? 1 : 0;
  }
  return parts > 1;
}

std::vector<Region> Region::split(const Table& table, double& shared_cost) const {
  struct Members {
    std::vector<Index> factors;
    std::vector<Index> domains;
  };
  UnionFind links = links_of(*this);
  std::vector<Members> groups(factors.size() + domains.size());
  for (Index factor = 0; factor < factors.size(); ++factor) {
    groups[links.find(factor)].factors.push_back(factor);
  }
  shared_cost = constant;
  for (Index domain = 0; domain < domains.size(); ++domain) {
    if (domains[domain].is_fixed()) {
      shared_cost += own_cost(table, domains[domain], domains[domain].first);
    } else {
      groups[links.find(factors.size() + domain)].domains.push_back(domain);
    }
  }
  std::vector<Region> parts;
  for (const Members& group : groups) {
    if (!group.factors.empty() || !group.domains.empty()) {
      parts.push_back(
          extract(*this, table, group.factors, group.domains, [](const Domain& domain) { return domain.first; }));
    }
  }
  return parts;
}

Region Region::around(const Table& table, std::span<const Index> open, std::span<const Index> also,
                      const Assignment& assignment) const {
  std::vector<Index> opened(open.begin(), open.end());
  std::vector<Index> touching(also.begin(), also.end());
  for (const Index domain : open) {
    std::ranges::transform(domains[domain].edges, std::back_inserter(touching), &Domain::Edge::factor);
  }
  sort_and_merge(opened);
  sort_and_merge(touching);
  Region part = extract(*this, table, touching, opened, [&](const Domain& domain) { return assignment[domain.file]; });
  part.checks = checks;
  part.duals = duals;
  return part;
}

}  // namespace sysd::runtime
