#pragma once

#include "runtime/model/system.h"
#include "tests/runtime/support/dice.h"

namespace sysd::runtime::testing {

/// Small enough for brute force, with every kind of choice somewhere among the seeds. Each file has a legal block.
[[nodiscard]] System small_system(Dice& dice);

/// A chain of tape runs that pass files on, with two channels.
[[nodiscard]] System batch_system(Dice& dice, std::size_t runs);

}  // namespace sysd::runtime::testing
