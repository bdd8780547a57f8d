#include "tools/exchange/lp_export.h"

#include <algorithm>

#include <fmt/core.h>

#include "frontend/diagnostic.h"
#include "runtime/optimise/table.h"

namespace sysd {
namespace {

using runtime::Index;
using runtime::Measure;

constexpr std::string_view kLegend = R"(\ Written by sysd. Sizes are in bytes and times in seconds.
\ x<file>_<device>_<block> is 1 if the file has that device and block.
\ z<use>_<mode> is 1 if the use has that mode, and y<use>_<mode>_<candidate> is its product with an x.
\ t<run> and m<run> are a run's time and memory, h<use> is a use's time, and v<n> is any other figure.
)";

[[noreturn]] void refuse(Span at, std::string_view what, std::string help) {
  fail({Code::kNotExportable, at, fmt::format("a MILP cannot express {}", what), std::move(help)});
}

void refuse_what_is_not_linear(const Program& program, const Model& model) {
  const runtime::Problem& problem = model.problem;
  const std::string help = "use sums, maxima and constant multiples of results; 'sysd run' needs no such change";
  for (const runtime::Condition& condition : problem.conditions) {
    const Span span = program.requirements[condition.requirement].span;
    if (condition.scope.uses.empty() && condition.scope.files.size() == 1 && !condition.is_exact) {
      continue;
    }
    if (!condition.is_exact) {
      refuse(span, "this requirement, which can only be tested design by design", help);
    }
    for (const runtime::Bound& bound : condition.bounds) {
      if (bound.is_strict && !problem.measures[bound.measure].is_of_file()) {
        refuse(span, "a strict comparison", "write '<=' or '>='");
      }
    }
  }
  if (problem.objective.value) {
    refuse(program.functions[program.objective.value()].span,
           "this objective, which can only be evaluated design by design", help);
  }
}

class Writer {
 public:
  Writer(const runtime::Plan& plan, const runtime::Table& table) : plan_(&plan), system_(plan.system), table_(&table) {}

  std::string write() {
    for (Index file = 0; file < table_->files.size(); ++file) {
      write_file(file);
    }
    for (Index run = 0; run < table_->runs.size(); ++run) {
      write_run(run);
    }
    for (const runtime::TieTable& tie : table_->ties) {
      write_tie(tie);
    }
    write_goal();
    std::string devices;
    for (std::size_t device = 0; device < system_->devices.size(); ++device) {
      devices += fmt::format("\\ device {} is {}\n", device, short_name(system_->devices[device].name));
    }
    return fmt::format("{}{}Minimize\n objective: {}\nSubject To\n{} unit: one = 1\nBounds\n{}Binaries\n{}End\n",
                       kLegend, devices, variable_of(plan_->goal.measure), rows_, bounds_, binaries_);
  }

 private:
  /// Readers of the format have a limit on the length of a line, and take only ASCII.
  static std::string short_name(std::string name) {
    name.resize(std::min<std::size_t>(name.size(), 80));
    std::ranges::replace_if(name, [](char byte) { return static_cast<unsigned char>(byte) > '~'; }, '?');
    return name;
  }

  static std::string term(double weight, const std::string& variable) {
    return weight == 0 ? "" : fmt::format("\n  {} {} {}", weight < 0 ? '-' : '+', std::abs(weight), variable);
  }

  void add_row(const std::string& terms, std::string_view relation, double limit) {
    if (limit < kUnlimited) {
      rows_ += fmt::format(" c{}:{} {} {}\n", ++row_count_, terms.empty() ? " 0 one" : terms, relation, limit + 0);
    }
  }

  [[nodiscard]] std::string choice(Index file, std::size_t candidate) const {
    const runtime::Cell& cell = table_->files[file].cells[candidate];
    std::string block = fmt::format("{:.15g}", cell.low);
    std::ranges::replace_if(block, [](char each) { return each == '+' || each == '-'; }, '_');
    return fmt::format("x{}_{}_{}", file, cell.device, block);
  }

