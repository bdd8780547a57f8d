#pragma once

#include <functional>
#include <vector>

#include "runtime/model/system.h"

/// The timing model written a second time, as plainly as possible, and every design of a small system.
namespace sysd::runtime::testing {

struct Facts {
  Design design;
  std::vector<double> blocks;
  std::vector<double> spaces;
  std::vector<double> volumes;
  std::vector<double> use_times;
  std::vector<double> run_times;
  std::vector<double> run_memories;
  double time = 0;
  double window = 0;  ///< with no limit on initiators
  double memory = 0;
  double space = 0;
  double cost = 0;
  bool fits = true;  ///< memory, spare drives and units
};

/// For whole sizes and a fill of 1 or 1/2.
[[nodiscard]] Facts facts_of(const System& system, const Design& design);
[[nodiscard]] double count_designs(const System& system);
/// Those that fit.
void for_each_design(const System& system, const std::function<void(const Facts&)>& visit);

}  // namespace sysd::runtime::testing
