#pragma once

#include <string>
#include <string_view>

namespace sysd::test {

/// Markup, formulas, control characters and long names, wherever a user's text can go. One assertion fails.
[[nodiscard]] std::string hostile_design();
/// A chain of runs with long names, each with two files of its own and their current blocks.
[[nodiscard]] std::string chain_of_runs(int runs);
/// What `sysd report` writes to a file with this ending. Empty if it writes none.
[[nodiscard]] std::string report_on(std::string_view design, std::string_view ending);

}  // namespace sysd::test
