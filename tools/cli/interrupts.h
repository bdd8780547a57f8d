#pragma once

#include <atomic>
#include <thread>

namespace sysd {

/// Turns the first Ctrl-C during long work into a flag. Any other ends the process as usual.
/// It must be made before any other thread.
class Interrupts {
 public:
  /// Long work that looks at the flag.
  class Scope {
   public:
    explicit Scope(Interrupts* interrupts);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Interrupts* interrupts_;
  };

  Interrupts();
  Interrupts(const Interrupts&) = delete;
  Interrupts& operator=(const Interrupts&) = delete;
  ~Interrupts();

  [[nodiscard]] const std::atomic<bool>& flag() const { return is_raised_; }

 private:
  void watch();

  std::atomic<bool> is_raised_ = false;
  std::atomic<bool> is_caught_ = false;
  std::atomic<bool> is_ending_ = false;
  std::thread watcher_;
};

}  // namespace sysd
