#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/model/rounding.h"

/// The storage engine. Sizes are in bytes and times in seconds, and counts are whole doubles.
namespace sysd::runtime {

/// What one use asks of a device.
struct Pass {
  double block = 0;
  double blocks = 0;
  double data = 0;
  double buffers = 1;
  bool writing = false;
  bool shared = false;
  bool verify = false;
};

/// How a device behaves. The runtime knows nothing of tapes or disks but this.
class Curves {
 public:
  Curves() = default;
  Curves(const Curves&) = delete;
  Curves& operator=(const Curves&) = delete;
  virtual ~Curves() = default;

  [[nodiscard]] virtual double handling(const Pass& pass) const = 0;
  [[nodiscard]] virtual double space(double block, double blocks) const = 0;
  /// Zero if the device cannot take such a block.
  [[nodiscard]] virtual double blocks_per_volume(double block) const = 0;
  /// Asked only of a device that has a Rotation.
  [[nodiscard]] virtual double blocks_per_track(double /*block*/) const { return 0; }
};

/// What it takes to follow a reader round a disk that streams.
struct Rotation {
  double revolution = 0;
  double tracks_per_cylinder = 1;
  double step_time = 0;
  /// With no rate, each block takes an equal share of a revolution.
  std::optional<double> rate;
  double gap = 0;
};

struct Device {
  std::string name;
  std::shared_ptr<const Curves> curves;
  /// A promise that handling, space and volumes never fall as the block, the blocks or the data grow.
  /// It lets the optimiser rule out most block sizes unseen.
  bool is_monotone = false;
  double min_block = 1;
  double max_block = kUnlimited;
  double block_step = 1;
  double max_blocks = kUnlimited;  ///< in one file
  double command_time = 0;
  double mount = 0;
  std::vector<double> buffers{1};
  double units = kUnlimited;
  bool exclusive = false;        ///< each use in a run takes a unit
  double capacity = kUnlimited;  ///< of a unit, which all files share
  double price = 0;
  double request_price = 0;
  std::optional<Rotation> rotation;
};

enum class Format : std::uint8_t { kFixed, kVariable, kSpanned };

struct File {
  std::string name;
  std::vector<std::size_t> devices;  ///< to choose from
  double records = 0;
  double record = 1;
  double max_record = 0;  ///< if more than `record`
  Format format = Format::kFixed;
  double block_header = 0;
  double record_header = 0;
  std::vector<double> blocks;  ///< to choose from; any size, if empty
  std::optional<double> current;
  double max_block = kUnlimited;
  double fill = 1;
  std::vector<std::size_t> uses;  ///< kept by System::add_use
};

enum class Verb : std::uint8_t { kRead, kWrite };

struct Use {
  Verb verb = Verb::kRead;
  std::size_t run = 0;
  std::size_t file = 0;
  std::vector<double> buffers;  ///< to choose from; the device's, if empty
  std::vector<double> channels{1};
  double cpu_per_record = 0;
  double cpu_per_block = 0;
  bool shared = false;
  bool verify = false;

  [[nodiscard]] bool writes() const { return verb != Verb::kRead; }
};

/// How a merge sort goes about its work.
struct Sort {
  std::size_t work = 0;  ///< the device
  double block = 0;
  double blocks = 0;
  double initial_runs = 0;
  double merge_order = 0;
  double passes = 1;
  double memory = 0;
  double work_time = 0;
  double work_space = 0;
};

struct Run {
  std::string name;
  double memory = kUnlimited;
  double times = 1;
  double setup = 0;
  double cpu = 0;
  double spare_drives = 0;
  std::vector<std::size_t> uses;  ///< kept by System::add_use
  /// From `best_sort`. A sort's uses have one buffer each, within the sort's own memory.
  std::optional<Sort> sort;

  /// What it takes besides its uses.
  [[nodiscard]] double own_time() const { return cpu + (sort ? sort->work_time : 0); }
  [[nodiscard]] double own_memory() const { return sort ? sort->memory : 0; }
};

/// The facts and limits, with whatever is left open.
struct System {
  std::vector<Device> devices;
  std::vector<File> files;
  std::vector<Run> runs;
  std::vector<Use> uses;
  double initiators = kUnlimited;

  void add_use(Use use) {
    runs[use.run].uses.push_back(uses.size());
    files[use.file].uses.push_back(uses.size());
    uses.push_back(std::move(use));
  }
  [[nodiscard]] const std::vector<double>& buffer_options(const Use& use, std::size_t device) const {
    return use.buffers.empty() ? devices[device].buffers : use.buffers;
  }
};

struct FileChoice {
  std::size_t device = 0;
  double block = 0;

  friend bool operator==(const FileChoice&, const FileChoice&) = default;
};

struct UseChoice {
  double buffers = 1;
  double channel = 1;
  bool has_spare_drive = false;

  friend bool operator==(const UseChoice&, const UseChoice&) = default;
};

/// One way to settle everything that a system leaves open.
struct Design {
  std::vector<FileChoice> files;
  std::vector<UseChoice> uses;
};

}  // namespace sysd::runtime
