#include "runtime/optimise/search.h"

#include <utility>

#include "runtime/optimise/brancher.h"
#include "runtime/optimise/descent.h"
#include "runtime/optimise/dive.h"
#include "runtime/optimise/neighbourhoods.h"

namespace sysd::runtime {
namespace {

constexpr Depth kPrices{.nodes = 0, .cases = 1};
/// Branching on a larger part than this has no hope, unless there is no design yet to fall back on.
constexpr std::size_t kMostRunsToBranch = 150;
constexpr std::size_t kMostRunsToBranchInNeed = 1500;

Depth depth_in(int round) {
  const auto doublings = static_cast<unsigned>(std::min(round, 5));
  return {.nodes = std::size_t{400} << doublings, .cases = std::size_t{24} << std::min(doublings, 3U)};
}

bool lies_within(const Region& region, const Assignment& assignment) {
  return std::ranges::all_of(region.domains,
                             [&](const Domain& domain) { return domain.allows(assignment[domain.file]); });
}

}  // namespace

Search::Search(const Plan& plan, const Goal& goal, const Table& table, Budget& budget, const Options& options)
    : relaxation_(plan, goal, table, budget), budget_(&budget), options_(&options) {}

bool Search::is_done() const {
  return outcome_.is_within(options_->gap) || budget_->is_spent();
}

bool Search::is_closed(const Part& part) const {
  return part.bound >= part.cost - outcome_.tolerance();
}

void Search::raise_bound(Part& part, double bound) {
  bound = bound >= part.cost - outcome_.tolerance() ? part.cost : bound;
  if (bound > part.bound) {
    const bool is_whole = part.cost == outcome_.cost || part.bound == -kUnlimited;
    outcome_.bound = is_whole ? std::max(outcome_.bound, bound) : outcome_.bound + (bound - part.bound);
    part.bound = bound;
  }
  if (options_->on_progress) {
    options_->on_progress({outcome_.cost < kUnlimited ? std::optional(outcome_.cost) : std::nullopt,
                           std::isfinite(outcome_.bound) ? std::optional(outcome_.bound) : std::nullopt});
  }
}

void Search::note_gain(Part& part, double gain) {
  const bool is_whole = part.cost == outcome_.cost;
  part.cost -= gain;
  outcome_.cost = is_whole ? part.cost : outcome_.cost - gain;
  raise_bound(part, part.bound);
}

void Search::offer(Part& part, const std::optional<Found>& found) {
  const bool is_first = !outcome_.best && found && found->cost <= cutoff_of(part);
  if (!is_first && (!found || found->cost >= part.cost)) {
    return;
  }
  if (!outcome_.best) {
    outcome_.best.emplace(relaxation_.table->variables());
    outcome_.cost = part.cost = found->cost;
  }
  found->write_to(*outcome_.best);
  note_gain(part, part.cost - found->cost);
}

/// False if nothing in the part is as good as its cost.
bool Search::sweep(Part& part, Depth depth, int most, double least_gain) {
  const bool has_duals = !relaxation_.coupling.is_plain_sum();
  const bool is_bounded = relaxation_.goal->is_bounded;
  double best = -kUnlimited;
  for (int done = 0, idle = 0; done < most * (has_duals ? 3 : 1) && idle < (has_duals ? 10 : 1); ++done) {
    const std::optional<double> bound = relaxation_.sweep(part.region, depth, cutoff_of(part));
    if (!bound) {
      raise_bound(part, kUnlimited);
      return false;
    }
    const double gap = part.cost < kUnlimited && is_bounded ? part.cost - *bound : 1e-3 * std::abs(*bound);
    idle = *bound - best > least_gain * gap ? 0 : idle + 1;
    best = std::max(best, *bound);
    raise_bound(part, is_bounded ? *bound : -kUnlimited);
    if (is_closed(part) || is_done() || (part.region.factors.size() <= 1 && !has_duals)) {
      break;
    }
  }
  return true;
}

std::optional<Search::Part> Search::start() {
  const Table& table = *relaxation_.table;
  Part part{.cost = outcome_.cost, .bound = outcome_.bound};
  if (std::ranges::any_of(table.files, [](const FileTable& file) { return file.cells.empty(); })) {
    return std::nullopt;
  }
  part.region = Region::of(table, *relaxation_.goal);
  relaxation_.coupling.start(part.region);
  if (!relaxation_.propagate(part.region, depth_in(0), cutoff_of(part))) {
    return std::nullopt;
  }
  if (!relaxation_.coupling.is_plain_sum() && relaxation_.goal->is_bounded) {
    raise_bound(part, relaxation_.coupling.floor());
  }
  return sweep(part, kPrices, 20, 0.03) ? std::optional(std::move(part)) : std::nullopt;
}

std::optional<Region> Search::survey(Outcome& known) {
  outcome_ = {.cost = known.cost};
  std::optional<Part> part = start();
  const bool is_alive =
      part && sweep(*part, depth_in(1), 4, 0.05) && relaxation_.tighten(part->region, depth_in(1), cutoff_of(*part));
  known.bound = is_alive ? std::max(known.bound, outcome_.bound) : known.cost;
  return is_alive ? std::optional(std::move(part->region)) : std::nullopt;
}

void Search::find_design(Part& part, Depth depth) {
  std::optional<Found> found = dive(relaxation_, part.region, depth);
  if (!found && !outcome_.best && relaxation_.is_separable() && lies_within(part.region, relaxation_.current) &&
      Neighbourhoods(relaxation_, part.region, 0).repair()) {
    found = relaxation_.score(part.region);
  }
  offer(part, found);
  if (!relaxation_.coupling.is_plain_sum()) {
    probe(part, depth);
  }
  if (outcome_.best && relaxation_.goal->opaque != nullptr && !is_closed(part)) {
    const Budget::Share share(*budget_, budget_->left() / 3);
    relaxation_.current = *outcome_.best;
    const double cost = descend(relaxation_);
    Found descended = relaxation_.values_of(part.region);
    descended.cost = cost;
    offer(part, descended);
  }
}

/// Duals balance on the edge of their rows, and a maximum ignores all but its largest part. So this dives again with
/// more weight on the rows, and then with the objective held under ever lower targets.
void Search::probe(Part& part, Depth depth) {
  for (const double caution : {1.003, 1.03, 1.3, 4.0, 1000.0}) {
    if (relaxation_.goal->rows.empty() || is_closed(part) || (outcome_.best && is_done())) {
      break;
    }
    Region cautious = part.region;
    relaxation_.coupling.weigh(cautious, caution);
    for (int pass = 0; pass < 2; ++pass) {
      for (Factor& factor : cautious.factors) {
        relaxation_.update(cautious, factor, kPrices, kUnlimited);
      }
    }
    const std::optional<Found> found = dive(relaxation_, std::move(cautious), depth);
    offer(part, found);
    if (found) {
      break;
    }
  }
  double failed = part.bound;
  for (int tries = 0; tries < 6 && outcome_.best && std::isfinite(failed) && !is_closed(part) && !is_done(); ++tries) {
    const double target = failed + ((part.cost - failed) * (tries == 0 ? 0 : 0.25)) + outcome_.tolerance();
    offer(part, dive(relaxation_, part.region, depth, target));
    failed = part.cost > target ? target : failed;
  }
}

void Search::improve(Part& part, std::int64_t work) {
  if (!outcome_.best || !lies_within(part.region, *outcome_.best)) {
    return;
  }
  const Budget::Share share(*budget_, work);
  relaxation_.current = *outcome_.best;
  const std::size_t runs = std::min<std::size_t>(2 + static_cast<std::size_t>(part.round), 12);
  Neighbourhoods(relaxation_, part.region, outcome_.tolerance())
      .improve(runs, static_cast<std::uint64_t>(part.round), [&](double gain) {
        note_gain(part, gain);
        return !is_closed(part) && !outcome_.is_within(options_->gap);
      });
  relaxation_.values_of(part.region).write_to(*outcome_.best);
}

void Search::branch(Part& part, Depth depth, std::int64_t work) {
  const Budget::Share share(*budget_, work);
  const bool has_cost = part.cost < kUnlimited;
  const double margin =
      std::max(outcome_.tolerance(), has_cost ? 0.9 * std::min(options_->gap, 1.0) * std::abs(part.cost) : 0);
  // With no design yet there is no scale for a margin, and any design will do for now.
  Brancher brancher(relaxation_, depth, has_cost ? margin : kUnlimited);
  const std::optional<Found> found = brancher.search(part.region, part.cost - margin);
  offer(part, found);
  if (brancher.is_complete() && (has_cost || !found) && !budget_->must_stop()) {
    raise_bound(part, margin > outcome_.tolerance() * 2 ? part.cost - margin : part.cost);
  }
}

void Search::split(const Part& part, std::vector<Part>& next) {
  double shared_cost = 0;
  double bound = 0;
  relaxation_.current = *outcome_.best;
  for (Region& region : part.region.split(*relaxation_.table, shared_cost)) {
    const double cost = relaxation_.score(region).value().cost;
    const double own_bound = region.bound >= cost - outcome_.tolerance() ? cost : region.bound;
    bound += own_bound;
    if (own_bound < cost) {
      next.push_back({std::move(region), cost, own_bound, part.round});
    }
  }
  outcome_.bound += shared_cost + bound - part.bound;
}

void Search::work_on(Part part, std::vector<Part>& next) {
  const Depth depth = depth_in(part.round);
  const std::int64_t before = budget_->spent();
  const auto is_over = [&] { return is_closed(part) || is_done(); };
  if (!relaxation_.propagate(part.region, depth, cutoff_of(part))) {
    raise_bound(part, kUnlimited);
  }
  if (!is_over() && sweep(part, depth, 4 + (4 * part.round), 0.02 / (1 + part.round)) && !is_over()) {
    offer(part, relaxation_.read_off(part.region));
    if (outcome_.best && relaxation_.can_split(part.region) && lies_within(part.region, *outcome_.best)) {
      split(part, next);
      return;
    }
    find_design(part, depth);
  }
  const std::int64_t work = std::max(budget_->spent() - before, std::int64_t{1'000'000} << std::min(part.round, 30));
  const std::size_t runs = part.region.factors.size();
  if (!is_over() && runs > 4) {
    improve(part, 2 * work);
  }
  if (!is_over() && runs <= (outcome_.best ? kMostRunsToBranch : kMostRunsToBranchInNeed)) {
    branch(part, depth_in(std::min(part.round, 1)), (runs <= 20 ? 8 : 1) * work);
  }
  if (!is_closed(part)) {
    ++part.round;
    next.push_back(std::move(part));
  }
}

Outcome Search::run(Outcome known) {
  outcome_ = std::move(known);
  const double known_bound = std::exchange(outcome_.bound, -kUnlimited);
  std::vector<Part> parts;
  if (std::optional<Part> whole = start()) {
    if (!is_closed(*whole)) {
      find_design(*whole, depth_in(0));
    }
    if (!is_closed(*whole)) {
      parts.push_back(*std::move(whole));
    }
  }
  while (!parts.empty() && !is_done()) {
    std::ranges::stable_sort(parts, std::greater(), [](const Part& part) { return part.cost - part.bound; });
    std::vector<Part> next;
    for (Part& part : parts) {
      if (is_done()) {
        next.push_back(std::move(part));
      } else {
        work_on(std::move(part), next);
      }
    }
    parts = std::move(next);
  }
  outcome_.bound = parts.empty()
                       ? outcome_.cost
                       : std::max(known_bound, std::min(outcome_.bound, outcome_.cost - outcome_.tolerance()));
  return outcome_;
}

}  // namespace sysd::runtime
