#include "runtime/model/sort.h"

#include <tuple>

#include "runtime/model/use_cost.h"

namespace sysd::runtime {
namespace {

/// Past this many, a device that is not monotone is tried only at the sizes that save a block.
constexpr double kMostSizes = 1e6;

std::optional<Sort> sort_of(const File& file, const System& system, double memory, std::size_t work, double block) {
  const Device& device = system.devices[work];
  const Layout layout = Blocking(file, device).layout(block);
  const double buffers = memory < kUnlimited ? floor_of(memory, block) : std::max(1.0, layout.blocks);
  if (layout.volumes == 0 || buffers < std::clamp(layout.blocks, 1.0, 3.0)) {
    return std::nullopt;
  }
  Sort sort{.work = work,
            .block = block,
            .blocks = layout.blocks,
            .initial_runs = ceil_of(layout.blocks, buffers),
            .merge_order = buffers - 1,
            .memory = buffers * block};
  double runs = sort.initial_runs;
  while (runs > 1) {
    runs = ceil_of(runs, sort.merge_order);
    ++sort.passes;
  }
  if (sort.passes > 1) {
    const auto pass_time = [&](Verb verb) { return handling_time({.verb = verb}, file, device, layout, {}); };
    sort.work_time = (sort.passes - 1) * (pass_time(Verb::kWrite) + pass_time(Verb::kRead));
    // A merge between work files needs room for both.
    sort.work_space = std::min(sort.passes - 1, 2.0) * device.curves->space(block, layout.blocks);
  }
  return sort;
}

}  // namespace

File work_file_of(const System& system, const Run& run) {
  File all;
  double bytes = 0;
  for (const std::size_t index : run.uses) {
    if (system.uses[index].verb != Verb::kRead) {
      continue;
    }
    const File& input = system.files[system.uses[index].file];
    if (all.devices.empty()) {
      all = {.devices = input.devices,
             .record = input.record,
             .format = input.format,
             .block_header = input.block_header,
             .record_header = input.record_header,
             .is_in_pieces = true};
    }
    all.records += input.records;
    bytes += input.records * input.record;
    all.max_record = std::max({all.max_record, input.max_record, input.record});
    if (input.record != all.record && all.records > 0) {
      all.record = bytes / all.records;
      all.format = all.format == Format::kFixed ? Format::kVariable : all.format;
    }
  }
  return all;
}

std::optional<Sort> sort_with(const System& system, const Run& run, std::size_t work, double block) {
  const File file = work_file_of(system, run);
  return Blocking(file, system.devices[work]).fault(block) ? std::nullopt
                                                           : sort_of(file, system, run.memory, work, block);
}

std::optional<Sort> best_sort(const System& system, const Run& run, std::size_t work) {
  const File file = work_file_of(system, run);
  const Blocking blocking(file, system.devices[work]);
  const double smallest = blocking.smallest();
  if (blocking.fault(smallest)) {
    return std::nullopt;
  }
  const double largest = std::min({blocking.ceiling(), blocking.whole_file(), run.memory});
  const double stride = blocking.after(smallest) - smallest;
  const bool tries_all = !system.devices[work].is_monotone && largest / stride <= kMostSizes;
  const auto rank = [](const Sort& sort) { return std::tuple(sort.work_time, sort.passes, sort.memory); };

  std::optional<Sort> best;
  double block = smallest;
  // One pass needs no work file at all, and nothing beats that.
  while (block <= largest && (!best || best->passes > 1)) {
    const std::optional<Sort> sort = sort_of(file, system, run.memory, work, block);
    best = sort && (!best || rank(*sort) < rank(*best)) ? sort : best;
    block = tries_all ? blocking.after(block) : blocking.with_fewer_blocks(block);
  }
  if (best) {
    return best;
  }
  const double merging = smallest * std::clamp(blocking.blocks(smallest), 1.0, 3.0);
  const double whole = blocking.whole_file();
  return whole < merging && !blocking.fault(whole) ? sort_of(file, system, whole, work, whole)
                                                   : sort_of(file, system, merging, work, smallest);
}

}  // namespace sysd::runtime
