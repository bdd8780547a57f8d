#include <algorithm>
#include <span>

#include "frontend/decode.h"
#include "frontend/wording.h"
#include "tests/support/catch.h"
#include "tests/support/temporary_folder.h"
#include "tests/tools/support/command.h"

namespace sysd::test {
namespace {

using Lines = std::span<const std::string>;

/// A line of "…" stands for any number of lines.
bool matches(Lines actual, Lines shown) {
  if (shown.empty()) {
    return actual.empty();
  }
  if (shown.front() == "…") {
    return matches(actual, shown.subspan(1)) || (!actual.empty() && matches(actual.subspan(1), shown));
  }
  return !actual.empty() && actual.front() == shown.front() && matches(actual.subspan(1), shown.subspan(1));
}

void check_design(Lines block, TemporaryFolder& folder) {
  const bool is_named = block.front().starts_with("# ") && block.front().ends_with(".sysd");
  const std::filesystem::path path =
      folder.write(is_named ? block.front().substr(2) : "example.sysd", joined(block, "\n") + "\n");
  if (!is_named) {
    const Reply reply = sysd({"run", path});
    CAPTURE(block.front());
    CHECK(reply.err == "");
    CHECK(reply.status == 0);
  }
}

void check_session(Lines block, const TemporaryFolder& folder) {
  while (!block.empty()) {
    const auto end =
        std::find_if(block.begin() + 1, block.end(), [](const std::string& line) { return line.starts_with("$ "); });
    const Reply reply = shell("cd '" + folder.path().string() + "' && (" + block.front().substr(2) + ") 2>&1");
    CAPTURE(block.front(), reply.out);
    CHECK(matches(lines_of(reply.out), {block.begin() + 1, end}));
    block = {end, block.end()};
  }
}

TEST_CASE("every design and every command in the manual does what the page shows") {
  std::vector<std::filesystem::path> pages = files_under("docs", ".md");
  pages.emplace_back("README.md");
  for (const std::filesystem::path& page : pages) {
    CAPTURE(page);
    TemporaryFolder folder;
    std::filesystem::copy("examples", folder.path() / "examples");
    const std::vector<std::string> lines = lines_of(read_bytes(page));
    for (auto line = lines.begin(); line != lines.end(); ++line) {
      if (*line == "```sysd" || *line == "```console") {
        const Lines block(line + 1, std::find(line, lines.end(), "```"));
        *line == "```sysd" ? check_design(block, folder) : check_session(block, folder);
      }
    }
  }
}

}  // namespace
}  // namespace sysd::test
