#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tools/driver/driver.h"

namespace sysd {

struct Completions {
  std::size_t typed = 0;           ///< the bytes before the cursor that each word begins with
  std::vector<std::string> words;  ///< in order, without repeats

  /// Keeps the candidates that begin with `start`.
  static Completions among(std::vector<std::string> candidates, std::string_view start);
};

/// Names, fields, units, modules or keywords, as the place calls for. `before` runs up to the cursor from the start of
/// its declaration, or from earlier.
[[nodiscard]] Completions completions_after(Driver& driver, std::string_view before);

/// The device, file, run or use in whose braces the end of the text lies; if that is not yet declared, its parent.
[[nodiscard]] const Entity* entity_around(Driver& driver, std::string_view before);

/// The names and dots at the end of a text.
[[nodiscard]] std::string_view path_before(std::string_view text);
/// Whether a word after this text would be a unit.
[[nodiscard]] bool expects_unit(std::string_view text);

}  // namespace sysd
