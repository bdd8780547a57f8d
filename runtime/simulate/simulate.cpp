#include "runtime/simulate/simulate.h"

#include <array>
#include <queue>

#include <fmt/core.h>

#include "runtime/model/sort.h"
#include "runtime/simulate/drive.h"

namespace sysd::runtime {
namespace {

constexpr std::uint64_t kBlocksPerReport = 1U << 20U;

/// The streams that go on side by side: all of a run's, or those of one pass of a sort.
using Phase = std::vector<Stream>;

Stream stream_of(const Evaluation& design, std::span<const Mechanism> mechanisms, std::size_t index) {
  const Use& use = design.system().uses[index];
  const File& file = design.system().files[use.file];
  const Layout& layout = design.layout(use.file);
  return {.name = (use.writes() ? "write " : "read ") + file.name,
          .use = use,
          .choice = design.design().uses[index],
          .layout = layout,
          .device = &design.device_of(use.file),
          .mechanism = &mechanisms[design.design().files[use.file].device],
          .process_time = use.cpu_per_block + (use.cpu_per_record * file.records / std::max(layout.blocks, 1.0))};
}

std::vector<Phase> phases_of(const Evaluation& design, std::span<const Mechanism> mechanisms, const Run& run) {
  std::vector<Phase> phases(run.sort ? static_cast<std::size_t>(run.sort->passes) : 1);
  for (const std::size_t use : run.uses) {
    (design.system().uses[use].writes() ? phases.back() : phases.front()).push_back(stream_of(design, mechanisms, use));
  }
  for (std::size_t pass = 1; pass < phases.size(); ++pass) {
    const Sort& sort = run.sort.value();
    const File work = work_file_of(design.system(), run);
    const Device& device = design.system().devices[sort.work];
    const Layout layout = Blocking(work, device).layout(sort.block);
    phases[pass - 1].push_back(
        {"write work files", {.verb = Verb::kWrite}, {}, layout, &device, &mechanisms[sort.work]});
    phases[pass].push_back({"read work files", {.verb = Verb::kRead}, {}, layout, &device, &mechanisms[sort.work]});
  }
  return phases;
}

/// A disk that takes turns with other files would miss a turn for each block, so its access method waits until all but
/// one of its buffers are free, and asks for them together.
std::size_t chain_of(const Stream& stream, const Phase& phase, std::size_t buffers) {
  const bool chains = stream.mechanism->kind == Mechanism::Kind::kDisk && stream.mechanism->streams &&
                      !stream.use.shared && phase.size() > 1 && buffers > 1;
  return chains ? buffers - 1 : 1;
}

/// The processor works through its files in proportion, and each channel serves requests in the order they were made.
/// So a request's end is known when it is made, and the only events to order are the processor's.
class Player {
 public:
  Player(const Phase& phase, Chance& chance, const SimulationOptions& options, double start, bool is_traced)
      : chance_(&chance), options_(&options), start_(start), is_traced_(is_traced && options.on_event) {
    for (const Stream& stream : phase) {
      const auto buffers = static_cast<std::size_t>(std::clamp(stream.layout.blocks, 1.0, stream.choice.buffers));
      files_.push_back({&stream, Drive(stream, channels_[stream.choice.channel], chance), std::vector<double>(buffers),
                        chain_of(stream, phase, buffers)});
    }
  }

  /// How long it took, with `cpu` spread over all its blocks. Nothing if it was abandoned.
  std::optional<double> play(double cpu) {
    using Turn = std::pair<double, std::size_t>;
    std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
    double blocks = 0;
    for (std::size_t index = 0; index < files_.size(); ++index) {
      if (const double own = files_[index].stream->layout.blocks; own > 0) {
        turns.emplace(0.5 / own, index);
        blocks += own;
      }
    }
    fill_buffers();
    compute(blocks == 0 ? cpu : 0);
    for (std::uint64_t played = 1; !turns.empty(); ++played) {
      const std::size_t index = turns.top().second;
      turns.pop();
      File& file = files_[index];
      take_turn(file, cpu / blocks);
      if (file.processed < file.stream->layout.blocks) {
        turns.emplace((file.processed + 0.5) / file.stream->layout.blocks, index);
      }
      if (played % kBlocksPerReport == 0 && options_->on_progress && !options_->on_progress(kBlocksPerReport)) {
        return std::nullopt;
      }
    }
    return std::max(now_, last_transfer_);
  }

  void add_to(SimulatedRun& totals) const {
    totals.busy["processor"] += computing_;
    for (const auto& [number, channel] : channels_) {
      totals.busy[fmt::format("channel {}", number)] += channel.busy;
    }
    for (const File& file : files_) {
      totals.busy[file.stream->name] += file.drive.busy();
      totals.lost_revolutions += file.drive.lost_revolutions();
    }
  }

