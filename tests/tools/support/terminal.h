#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <sys/types.h>

namespace sysd::test {

/// The program `sysd`, running on a pseudo-terminal.
class Terminal {
 public:
  /// `state` is the folder for its history.
  Terminal(const std::vector<std::string>& words, const std::string& state);
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  void type(std::string_view keys) const;
  /// Gives what was shown up to and including `text`. Throws if the program ends or falls silent first.
  std::string await(std::string_view text);
  /// Types a line, and gives what was shown before the next prompt.
  std::string answer(std::string_view keys);
  /// Waits for the program to end.
  int exit_status();

 private:
  int master_ = -1;
  pid_t child_ = -1;
  std::string unread_;
};

}  // namespace sysd::test
