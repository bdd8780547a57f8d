#pragma once

#include <functional>
#include <string>

#include "runtime/model/problem.h"
#include "tests/runtime/support/brute_force.h"
#include "tests/runtime/support/dice.h"

/// Requirements and objectives, each put twice: into a problem, and as a function of brute force's facts.
namespace sysd::runtime::testing {

constexpr std::size_t kKindsOfFigure = 14;
constexpr std::size_t kKindsOfRequirement = kKindsOfFigure + 7;
constexpr std::size_t kKindsOfObjective = kKindsOfFigure + 2;

using Figure = std::function<double(const Facts&)>;
using Test = std::function<bool(const Facts&)>;

/// `sample` is a design that fits, from which limits are taken so that they bite.
Test add_requirement(Problem& problem, std::size_t kind, const Facts& sample, Dice& dice);
Figure set_objective(Problem& problem, std::size_t kind, Dice& dice);

}  // namespace sysd::runtime::testing
