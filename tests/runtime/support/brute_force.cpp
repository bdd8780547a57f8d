#include "tests/runtime/support/brute_force.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace sysd::runtime::testing {
namespace {

/// The factor as a fraction, so that the count of blocks is exact.
std::pair<double, double> factor_of(const File& file, double block) {
  const double stored = file.record + file.record_header;
  const double room = (block - file.block_header) * file.fill;
  if (file.format == Format::kSpanned) {
    return {room, stored};
  }
  if (file.format == Format::kVariable && file.max_record > file.record) {
    const bool holds_longest = block >= file.block_header + file.max_record + file.record_header;
    return {holds_longest ? std::max(stored, room - (file.record / 2)) : 0, stored};
  }
  return {std::floor(room / stored), 1};
}

double blocks_of(const File& file, double block) {
  const auto [above, below] = factor_of(file, block);
  return std::ceil(file.records * below / above);
}

std::vector<FileChoice> choices_of(const System& system, const File& file) {
  std::vector<FileChoice> choices;
  for (const std::size_t index : file.devices) {
    const Device& device = system.devices[index];
    const auto largest = static_cast<int>(std::min(device.max_block, file.max_block));
    double last_factor = 0;
    for (int size = 1; size <= largest; ++size) {
      const auto block = static_cast<double>(size);
      const double factor = factor_of(file, block).first;
      if (block < device.min_block || std::fmod(block, device.block_step) != 0 || factor <= 0 ||
          device.curves->blocks_per_volume(block) < 1) {
        continue;
      }
      const bool is_whole_factor = factor_of(file, block).second == 1;
      if (file.blocks.empty() ? factor > last_factor || !is_whole_factor : std::ranges::count(file.blocks, block) > 0) {
        choices.push_back({index, block});
      }
      last_factor = factor;
      if (file.blocks.empty() && blocks_of(file, block) <= 1) {
        break;
      }
    }
  }
  return choices;
}

std::vector<UseChoice> choices_of(const System& system, const Use& use, std::size_t device) {
  std::vector<UseChoice> choices;
  for (const double buffers : use.buffers.empty() ? system.devices[device].buffers : use.buffers) {
    for (const double channel : use.channels) {
      choices.push_back({buffers, channel, false});
      if (system.runs[use.run].spare_drives > 0) {
        choices.push_back({buffers, channel, true});
      }
    }
  }
  return choices;
}

void add_run(const System& system, const Run& run, Facts& facts) {
  double processor = run.cpu;
  double memory = 0;
  double spares = 0;
  std::map<double, double> channels;
  std::vector<double> drives(system.devices.size());
  for (const std::size_t index : run.uses) {
    const Use& use = system.uses[index];
    const File& file = system.files[use.file];
    const auto [device_index, block] = facts.design.files[use.file];
    const Device& device = system.devices[device_index];
    const UseChoice& choice = facts.design.uses[index];
    const double blocks = facts.blocks[use.file];
    const double data = (file.records * (file.record + file.record_header)) + (blocks * file.block_header);
    const double time = device.curves->handling(
                            {block, blocks, data, choice.buffers, use.verb == Verb::kWrite, use.shared, use.verify}) +
                        (blocks * device.command_time) +
                        (device.mount * (choice.has_spare_drive ? 1 : facts.volumes[use.file]));
    facts.use_times[index] = time;
    channels[choice.channel] += time;
    processor += (file.records * use.cpu_per_record) + (blocks * use.cpu_per_block) + (choice.buffers == 1 ? time : 0);
    memory += choice.buffers * block;
    spares += choice.has_spare_drive ? 1 : 0;
    facts.cost += run.times * blocks * device.request_price;
    facts.fits &= !device.exclusive || ++drives[device_index] <= device.units;
  }
  for (const auto& [channel, time] : channels) {
    processor = std::max(processor, time);
  }
  facts.run_times.push_back(run.setup + processor);
  facts.run_memories.push_back(memory);
  facts.time += run.times * facts.run_times.back();
  facts.memory = std::max(facts.memory, memory);
  facts.fits &= memory <= run.memory && spares <= run.spare_drives;
}

/// A run waits for each earlier run with which it shares a file that either of them writes.
double window_of(const System& system, const std::vector<double>& times) {
  std::vector<double> ends;
  for (std::size_t run = 0; run < times.size(); ++run) {
    double start = 0;
    for (const std::size_t own : system.runs[run].uses) {
      for (const Use& other : system.uses) {
        const bool clashes = other.file == system.uses[own].file &&
                             (other.verb == Verb::kWrite || system.uses[own].verb == Verb::kWrite);
        start = other.run < run && clashes ? std::max(start, ends[other.run]) : start;
      }
    }
    ends.push_back(start + times[run]);
  }
  return ends.empty() ? 0 : std::ranges::max(ends);
}

class Lister {
 public:
  Lister(const System& system, const std::function<void(const Facts&)>& visit) : system_(&system), visit_(&visit) {
    for (const File& file : system.files) {
      file_choices_.push_back(choices_of(system, file));
    }
  }

  void list() {
    if (design_.files.size() < system_->files.size()) {
      for (const FileChoice& choice : file_choices_[design_.files.size()]) {
        design_.files.push_back(choice);
        list();
        design_.files.pop_back();
      }
    } else if (design_.uses.size() < system_->uses.size()) {
      const Use& use = system_->uses[design_.uses.size()];
      for (const UseChoice& choice : choices_of(*system_, use, design_.files[use.file].device)) {
        design_.uses.push_back(choice);
        list();
        design_.uses.pop_back();
      }
    } else if (const Facts facts = facts_of(*system_, design_); facts.fits) {
      (*visit_)(facts);
    }
  }

 private:
  const System* system_;
  const std::function<void(const Facts&)>* visit_;
  std::vector<std::vector<FileChoice>> file_choices_;
  Design design_;
};

}  // namespace

Facts facts_of(const System& system, const Design& design) {
  Facts facts{.design = design, .use_times = std::vector<double>(system.uses.size())};
  std::vector<double> space_on(system.devices.size());
  for (std::size_t index = 0; index < system.files.size(); ++index) {
    const auto [device_index, block] = design.files[index];
    const Device& device = system.devices[device_index];
    facts.blocks.push_back(blocks_of(system.files[index], block));
    facts.spaces.push_back(device.curves->space(block, facts.blocks.back()));
    facts.volumes.push_back(std::max(1.0, std::ceil(facts.blocks.back() / device.curves->blocks_per_volume(block))));
    facts.space += facts.spaces.back();
    facts.cost += facts.spaces.back() * device.price;
    space_on[device_index] += facts.spaces.back();
    facts.fits &= device.capacity == kUnlimited || space_on[device_index] <= device.units * device.capacity;
  }
  for (const Run& run : system.runs) {
    add_run(system, run, facts);
  }
  facts.window = window_of(system, facts.run_times);
  return facts;
}

double count_designs(const System& system) {
  double count = 1;
  for (const File& file : system.files) {
    count *= static_cast<double>(choices_of(system, file).size());
  }
  for (const Use& use : system.uses) {
    std::size_t most = 0;
    for (const std::size_t device : system.files[use.file].devices) {
      most = std::max(most, choices_of(system, use, device).size());
    }
    count *= static_cast<double>(most);
  }
  return count;
}

void for_each_design(const System& system, const std::function<void(const Facts&)>& visit) {
  Lister(system, visit).list();
}

}  // namespace sysd::runtime::testing