 private:
  struct File {
    const Stream* stream;
    Drive drive;
    std::vector<double> ready;  ///< when each buffer is full, or for a write empty
    std::size_t chain = 1;      ///< the blocks of one request
    std::size_t next = 0;
    std::size_t next_to_move = 0;
    std::size_t waiting = 0;  ///< buffers that no request has yet
    double processed = 0;

    [[nodiscard]] std::size_t after(std::size_t buffer) const { return buffer + 1 == ready.size() ? 0 : buffer + 1; }
  };

  double transfer(File& file) {
    const auto [start, end] = file.drive.serve(now_);
    if (is_traced_) {
      options_->on_event(file.stream->name, start_ + start, start_ + end);
    }
    last_transfer_ = std::max(last_transfer_, end);
    return end;
  }

  void compute(double mean) {
    const double time = chance_->about(mean, options_->distribution);
    if (is_traced_ && time > 0) {
      options_->on_event("processor", start_ + now_, start_ + now_ + time);
    }
    now_ += time;
    computing_ += time;
  }

  /// Asks for the transfer of each buffer that waits.
  void request(File& file) {
    for (; file.waiting > 0; --file.waiting) {
      file.ready[file.next_to_move] = transfer(file);
      file.next_to_move = file.after(file.next_to_move);
    }
  }

  /// A chain of each input in turn. An input with one buffer is read only when the processor needs it.
  void fill_buffers() {
    for (std::size_t round = 0, filled = 1; filled > 0; ++round) {
      filled = 0;
      for (File& file : files_) {
        const std::size_t buffers = file.ready.size();
        if (!file.stream->use.writes() && buffers > std::max<std::size_t>(round * file.chain, 1)) {
          file.waiting = std::min(file.chain, buffers - (round * file.chain));
          request(file);
          ++filled;
        }
      }
    }
  }

  void take_turn(File& file, double cpu) {
    const Stream& stream = *file.stream;
    const bool writes = stream.use.writes();
    const bool is_single = file.ready.size() == 1;
    now_ = std::max(now_, is_single && !writes ? transfer(file) : file.ready[file.next]);
    file.next = file.after(file.next);
    compute(cpu + stream.process_time);
    ++file.processed;
    // An input's buffer is filled again with the block that lies a whole ring ahead.
    const double block = file.processed + (writes ? 0 : static_cast<double>(file.ready.size()));
    if ((is_single && !writes) || block > stream.layout.blocks) {
      return;
    }
    if (++file.waiting == file.chain || block == stream.layout.blocks) {
      request(file);
    }
    now_ = is_single ? file.ready.front() : now_;
  }

  Chance* chance_;
  const SimulationOptions* options_;
  double start_;
  bool is_traced_;
  std::map<double, Channel> channels_;
  std::vector<File> files_;
  double now_ = 0;
  double last_transfer_ = 0;
  double computing_ = 0;
};

/// Student's t for 95 %: from the table up to five degrees of freedom, and by Fisher's series beyond.
double student_t(int freedom) {
  constexpr std::array kTable{12.706, 4.303, 3.182, 2.776, 2.571};
  const auto degrees = static_cast<double>(freedom);
  return freedom <= 5 ? kTable.at(static_cast<std::size_t>(freedom - 1))
                      : 1.96 + (2.372 / degrees) + (3.2 / (degrees * degrees));
}

}  // namespace

double blocks_moved(const Evaluation& design, std::size_t run) {
  const Run& facts = design.system().runs[run];
  double blocks = facts.sort ? 2 * (facts.sort->passes - 1) * facts.sort->blocks : 0;
  for (const std::size_t use : facts.uses) {
    blocks += design.layout(design.system().uses[use].file).blocks;
  }
  return blocks;
}

std::optional<SimulatedRun> simulate(const Evaluation& design, std::span<const Mechanism> mechanisms, std::size_t run,
                                     const SimulationOptions& options) {
  const Run& facts = design.system().runs[run];
  const std::vector<Phase> phases = phases_of(design, mechanisms, facts);
  Chance chance((options.seed * 1'000'003) + run);
  SimulatedRun result;
  double squares = 0;
  for (int repeat = 1; repeat <= options.repeats; ++repeat) {
    double time = facts.setup;
    for (const Phase& phase : phases) {
      Player player(phase, chance, options, time, repeat == 1);
      const std::optional<double> taken = player.play(facts.cpu / static_cast<double>(phases.size()));
      if (!taken) {
        return std::nullopt;
      }
      time += *taken;
      player.add_to(result);
    }
    const double surprise = time - result.time;
    result.time += surprise / repeat;
    squares += surprise * (time - result.time);
  }
  if (options.repeats > 1) {
    result.margin = student_t(options.repeats - 1) * std::sqrt(squares / (options.repeats - 1) / options.repeats);
  }
  result.lost_revolutions /= options.repeats;
  for (auto& [resource, busy] : result.busy) {
    busy = result.time > 0 ? busy / options.repeats / result.time : 0;
  }
  return result;
}

}  // namespace sysd::runtime
