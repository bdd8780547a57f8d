#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace sysd {

/// The command line as it was typed, with its words checked.
struct Arguments {
  std::string command;  ///< such as "run" or "export lp"; empty if `reply` is all that was asked for
  std::string reply;    ///< the help or the version
  std::vector<std::string> files;
  std::string expression;
  std::string name;  ///< of a device or a page
  std::optional<std::string> output;

  std::string distribution = "constant";
  std::string keys = "uniform";
  unsigned seed = 1;
  std::optional<int> repeats;
  std::optional<std::string> trace;

  std::vector<std::string> procedure_libraries;
  std::optional<std::string> catalog;
  std::vector<std::string> units;  ///< each `NAME=DEVICE`
  std::optional<std::string> device;

  std::string folder;              ///< to measure in
  std::optional<std::string> cap;  ///< on the bytes to move there

  std::vector<std::string> settings;
  std::string format = "text";
  std::optional<std::string> gap;
  std::optional<std::string> time_limit;
  std::string engine = "jit";
  std::string emit;
  std::string color = "auto";
  bool stats = false;
};

/// The message says what is wrong with the command line, or with a file that it names.
class WrongCall : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws WrongCall.
[[nodiscard]] Arguments parse_arguments(std::span<const std::string> words);

/// Even if the rest of the line makes no sense.
[[nodiscard]] bool asks_for_json(std::span<const std::string> words);

}  // namespace sysd
