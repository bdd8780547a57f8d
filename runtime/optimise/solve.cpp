#include "runtime/optimise/solve.h"

#include <stdexcept>
#include <utility>

#include "runtime/optimise/descent.h"
#include "runtime/optimise/neighbourhoods.h"
#include "runtime/optimise/refinement.h"

namespace sysd::runtime {
namespace {

using enum Measure::Kind;

constexpr double kBaseEffort = 1.2e9;
constexpr double kEffortPerUse = 6e5;
/// A gap that was asked for is worth waiting longer for, though not for ever.
constexpr double kPatience = 40;
/// Up to this many runs, ties are broken by a whole search, and beyond it run by run.
constexpr std::size_t kFewRuns = 4;

double default_effort(const System& system) {
  return kBaseEffort + (kEffortPerUse * static_cast<double>(system.uses.size()));
}

std::int64_t effort_limit(const System& system, const Options& options) {
  constexpr double kEndless = 4e18;
  const double effort = default_effort(system) * options.effort * (options.gap > 0 && options.gap < 1 ? kPatience : 1);
  return static_cast<std::int64_t>(options.time_limit ? kEndless : std::min(effort, kEndless));
}

/// Minimises the objective, and then each of the figures that break ties.
class Stages {
 public:
  Stages(const Problem& problem, const Options& options, double margin)
      : problem_(&problem),
        options_(&options),
        plan_(problem, margin),
        candidates_(candidates_of(plan_)),
        is_ranged_(has_ranges(candidates_.cells)) {
    if (!is_ranged_) {
      best_.table = std::make_shared<const Table>(plan_, std::move(candidates_.cells));
    }
  }

  Solution solve() {
    const System& system = problem_->system;
    Budget budget(effort_limit(system, *options_), *options_);
    minimise(plan_.goal, budget, *options_);
    const Outcome main = best_.outcome;
    Solution solution{
        .stop = stop_of(main, budget), .sampled_file = candidates_.sampled_file, .effort = budget.spent()};
    const bool is_proved = main.is_proved() && !solution.sampled_file;
    if (!main.best) {
      solution.status = is_proved ? Status::kInfeasible : Status::kUnknown;
      return solution;
    }
    if (options_->breaks_ties) {
      break_ties();
    }
    solution.design = best_.table->design_of(system, best_.outcome.best.value());
    solution.objective = objective_value(*problem_, Evaluation(system, *solution.design));
    solution.status = is_proved ? Status::kOptimal : Status::kFeasible;
    if (!solution.sampled_file && main.bound > -kUnlimited) {
      solution.bound = is_proved ? solution.objective : std::min(main.bound, solution.objective);
    }
    return solution;
  }

 private:
  [[nodiscard]] Stop stop_of(const Outcome& outcome, const Budget& budget) const {
    if (outcome.is_proved()) {
      return Stop::kFinished;
    }
    if (outcome.is_within(options_->gap)) {
      return Stop::kGap;
    }
    if (budget.is_interrupted()) {
      return Stop::kInterrupt;
    }
    return budget.must_stop() ? Stop::kTime : Stop::kEffort;
  }

  void minimise(const Goal& goal, Budget& budget, const Options& options) {
    best_.outcome.bound = -kUnlimited;
    if (is_ranged_) {
      best_ = refine(plan_, goal, candidates_.cells, best_, budget, options);
    } else {
      best_.outcome = Search(plan_, goal, *best_.table, budget, options).run(best_.outcome);
    }
  }

  /// The goal of a later stage: the objective so far becomes a limit.
  Goal held(Goal goal, MeasureId measure) {
    const double most = with_slack(best_.outcome.cost);
    if (const Objective* opaque = std::exchange(goal.opaque, nullptr)) {
      goal.checks.push_back(
          {opaque->scope, [opaque, most](const Evaluation& design) { return opaque->value(design) <= most; }});
    }
    if (goal.is_bounded) {
      goal.limit(plan_.measures, goal.measure, most);
    }
    goal.measure = measure;
    goal.is_bounded = true;
    best_.outcome.cost = plan_.measures.value(measure, evaluation());
    return goal;
  }

