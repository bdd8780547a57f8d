#include "runtime/optimise/scorer.h"

namespace sysd::runtime {

RunScore Scorer::run(Index run, const Assignment& assignment) {
  const RunTable& table = table_->runs[run];
  RunScore score;
  rows_ = table.base;
  for (const RunTable::Use& use : table.uses) {
    const Index file = table.slots[use.slot].file;
    const std::vector<Column>& columns = table_->files[file].columns;
    const Mode& mode = use.modes[assignment[table_->variable_of_use(use.id)]];
    for (const auto& [row, column] : mode.terms) {
      rows_[row] += columns[column][assignment[file]];
    }
    score.handling += columns[mode.handling][assignment[file]];
  }
  budget_->spend(20 + (15 * table.uses.size()));
  score.memory = rows_[RunTable::kMemory];
  score.time = table.setup + *std::max_element(rows_.begin() + 1, rows_.begin() + 1 + table.loads);
  score.fits = std::ranges::equal(rows_, table.limits, std::less_equal()) && score.memory <= goal_->memory_caps[run] &&
               score.time <= goal_->time_caps[run];
  return score;
}

double Scorer::handling(std::size_t use, const Assignment& assignment) const {
  const std::size_t file = plan_->system->uses[use].file;
  const Mode& mode = table_->uses[use]->modes[assignment[table_->variable_of_use(use)]];
  return table_->files[file].columns[mode.handling][assignment[file]];
}

bool Scorer::tie_holds(Index tie, const Assignment& assignment) const {
  const TieTable& table = table_->ties[tie];
  return table.keys[0][assignment[table.files[0]]] == table.keys[1][assignment[table.files[1]]];
}

const Evaluation& Scorer::evaluation_of(const Scope& scope, const Assignment& assignment) {
  if (!evaluation_) {
    evaluation_.emplace(*plan_->system, first_design(*plan_->system));
  }
  for (const std::size_t file : scope.files) {
    evaluation_->choose(file, table_->file_choice(file, assignment));
  }
  for (const std::size_t use : scope.uses) {
    evaluation_->choose(use, table_->use_choice(*plan_->system, use, assignment));
  }
  budget_->spend(600 + (60 * (scope.files.size() + scope.uses.size())));
  return *evaluation_;
}

bool Scorer::check_holds(Index check, const Assignment& assignment) {
  return goal_->checks[check].holds(evaluation_of(goal_->checks[check].scope, assignment));
}

double Scorer::opaque_objective(const Assignment& assignment) {
  return goal_->opaque->value(evaluation_of(goal_->opaque->scope, assignment));
}

std::optional<double> Scorer::cost(const Factor& factor, const Assignment& assignment) {
  if (factor.is_tie) {
    return tie_holds(factor.subject, assignment) ? std::optional(0.0) : std::nullopt;
  }
  const RunScore score = run(factor.subject, assignment);
  double cost = (factor.terms.time_weight * score.time) + (factor.terms.memory_weight * score.memory);
  for (std::size_t use = 0; use < factor.terms.use_weights.size(); ++use) {
    cost += factor.terms.use_weights[use] * handling(table_->runs[factor.subject].uses[use].id, assignment);
  }
  return score.fits ? std::optional(cost) : std::nullopt;
}

}  // namespace sysd::runtime