  [[nodiscard]] std::string share(const runtime::RunTable::Use& use, std::size_t mode, std::size_t candidate) const {
    const auto file = static_cast<Index>(system_->uses[use.id].file);
    return use.modes.size() == 1 ? choice(file, candidate) : fmt::format("y{}_{}_{}", use.id, mode, candidate);
  }

  [[nodiscard]] std::string terms_of(const runtime::RunTable::Use& use, std::size_t mode, Index column) const {
    const runtime::Column& values = table_->files[system_->uses[use.id].file].columns[column];
    std::string terms;
    for (std::size_t candidate = 0; candidate < values.size(); ++candidate) {
      terms += term(values[candidate], share(use, mode, candidate));
    }
    return terms;
  }

  void write_file(Index file) {
    rows_ += fmt::format("\\ file {} is {}\n", file, short_name(system_->files[file].name));
    std::string terms;
    for (std::size_t candidate = 0; candidate < table_->files[file].cells.size(); ++candidate) {
      terms += term(1, choice(file, candidate));
      binaries_ += " " + choice(file, candidate) + "\n";
    }
    add_row(terms, "=", 1);
  }

  void write_modes(const runtime::RunTable::Use& use) {
    const auto file = static_cast<Index>(system_->uses[use.id].file);
    std::vector<std::string> by_candidate(table_->files[file].cells.size());
    for (std::size_t mode = 0; mode < use.modes.size(); ++mode) {
      const runtime::Mode& chosen = use.modes[mode];
      rows_ += fmt::format("\\ use {} of file {}, mode {}: buffer option {}, channel {}{}\n", use.id, file, mode,
                           chosen.buffer_option + 1, chosen.channel, chosen.has_spare_drive ? ", a spare drive" : "");
      const std::string is_chosen = fmt::format("z{}_{}", use.id, mode);
      std::string terms = term(-1, is_chosen);
      for (std::size_t candidate = 0; candidate < by_candidate.size(); ++candidate) {
        terms += term(1, share(use, mode, candidate));
        by_candidate[candidate] += term(1, share(use, mode, candidate));
      }
      add_row(terms, "=", 0);
      binaries_ += " " + is_chosen + "\n";
    }
    for (std::size_t candidate = 0; candidate < by_candidate.size(); ++candidate) {
      add_row(by_candidate[candidate] + term(-1, choice(file, candidate)), "=", 0);
    }
  }

  /// A use that reads and writes one file would name a variable twice in a row, which the format forbids.
  std::string named_sum(const std::string& terms) {
    const std::string name = fmt::format("s{}", row_count_ + 1);
    add_row(terms + term(-1, name), "=", 0);
    return term(1, name);
  }

  void write_run(Index index) {
    const runtime::RunTable& run = table_->runs[index];
    rows_ += fmt::format("\\ run {} is {}\n", index, short_name(system_->runs[index].name));
    std::vector<std::string> rows(run.rows());
    for (const runtime::RunTable::Use& use : run.uses) {
      if (use.modes.size() > 1) {
        write_modes(use);
      }
      const bool is_repeat = use.modes.size() == 1 && run.slots[use.slot].uses.size() > 1;
      for (std::size_t mode = 0; mode < use.modes.size(); ++mode) {
        for (const auto& [row, column] : use.modes[mode].terms) {
          rows[row] += is_repeat ? named_sum(terms_of(use, mode, column)) : terms_of(use, mode, column);
        }
      }
    }
    const std::string time = fmt::format("t{}", index);
    // As a plain knapsack row, since solvers have cuts for those.
    add_row(rows.front(), "<=", plan_->goal.memory_caps[index] - run.base.front());
    memory_terms_.push_back(rows.front() + term(run.base.front(), "one"));
    for (Index row = 1; row < run.rows(); ++row) {
      const bool is_load = run.is_load(row);
      add_row(rows[row] + term(is_load ? -1 : 0, time), "<=", is_load ? -run.setup - run.base[row] : run.limits[row]);
    }

    add_row(term(1, time), "<=", plan_->goal.time_caps[index]);
  }