  [[nodiscard]] Evaluation evaluation() const {
    return {problem_->system, best_.table->design_of(problem_->system, best_.outcome.best.value())};
  }

  void break_ties() {
    const System& system = problem_->system;
    const Options options{.gap = options_->gap, .interrupt = options_->interrupt};
    const auto allowance = [&] {
      return Budget(static_cast<std::int64_t>(default_effort(system) * options_->effort / 8), options);
    };
    Goal goal = plan_.goal;
    if (problem_->objective.measure || problem_->objective.value) {
      goal = held(goal, plan_.measures.time(system));
      Budget budget = allowance();
      minimise(goal, budget, options);
    }
    Budget handling_budget = allowance();
    lower_handling(goal, handling_budget, options);

    Budget waste_budget = allowance();
    Relaxation relaxation(plan_, goal, *best_.table, waste_budget);
    relaxation.current = best_.outcome.best.value();
    shed_waste(relaxation);
    best_.outcome.best = relaxation.current;
  }

  /// Holds each run to the time that it has. Where that is all handling, there is nothing to gain.
  void lower_handling(Goal goal, Budget& budget, const Options& options) {
    const System& system = problem_->system;
    const Evaluation design = evaluation();
    std::vector<Measure::Part> handling;
    std::vector<Index> slack_runs;
    for (Index run = 0; run < system.runs.size(); ++run) {
      double busy = 0;
      for (const std::size_t use : system.runs[run].uses) {
        handling.push_back({plan_.measures.leaf(kUseTime, use)});
        busy += design.use(use).time;
      }
      goal.time_caps[run] = std::min(goal.time_caps[run], with_slack(design.run(run).time));
      const double beyond = std::abs(design.run(run).time - system.runs[run].setup - busy);
      // Where a channel sets the pace, the blocks are sensible already, and a rough answer need not polish them.
      const bool may_be_foolish = options.gap == 0 || design.run(run).channel_time < design.run(run).processor;
      if ((beyond > kSlack * design.run(run).time && may_be_foolish) || system.runs[run].times == 0) {
        slack_runs.push_back(run);
      }
    }
    if (slack_runs.empty()) {
      return;
    }
    goal.measure = plan_.measures.sum(handling).value();
    best_.outcome.cost = plan_.measures.value(goal.measure, design);
    if (is_ranged_ || system.runs.size() <= kFewRuns) {
      minimise(goal, budget, options);
      return;
    }
    Relaxation relaxation(plan_, goal, *best_.table, budget);
    Region whole = Region::of(*best_.table, goal);
    relaxation.coupling.start(whole);
    relaxation.current = best_.outcome.best.value();
    Neighbourhoods neighbourhoods(relaxation, whole,
                                  std::max(best_.outcome.tolerance(),
                                           options.gap * best_.outcome.cost / static_cast<double>(system.runs.size())));
    for (std::size_t i = 0; i < slack_runs.size() && !budget.is_spent(); ++i) {
      neighbourhoods.improve_at(slack_runs[i], 1);
    }
    best_.outcome.best = relaxation.current;
  }

  const Problem* problem_;
  const Options* options_;
  Plan plan_;
  Candidates candidates_;
  bool is_ranged_;
  Attempt best_;
};

}  // namespace

std::optional<double> Solution::gap() const {
  if (!design || !bound) {
    return std::nullopt;
  }
  return objective == *bound ? 0 : (objective - *bound) / std::max(std::abs(objective), std::abs(*bound));
}

Solution solve(const Problem& problem, const Options& options) {
  // A design on the very edge of a bound can pass it in the search's sums and fail in the requirement's own.
  for (const double margin : {0.0, 1e-11}) {
    Solution solution = Stages(problem, options, margin).solve();
    if (!solution.design || is_legal(problem, *solution.design)) {
      return solution;
    }
  }
  throw std::logic_error("the optimiser's design breaks a limit");
}

}  // namespace sysd::runtime
