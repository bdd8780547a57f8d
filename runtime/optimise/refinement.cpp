#include "runtime/optimise/refinement.h"

namespace sysd::runtime {
namespace {

constexpr std::size_t kParts = 8;
/// So many of a file's ranges are split in a round: those nearest to its favourite.
constexpr std::size_t kSplitsPerRound = 400;
constexpr std::size_t kMostCells = 20'000;

Cells first_candidates(Cells cells) {
  for (std::vector<Cell>& file : cells) {
    for (Cell& cell : file) {
      cell.high = cell.low;
    }
  }
  return cells;
}

/// False if there was nothing to split.
bool split_survivors(const System& system, const Table& table, const Domain& domain, std::size_t splits,
                     std::vector<Cell>& cells) {
  const std::vector<Cell>& old = table.files[domain.file].cells;
  std::vector<Index> distances;
  const auto distance = [&](Index index) {
    return std::max(index, domain.favourite) - std::min(index, domain.favourite);
  };
  for (Index index = domain.first; index < domain.range().end; ++index) {
    if (domain.allows(index) && old[index].is_range()) {
      distances.push_back(distance(index));
    }
  }
  std::ranges::sort(distances);
  const bool can_split = !distances.empty() && domain.belief.size() < kMostCells;
  cells.clear();
  for (Index index = domain.first; index < domain.range().end; ++index) {
    if (!domain.allows(index)) {
      continue;
    }
    if (can_split && old[index].is_range() && distance(index) <= distances[std::min(distances.size(), splits) - 1]) {
      split({system.files[domain.file], system.devices[old[index].device]}, old[index], kParts, cells);
    } else {
      cells.push_back(old[index]);
    }
  }
  return can_split;
}

}  // namespace

bool has_ranges(const Cells& cells) {
  return std::ranges::any_of(cells,
                             [](const std::vector<Cell>& file) { return std::ranges::any_of(file, &Cell::is_range); });
}

Attempt refine(const Plan& plan, const Goal& goal, Cells cells, Attempt known, Budget& budget, const Options& options) {
  constexpr std::size_t kWorkPerFigure = 30;
  const auto table_of = [&](Cells its_cells) {
    auto table = std::make_shared<const Table>(plan, std::move(its_cells));
    budget.spend(kWorkPerFigure * table->size());
    return table;
  };
  const auto search_designs = [&](std::int64_t work, const Options& its_options) {
    const std::shared_ptr<const Table> table = table_of(first_candidates(cells));
    const Budget::Share share(budget, work);
    const Outcome outcome = Search(plan, goal, *table, budget, its_options).run({.cost = known.outcome.cost});
    if (outcome.best) {
      known = {{outcome.best, outcome.cost, known.outcome.bound}, table};
    }
    return outcome.bound;
  };
  const std::size_t splits =
      std::clamp<std::size_t>(50'000 / std::max<std::size_t>(cells.size(), 1), 12, kSplitsPerRound);
  const Options quietly{.gap = options.gap / 2};

  for (bool is_finer = true; is_finer && has_ranges(cells);) {
    search_designs(std::min<std::int64_t>(budget.left() / 50, 2'000'000 * static_cast<std::int64_t>(cells.size())),
                   quietly);
    const std::shared_ptr<const Table> relaxed = table_of(cells);
    const std::optional<Region> survivors = Search(plan, goal, *relaxed, budget, options).survey(known.outcome);
    if (!survivors || known.outcome.is_within(options.gap) || budget.is_spent()) {
      return known;
    }
    is_finer = false;
    for (const Domain& domain : survivors->domains) {
      is_finer |= split_survivors(*plan.system, *relaxed, domain, splits, cells[domain.file]);
    }
  }
  const bool is_exact = !has_ranges(cells);
  const double bound = search_designs(budget.left() / (is_exact ? 4 : 16), is_exact ? options : quietly);
  known.outcome.bound = is_exact ? std::max(bound, known.outcome.bound) : known.outcome.bound;
  return known;
}

}  // namespace sysd::runtime
