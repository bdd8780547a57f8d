#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace sysd::csv {

enum class Field : std::uint8_t { kName, kRecords, kRecord, kMeanRecord, kBlock, kDevice, kFormat };

struct Heading {
  Field field = Field::kName;
  std::string unit;       ///< as it is written; it may be no unit at all
  bool is_whole = false;  ///< the column cannot hold a fraction
};

/// Nothing for a column that means nothing here.
[[nodiscard]] std::optional<Heading> read_heading(const std::string& text);

}  // namespace sysd::csv
