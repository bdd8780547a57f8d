#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/optimise/plan.h"

namespace sysd::runtime {

/// A device, and a block size or a range of them. A range stands for the best case of all the candidates in it.
struct Cell {
  std::uint32_t device = 0;
  double low = 0;
  double high = 0;

  [[nodiscard]] bool is_range() const { return low != high; }
};

/// For each file, by device and then by size.
using Cells = std::vector<std::vector<Cell>>;

struct Candidates {
  Cells cells;
  std::optional<std::size_t> sampled_file;
};

enum class Ranges : std::uint8_t { kWhereMany, kNever };

/// Every block size that might be part of the best design, unless a file has to be sampled.
[[nodiscard]] Candidates candidates_of(const Plan& plan, Ranges ranges = Ranges::kWhereMany);

/// A range as up to `parts` narrower cells.
void split(const Blocking& blocking, const Cell& cell, std::size_t parts, std::vector<Cell>& cells);

}  // namespace sysd::runtime
