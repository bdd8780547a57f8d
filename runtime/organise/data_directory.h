#pragma once

#include <string_view>

#include "runtime/organise/indexed_file.h"
#include "runtime/organise/signature.h"

namespace sysd::runtime {

/// The 1301's index of indexed files. Its tracks form a chain, which every search reads from the start.
class DataDirectory {
 public:
  struct Entry {
    std::string name;
    IndexedFile* file = nullptr;  ///< stands for the address of its prime index, so the file must outlive the entry
    std::size_t key_length = 0;
    std::size_t record_length = 0;
    Signature last_change;
  };

  /// The chain begins on the first track, and takes the others as it needs them. Throws std::invalid_argument.
  DataDirectory(std::vector<Place> tracks, std::size_t entries_per_track);

  [[nodiscard]] std::optional<Entry> find(std::string_view name, Medium& medium) const;
  /// These three are false, and change nothing, if the name is absent or, for `insert`, present.
  bool update(const Entry& entry, Medium& medium);
  bool erase(std::string_view name, Medium& medium);
  /// Takes the first room in the chain. Throws FileFull.
  bool insert(const Entry& entry, Medium& medium);

 private:
  struct Position {
    std::size_t track = 0;
    std::size_t entry = 0;
  };

  [[nodiscard]] std::optional<Position> search(std::string_view name, Medium& medium) const;
  [[nodiscard]] Access track_at(std::size_t link) const { return {Access::Part::kIndex, tracks_[link], true}; }

  std::vector<Place> tracks_;
  std::size_t entries_per_track_;
  std::vector<std::vector<Entry>> chain_;
};

}  // namespace sysd::runtime
