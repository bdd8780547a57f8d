#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace sysd::runtime {

/// Tracks are counted from the start of their module, and blocks from the start of their track.
struct Place {
  std::uint32_t module = 0;
  std::uint32_t track = 0;
  std::uint32_t block = 0;

  friend auto operator<=>(const Place&, const Place&) = default;
};

/// What a structure asks to have moved.
struct Access {
  /// kDistantIndex is kept apart from the data, where it needs no seek.
  enum class Part : std::uint8_t { kDistantIndex, kIndex, kData, kOverflow };

  Part part = Part::kData;
  Place place;
  bool is_whole_track = false;

  friend auto operator<=>(const Access&, const Access&) = default;
};

/// Where a file's structure sends its reads and writes. The records themselves stay in the structure.
class Medium {
 public:
  Medium() = default;
  Medium(const Medium&) = delete;
  Medium& operator=(const Medium&) = delete;
  virtual ~Medium() = default;

  virtual void read(const Access& access) = 0;
  virtual void write(const Access& access) = 0;
};

/// Modules with an arm each, which start at cylinder 0. It counts every seek and transfer.
class Disk final : public Medium {
 public:
  struct Counts {
    std::uint64_t seeks = 0;
    std::uint64_t reads = 0;
    std::uint64_t writes = 0;

    [[nodiscard]] std::uint64_t transfers() const { return reads + writes; }
  };
  struct Transfer {
    Access access;
    bool writes = false;
    std::uint32_t from = 0;  ///< the cylinders between which the arm moved first
    std::uint32_t to = 0;
  };

  explicit Disk(std::uint32_t tracks_per_cylinder, std::function<void(const Transfer&)> on_transfer = {})
      : tracks_per_cylinder_(tracks_per_cylinder), on_transfer_(std::move(on_transfer)) {}

  void read(const Access& access) override { transfer(access, false); }
  void write(const Access& access) override { transfer(access, true); }

  [[nodiscard]] const Counts& counts() const { return counts_; }

 private:
  void transfer(const Access& access, bool writes);

  std::uint32_t tracks_per_cylinder_;
  std::function<void(const Transfer&)> on_transfer_;
  std::vector<std::uint32_t> arms_;
  Counts counts_;
};

}  // namespace sysd::runtime
