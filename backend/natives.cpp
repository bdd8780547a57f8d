#include "backend/natives.h"

#include <map>

#include "runtime/model/reader.h"

namespace sysd {
namespace {

using Arguments = std::span<const Word>;

/// From the first seven arguments, in the order of its fields.
runtime::Reading reading_of(Machine& machine, const Node& node, Arguments arguments) {
  const auto number = [&](std::size_t index) { return arguments[index].number(); };
  const runtime::Reading reading{number(0), number(1), number(2), number(3), number(4), number(5), number(6)};
  constexpr double kMostBlocksCharged = 1e5;
  machine.charge(static_cast<std::int64_t>(10 * std::min(reading.blocks, kMostBlocksCharged)), node.span);
  return reading;
}

Word followed(const std::optional<double>& result, const Node& node) {
  if (!result) {
    fail({Code::kLimit, node.span, "the reader falls into no pattern within this many blocks",
          "split the file into cylinders"});
  }
  return Word::of_number(*result);
}

Word completion_time(Machine& machine, const Node& node, Arguments arguments) {
  return followed(runtime::completion_time(reading_of(machine, node, arguments), arguments.back().number()), node);
}

Word minimum_buffers(Machine& machine, const Node& node, Arguments arguments) {
  return followed(runtime::minimum_buffers(reading_of(machine, node, arguments)), node);
}

}  // namespace

Word call_native(Machine& machine, const Node& node, Arguments arguments) {
  static const std::map<std::string, Word (*)(Machine&, const Node&, Arguments)> kNatives{
      {"completion_time", completion_time},
      {"minimum_buffers", minimum_buffers},
  };
  return kNatives.at(machine.program().texts[node.index])(machine, node, arguments);
}

}  // namespace sysd
