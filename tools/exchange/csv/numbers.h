#pragma once

#include <optional>
#include <string>

#include "tools/exchange/csv/cells.h"
#include "tools/exchange/csv/headings.h"

namespace sysd::csv {

/// What a cell is worth under each decimal mark, where it can be read so.
struct Readings {
  std::optional<double> with_point;
  std::optional<double> with_comma;
  bool is_bare = false;  ///< it has nothing but digits
};

/// What some cells show of how their numbers are written.
struct Habits {
  bool decimal_point = false;
  bool decimal_comma = false;
  bool bare_digits = false;

  void learn(const Readings& readings);
};

[[nodiscard]] bool looks_like_unit(const std::string& word);
/// Throws Failure, naming the cell, unless `unit` suits the field. Gives the bytes or records that it stands for.
double scale_of(const std::string& unit, Field field, const Cell& cell);
/// At least one. Throws Failure, naming the cell.
[[nodiscard]] Readings readings_of(const Cell& cell, const Heading& heading);
/// Decides by the cell's column, then by the whole table, then by the separator. Throws Failure if none of them can.
[[nodiscard]] double number_in(const Cell& cell, const Heading& heading, const Habits& column, const Habits& table,
                               char separator);

}  // namespace sysd::csv
