#pragma once

#include <map>

#include "tools/exchange/jcl/stream.h"

namespace sysd::jcl {

/// Knows which names mean the same data set, as one job follows another.
class DataSetNames {
 public:
  explicit DataSetNames(std::vector<DataSet>& data_sets) : data_sets_(&data_sets) {}

  /// Forgets the temporary data sets, and makes each group's newest generation its (0).
  void start_job(std::string name);
  /// Adds it if it is new. A library stands for all its members.
  std::size_t named(std::string_view written, Span at);
  /// From now on the name stands for another data set, which is added.
  std::size_t renewed(std::size_t place, Span at);
  /// A temporary one that has no name.
  std::size_t unnamed(const std::string& step, const std::string& dd, Span at);

 private:
  std::size_t add(DataSet data_set);

  std::vector<DataSet>* data_sets_;
  std::string job_;
  std::map<std::pair<std::string, std::optional<int>>, std::size_t> permanent_;  ///< by name and absolute generation
  std::map<std::string, std::size_t> temporary_;
  std::map<std::size_t, std::size_t> latest_;  ///< for the first of a name that was renewed
  std::map<std::size_t, std::size_t> first_;
  std::map<std::string, int> newest_;  ///< when the job began
  std::map<std::string, int> added_;
};

}  // namespace sysd::jcl
