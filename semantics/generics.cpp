#include "semantics/generics.h"

#include <utility>

namespace sysd {
namespace {

using Bindings = std::vector<std::optional<Dimension>>;

/// Solves `pattern` = `actual`, if just one variable of the pattern is unknown.
void solve(const Dimension& pattern, Dimension actual, Bindings& bindings) {
  std::optional<std::size_t> unknown;
  Dimension bases = pattern;
  for (std::size_t variable = 0; variable < bindings.size(); ++variable) {
    const Dimension::Power power = pattern.power_of(Dimension::kBases + variable);
    if (power.numerator == 0) {
      continue;
    }
    bases = bases / Dimension::variable(variable).raised(power).value_or(Dimension());
    if (const std::optional<Dimension>& known = bindings[variable]) {
      actual = actual / known->raised(power).value_or(Dimension());
    } else if (std::exchange(unknown, variable)) {
      return;
    }
  }
  if (unknown) {
    const Dimension::Power power = pattern.power_of(Dimension::kBases + *unknown);
    bindings[*unknown] = (actual / bases).raised({power.denominator, power.numerator});
  }
}

void match(const Type& pattern, const Type& actual, Bindings& bindings) {
  using enum Type::Kind;
  if (pattern.kind() != actual.kind()) {
    return;
  }
  if (pattern.is(kQuantity)) {
    solve(pattern.dimension(), actual.dimension(), bindings);
  } else if (pattern.is(kList)) {
    match(pattern.element(), actual.element(), bindings);
  } else if (pattern.is(kRecord)) {
    for (const Type::Field& field : pattern.fields()) {
      if (const std::optional<std::size_t> index = actual.field_index(field.name)) {
        match(field.type, actual.fields()[*index].type, bindings);
      }
    }
  }
}

}  // namespace

Bindings infer_dimensions(const Instance& general, std::span<const std::optional<Node>> arguments) {
  Bindings bindings(general.dimensions.size());
  // Each round settles at least one more variable, or none ever will.
  for (std::size_t round = 0; round < bindings.size(); ++round) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (const std::optional<Node>& argument = arguments[i]) {
        match(general.parameters[i].type, argument->type, bindings);
      }
    }
  }
  return bindings;
}

}  // namespace sysd