  void write_tie(const runtime::TieTable& tie) {
    std::vector<std::string> by_key(tie.key_count);
    for (std::size_t side = 0; side < 2; ++side) {
      for (std::size_t candidate = 0; candidate < tie.keys.at(side).size(); ++candidate) {
        by_key[tie.keys.at(side)[candidate]] += term(side == 0 ? 1 : -1, choice(tie.files.at(side), candidate));
      }
    }
    for (const std::string& terms : by_key) {
      add_row(terms, "=", 0);
    }
  }

  [[nodiscard]] std::string variable_of(runtime::MeasureId id) const {
    const Measure& measure = plan_->measures[id];
    switch (measure.kind) {
      case Measure::Kind::kRunTime: return fmt::format("t{}", measure.subject);
      case Measure::Kind::kRunMemory: return fmt::format("m{}", measure.subject);
      case Measure::Kind::kUseTime: return fmt::format("h{}", measure.subject);
      default: return fmt::format("v{}", id);
    }
  }

  [[nodiscard]] std::string terms_of(runtime::MeasureId id) const {
    const Measure& measure = plan_->measures[id];
    std::string terms;
    for (const auto& [part, weight] : measure.parts) {
      terms += term(weight, variable_of(part));
    }
    if (measure.kind == Measure::Kind::kRunMemory) {
      terms = memory_terms_[measure.subject];
    } else if (measure.kind == Measure::Kind::kUseTime) {
      const runtime::RunTable::Use& use = *table_->uses[measure.subject];
      for (std::size_t mode = 0; mode < use.modes.size(); ++mode) {
        terms += terms_of(use, mode, use.modes[mode].handling);
      }
    } else if (measure.is_of_file()) {
      const runtime::FileTable& file = table_->files[measure.subject];
      const runtime::Column& values =
          file.columns[std::ranges::find(file.leaves, id, &runtime::FileTable::Leaf::measure)->column];
      for (std::size_t candidate = 0; candidate < values.size(); ++candidate) {
        terms += term(values[candidate], choice(static_cast<Index>(measure.subject), candidate));
      }
    }
    return terms;
  }

  void write_goal() {
    rows_ += "\\ the objective and the requirements\n";
    for (const runtime::MeasureId id : plan_->goal.all_measures(plan_->measures)) {
      const Measure& measure = plan_->measures[id];
      if (measure.kind == Measure::Kind::kRunTime) {
        continue;
      }
      bounds_ += " " + variable_of(id) + " free\n";
      if (measure.kind != Measure::Kind::kMax) {
        add_row(terms_of(id) + term(-1, variable_of(id)), "=", -measure.constant);
        continue;
      }
      for (const Measure::Part& part : measure.parts) {
        add_row(term(1, variable_of(part.measure)) + term(-1, variable_of(id)), "<=", 0);
      }
    }
    for (const auto& [measure, limit] : plan_->goal.rows) {
      add_row(term(1, variable_of(measure)), "<=", limit);
    }
  }

  const runtime::Plan* plan_;
  const runtime::System* system_;
  const runtime::Table* table_;
  std::string rows_;
  std::vector<std::string> memory_terms_;  ///< by run
  std::string bounds_;
  std::string binaries_ = " one\n";
  std::size_t row_count_ = 0;
};

}  // namespace

std::string lp_of(const Program& program, const Model& model) {
  refuse_what_is_not_linear(program, model);
  const runtime::Plan plan(model.problem, 0);
  runtime::Candidates candidates = runtime::candidates_of(plan, runtime::Ranges::kNever);
  if (candidates.sampled_file) {
    const Entity& file = *model.files[*candidates.sampled_file];
    refuse(file.span, fmt::format("the millions of block sizes that '{}' may have", file.name),
           "narrow them with 'max_block', 'block_step' or 'choose'");
  }
  return Writer(plan, runtime::Table(plan, std::move(candidates.cells))).write();
}

}  // namespace sysd
