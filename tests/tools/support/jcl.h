#pragma once

#include <map>
#include <string>
#include <vector>

namespace sysd::test {

/// The solved design that some members give.
struct Imported {
  struct File {
    std::string device;
    double current = 0;
    double block = 0;
    double factor = 0;
    double blocks = 0;
    double tracks = 0;
    bool is_fixed = false;
    bool is_keyed = false;
  };
  struct Run {
    std::string label;
    std::string uses;  ///< such as "read A.B, write C"
    bool sorts = false;
  };

  std::string design;
  std::string warnings;
  std::map<std::string, File> files;  ///< by label
  std::vector<Run> runs;

  [[nodiscard]] std::string exported() const;
};

/// By file name; `catalog.csv` is the catalogue, and what is under `lib/` the PROC library. The design must run.
[[nodiscard]] Imported import_members(const std::map<std::string, std::string>& members,
                                      std::vector<std::string> options = {});
/// The statements of one job, after its JOB statement.
[[nodiscard]] Imported import_job(const std::string& statements);

}  // namespace sysd::test
