#include "tests/tools/support/terminal.h"

#include <array>
#include <csignal>
#include <stdexcept>
#include <utility>

#include <poll.h>
#include <pty.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/tools/support/command.h"

namespace sysd::test {
namespace {

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  for (std::size_t place = 0; place < texts.size(); ++place) {
    pointers[place] = texts[place].data();
  }
  return pointers;
}

}  // namespace

Terminal::Terminal(const std::vector<std::string>& words, const std::string& state) {
  std::vector<std::string> command{program_path()};
  command.insert(command.end(), words.begin(), words.end());
  std::vector<std::string> environment{"TERM=dumb", "XDG_STATE_HOME=" + state};
  const std::vector<char*> arguments = pointers_to(command);
  const std::vector<char*> variables = pointers_to(environment);
  const winsize size{.ws_row = 50, .ws_col = 200};
  child_ = forkpty(&master_, nullptr, nullptr, &size);
  if (child_ == 0) {
    execve(arguments.front(), arguments.data(), variables.data());
    _exit(127);
  }
  if (child_ < 0) {
    throw std::runtime_error("there is no pseudo-terminal");
  }
}

Terminal::~Terminal() {
  if (child_ > 0) {
    kill(child_, SIGKILL);
    waitpid(child_, nullptr, 0);
  }
  close(master_);
}

void Terminal::type(std::string_view keys) const {
  if (write(master_, keys.data(), keys.size()) != std::ssize(keys)) {
    throw std::runtime_error("the terminal takes no more keys");
  }
}

std::string Terminal::await(std::string_view text) {
  constexpr int kPatience = 60'000;
  while (unread_.find(text) == std::string::npos) {
    std::array<char, 4096> bytes{};
    pollfd ready{.fd = master_, .events = POLLIN};
    const ssize_t count = poll(&ready, 1, kPatience) == 1 ? read(master_, bytes.data(), bytes.size()) : 0;
    if (count <= 0) {
      throw std::runtime_error("'" + std::string(text) + "' never came after: " + unread_);
    }
    unread_.append(bytes.data(), static_cast<std::size_t>(count));
  }
  const std::size_t end = unread_.find(text) + text.size();
  return std::exchange(unread_, unread_.substr(end)).substr(0, end);
}

std::string Terminal::answer(std::string_view keys) {
  type(std::string(keys) + "\n");
  await("\n");
  return await("sysd> ");
}

int Terminal::exit_status() {
  int ending = 0;
  waitpid(std::exchange(child_, -1), &ending, 0);
  return WIFEXITED(ending) ? WEXITSTATUS(ending) : -1;
}

}  // namespace sysd::test
