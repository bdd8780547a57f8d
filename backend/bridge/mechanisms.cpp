#include "backend/bridge/mechanisms.h"

#include <algorithm>
#include <array>

#include "backend/values.h"
#include "runtime/simulate/simulate.h"

namespace sysd {
namespace {

using runtime::Mechanism;

bool keeps_timing_of(const Entity& device, const Entity& kind) {
  return std::ranges::all_of(std::array{"handling", "overhead", "is_streaming"}, [&](const char* name) {
    const std::uint32_t offset = kind.shape->find(name)->offset;
    return device.formulas[offset] == kind.formulas[offset];
  });
}

Mechanism mechanism_of(Machine& machine, const Entity& device, bool is_shared) {
  const Entity* kind = nullptr;
  for (const char* name : {"tape", "disk", "solid"}) {
    kind = kind != nullptr ? kind : kind_of(machine.program(), device, name);
  }
  if (kind == nullptr || !keeps_timing_of(device, *kind)) {
    return {};
  }
  const auto field = [&](std::string_view name) {
    return machine.member(device, *kind->shape->find(name), device.span);
  };
  Mechanism mechanism{.rate = field("rate").number(), .streams = field("streams").truth()};
  if (kind->name == "solid") {
    mechanism.kind = Mechanism::Kind::kSolid;
    mechanism.latency = field("latency").number();
    mechanism.queue_depth = field("queue_depth").number();
    mechanism.max_rate = field("max_rate").number();
    return mechanism;
  }
  mechanism.gap = field("gap").number();
  if (kind->name == "tape") {
    mechanism.kind = Mechanism::Kind::kTape;
    mechanism.start_stop = field("start_stop").number();
    return mechanism;
  }
  mechanism.kind = Mechanism::Kind::kDisk;
  mechanism.revolution = field("revolution").number();
  mechanism.tracks_per_cylinder = field("tracks_per_cylinder").number();
  mechanism.seek = is_shared ? field("seek").number() : 0;  // a disk need not state it otherwise
  mechanism.step_time = field("step_time").number();
  mechanism.fills_track = device.gives(*kind->shape->find("blocks_per_track"));
  return mechanism;
}

}  // namespace

std::vector<Mechanism> mechanisms_of(Session& session) {
  const Model& model = session.model();
  std::vector<bool> is_shared(model.devices.size());
  for (const runtime::Use& use : model.system().uses) {
    if (use.shared) {
      is_shared[session.evaluation()->design().files[use.file].device] = true;
    }
  }
  std::vector<Mechanism> mechanisms(model.devices.size());
  for (std::size_t place = 0; place < mechanisms.size(); ++place) {
    mechanisms[place] = mechanism_of(session.machine(), *model.devices[place], is_shared[place]);
  }
  return mechanisms;
}

Word simulate_run(Machine& machine, const Node& node, std::span<const Word> arguments) {
  constexpr std::array<std::string_view, 3> kDistributions{"constant", "uniform", "exponential"};
  constexpr double kStepsPerBlock = 10;
  auto& session = dynamic_cast<Session&>(machine.host());
  if (session.evaluation() == nullptr) {
    fail({Code::kMisplaced, node.span, "only a solved design can be simulated",
          "use it in print, assert, sweep or a query"});
  }
  const auto* distribution = std::ranges::find(kDistributions, text_of(arguments[2]));
  const double seed = arguments[3].number();
  const double repeats = arguments[4].number();
  if (distribution == kDistributions.end() || !is_whole(seed) || seed < 0 || !is_whole(repeats) || repeats < 1) {
    fail({Code::kBadValue, node.span, "these are not a distribution, a seed and a number of repeats",
          R"(give "constant", "uniform" or "exponential", a whole number, and a whole number from 1 up)"});
  }
  const std::size_t run = session.model().place_of(machine.entity_of(arguments.front()));
  const double steps = kStepsPerBlock * repeats * (blocks_moved(*session.evaluation(), run) + 100);
  machine.charge(static_cast<std::int64_t>(std::min(steps, kLargestWhole)), node.span);
  const runtime::SimulationOptions options{static_cast<runtime::Distribution>(distribution - kDistributions.begin()),
                                           static_cast<std::uint64_t>(seed), static_cast<int>(repeats)};
  const runtime::SimulatedRun played = simulate(*session.evaluation(), mechanisms_of(session), run, options).value();
  return make_record(machine.scratch(),
                     std::array{Word::of_number(played.lost_revolutions), Word::of_number(played.margin), arguments[1],
                                Word::of_number(played.time)});
}

}  // namespace sysd
