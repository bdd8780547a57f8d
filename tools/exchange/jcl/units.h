#pragma once

#include <map>
#include <string>

#include "tools/driver/driver.h"
#include "tools/exchange/jcl/notes.h"

namespace sysd::jcl {

/// The catalogue's devices behind a site's unit names.
class Units {
 public:
  static constexpr std::string_view kUsualDisk = "array3390";

  /// Each mapping is `NAME=DEVICE`. Throws std::invalid_argument.
  explicit Units(const std::vector<std::string>& mappings);

  /// Warns of a name that it does not know.
  std::string device_for(const std::string& unit, Span at, Notes& notes);

  [[nodiscard]] bool is_disk(const std::string& device) {
    return ask(device, "if given({0}.tracks_for) then 1 else 0") == 1;
  }
  [[nodiscard]] double max_block(const std::string& device) { return ask(device, "{0}.max_block"); }
  /// These are for a disk.
  [[nodiscard]] double tracks_per_cylinder(const std::string& device) { return ask(device, "{0}.tracks_per_cylinder"); }
  [[nodiscard]] double half_track(const std::string& device) { return ask(device, "largest_block({0}, 2)"); }
  [[nodiscard]] double blocks_per_track(const std::string& device, double block) {
    return ask(device, "{0}.blocks_per_track({1:.0f} B)", block);
  }
  [[nodiscard]] double control_interval(double least) { return ask("", "{0}control_interval({1:.0f} B)", least); }

 private:
  double ask(const std::string& device, std::string_view question, double size = 0);

  Driver library_;
  std::map<std::string, std::string> devices_;
  std::map<std::string, double> answers_;
};

}  // namespace sysd::jcl
