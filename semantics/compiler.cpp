#include "semantics/compiler.h"

#include "frontend/parse.h"
#include "semantics/checker.h"

namespace sysd {

Compiler::Compiler(Sources& sources, Diagnostics& diagnostics, SourceId design, const std::filesystem::path& path)
    : sources_(&sources),
      diagnostics_(&diagnostics),
      checker_(std::make_unique<Checker>(sources, diagnostics, program_)),
      main_(&checker_->load(design, path)) {}

Compiler::~Compiler() = default;

void Compiler::check() {
  checker_->check_design();
}

void Compiler::check_library() {
  checker_->check_everything();
}

void Compiler::set(SourceId setting) {
  const std::optional<syntax::Binding> binding = parse_setting(*sources_, setting, *diagnostics_);
  if (!binding) {
    return;
  }
  checker_->attempt([&] {
    Definition& param = checker_->find_param(*main_, binding->name);
    const Type type = checker_->type_of(param.general, binding->name.span);
    program_.globals[param.global.value()].formula = checker_->check_query(*binding->value, *main_, &type);
  });
  checker_->finish();
}

std::optional<FunctionId> Compiler::query(SourceId expression) {
  std::optional<FunctionId> function;
  if (const syntax::Child tree = parse_expression(*sources_, expression, *diagnostics_)) {
    checker_->attempt([&] { function = checker_->check_query(*tree, *main_); });
    checker_->finish();
  }
  return function;
}

const syntax::Module& Compiler::tree() const {
  return main_->tree;
}

}  // namespace sysd
