#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tools/exchange/jcl/jobs.h"

namespace sysd::jcl {

/// What DEFINE CLUSTER says.
struct Cluster {
  std::string name;
  Span span;
  bool is_indexed = true;
  double key = 64;
  double record = 4089;
  double max_record = 4089;
  std::optional<double> interval;
  double interval_free = 0;  ///< percent
  double area_free = 0;
  std::string space;  ///< as SPACE on a DD would put it, or in the unit REC
};

enum class Likelihood : std::uint8_t { kNo, kProbably, kYes };

/// What a step's program is known to do, from its name and its control statements.
struct Intent {
  /// Each end is the name of a DD, or else of a data set.
  struct Copy {
    std::string from;
    std::string to;  ///< empty if it is only printed
    bool from_is_data_set = false;
    bool to_is_data_set = false;
    Span span;
  };

  bool moves_nothing_else = false;
  bool sorts = false;
  Likelihood keeps_records = Likelihood::kYes;  ///< a copy has the format of its source
  bool keeps_count = false;                     ///< and all its records
  std::vector<Copy> copies;
  std::set<std::string> control_dds;
  std::vector<Cluster> clusters;
};

[[nodiscard]] Intent intent_of(const Step& step, Members& members, Notes& notes);

/// Of IDCAMS's commands.
[[nodiscard]] Intent intent_of_commands(const std::vector<DataLine>& lines, Notes& notes);

}  // namespace sysd::jcl
