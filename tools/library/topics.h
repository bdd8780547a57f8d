#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/driver/driver.h"

/// What names mean in a design that has been checked, even one with errors. Nothing here adds to its diagnostics.
namespace sysd {

struct Topic {
  std::string heading;  ///< such as the start of its declaration
  std::string type;     ///< empty if it has none, or if the heading shows it
  std::string doc;
  Span span;  ///< of its name, where it is declared
};

/// For a name, a unit, a verb, a module, a field, or a path such as `master.block`. The likeliest comes first.
[[nodiscard]] std::vector<Topic> topics_for(Driver& driver, const std::string& name);
[[nodiscard]] std::optional<Topic> topic_named(Driver& driver, Namespace space, const std::string& name);
/// Nothing if the entity has no such field.
[[nodiscard]] std::optional<Topic> field_topic(Driver& driver, const Entity& entity, std::string_view field);

/// The formula of an expression that has no error.
[[nodiscard]] const Function* formula_of(Driver& driver, const std::string& expression);
/// The device, file, run or use that an expression names. If that is not known before solving, the root of its kind.
[[nodiscard]] const Entity* entity_named(Driver& driver, const std::string& expression);
/// The library's declaration of a verb, with its fields laid out.
[[nodiscard]] const Entity* verb_named(Driver& driver, const std::string& verb);

}  // namespace sysd
