#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "runtime/optimise/run_rows.h"

namespace sysd::runtime {

/// Calculates the columns of one file, each once however many uses need it.
class FileColumns {
 public:
  /// Drops the cells that the device or the file's own conditions rule out. `probe` is scratch.
  FileColumns(const Plan& plan, std::size_t file, FileTable& table, std::optional<Evaluation>& probe);

  [[nodiscard]] std::vector<Mode> modes_of(const Use& use, const RunRows& rows);

 private:
  enum class Figure : std::uint8_t { kMemory, kHandling, kProcessor, kReader, kOne, kIsOnDevice };
  /// A figure, and all that it depends on besides the candidate.
  using Key = std::tuple<Figure, double, unsigned, double, double>;

  [[nodiscard]] bool is_allowed(const Cell& cell, const Layout& layout);
  [[nodiscard]] double leaf_value(const Measure& leaf, const Cell& cell, const Layout& layout);
  const Evaluation& probe_at(const Cell& cell);
  Index add_leaf(const Measure& leaf);
  template <typename Calculate>
  Index column(const Key& key, const Calculate& calculate);
  void add_terms(const Use& use, const RunRows& rows, Mode& mode);
  void add_counts(const RunRows& rows, Mode& mode);
  [[nodiscard]] UseChoice choice_at(const Use& use, const Mode& mode, std::size_t candidate) const;

  const Plan* plan_;
  const System* system_;
  std::size_t file_;
  FileTable* table_;
  std::optional<Evaluation>* probe_;
  std::vector<Layout> layouts_;
  std::map<Key, Index> columns_;
};

}  // namespace sysd::runtime
