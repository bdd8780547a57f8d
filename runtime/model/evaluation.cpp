#include "runtime/model/evaluation.h"

#include <algorithm>
#include <map>

#include "runtime/model/use_cost.h"

namespace sysd::runtime {
namespace {

template <typename Value, typename Calculate>
const Value& cached(std::optional<Value>& cache, const Calculate& calculate) {
  if (!cache) {
    cache = calculate();
  }
  return *cache;
}

FileChoice first_choice(const System& system, const File& file) {
  for (const std::size_t device : file.devices) {
    if (const std::optional<double> block = Blocking(file, system.devices[device]).smallest_legal()) {
      return {device, *block};
    }
  }
  return {file.devices.front(), Blocking(file, system.devices[file.devices.front()]).smallest()};
}

}  // namespace

Evaluation::Evaluation(const System& system, Design design)
    : system_(&system),
      design_(std::move(design)),
      layouts_(system.files.size()),
      spaces_(system.files.size()),
      uses_(system.uses.size()),
      runs_(system.runs.size()) {}

void Evaluation::choose(std::size_t file, const FileChoice& choice) {
  if (design_.files[file] == choice) {
    return;
  }
  design_.files[file] = choice;
  layouts_[file].reset();
  spaces_[file].reset();
  totals_.reset();
  for (const std::size_t use : system_->files[file].uses) {
    forget_use(use);
  }
}

void Evaluation::choose(std::size_t use, const UseChoice& choice) {
  if (design_.uses[use] != choice) {
    design_.uses[use] = choice;
    forget_use(use);
  }
}

void Evaluation::forget_use(std::size_t use) {
  uses_[use].reset();
  runs_[system_->uses[use].run].reset();
  totals_.reset();
  schedule_.reset();
}

const Layout& Evaluation::layout(std::size_t file) const {
  return cached(layouts_[file],
                [&] { return Blocking(system_->files[file], device_of(file)).layout(design_.files[file].block); });
}

double Evaluation::space(std::size_t file) const {
  return cached(spaces_[file],
                [&] { return device_of(file).curves->space(layout(file).block, layout(file).allocated); });
}

const UseResult& Evaluation::use(std::size_t use) const {
  return cached(uses_[use], [&] {
    const Use& facts = system_->uses[use];
    const UseChoice& choice = design_.uses[use];
    const Layout& laid_out = layout(facts.file);
    const File& file = system_->files[facts.file];
    const Device& device = device_of(facts.file);
    const bool is_paced = has_reader(*system_, facts, device);
    return UseResult{.time = handling_time(facts, file, device, laid_out, choice),
                     .mounts = mount_time(device, laid_out, choice),
                     .processing = processing_time(facts, file, device, laid_out),
                     .reader = is_paced ? reader_time(reading_of(facts, file, device, laid_out), choice.buffers) : 0,
                     .memory = buffer_memory(system_->runs[facts.run], laid_out, choice)};
  });
}

const RunResult& Evaluation::run(std::size_t run) const {
  return cached(runs_[run], [&] {
    const Run& facts = system_->runs[run];
    RunResult result{.memory = facts.own_memory(), .processor = facts.own_time()};
    std::map<double, double> channels;
    for (const std::size_t index : facts.uses) {
      const UseResult& cost = use(index);
      const UseChoice& choice = design_.uses[index];
      result.memory += cost.memory;
      result.processor += cost.processing + (holds_processor(system_->uses[index], choice) ? cost.time : 0);
      channels[choice.channel] += cost.time;
      result.longest_reader = std::max(result.longest_reader, cost.reader);
    }
    for (const auto& [channel, time] : channels) {
      if (time > result.channel_time) {
        result.busiest_channel = channel;
        result.channel_time = time;
      }
    }
    result.time = facts.setup + std::max({result.processor, result.channel_time, result.longest_reader});
    return result;
  });
}

double Evaluation::time() const {
  double total = 0;
  for (std::size_t index = 0; index < runs_.size(); ++index) {
    total += system_->runs[index].times * run(index).time;
  }
  return total;
}

const Totals& Evaluation::totals() const {
  return cached(totals_, [&] {
    Totals totals{.time = time()};
    for (std::size_t index = 0; index < runs_.size(); ++index) {
      totals.memory = std::max(totals.memory, run(index).memory);
    }
    for (std::size_t file = 0; file < layouts_.size(); ++file) {
      totals.space += space(file);
      totals.cost += cost_of(*system_, system_->files[file], device_of(file), space(file), layout(file));
    }
    return totals;
  });
}

const Schedule& Evaluation::schedule() const {
  return cached(schedule_, [&] {
    std::vector<double> times(runs_.size());
    for (std::size_t index = 0; index < times.size(); ++index) {
      times[index] = run(index).time;
    }
    return schedule_of(cached(dependencies_, [&] { return dependencies_of(*system_); }), times, system_->initiators);
  });
}

double cost_of(const System& system, const File& file, const Device& device, double space, const Layout& layout) {
  double requests = 0;
  for (std::size_t place = 0; place < file.uses.size() && device.request_price > 0; ++place) {
    const Use& use = system.uses[file.uses[place]];
    const double buffers = std::ranges::min(use.buffers.empty() ? device.buffers : use.buffers);
    requests += system.runs[use.run].times * requests_of(use, file, device, layout, buffers);
  }
  return (space * device.price) + (requests * device.request_price);
}

Design first_design(const System& system) {
  Design design;
  for (const File& file : system.files) {
    design.files.push_back(first_choice(system, file));
  }
  for (const Use& use : system.uses) {
    design.uses.push_back({system.buffer_options(use, design.files[use.file].device).front(), use.channels.front()});
  }
  return design;
}

}  // namespace sysd::runtime
