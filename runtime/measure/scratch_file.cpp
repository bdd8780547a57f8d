#include "runtime/measure/scratch_file.h"

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <future>
#include <numeric>
#include <random>
#include <span>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

namespace sysd::runtime {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t kFillingBlock = std::size_t{1} << 20U;
/// Others may need the folder meanwhile.
constexpr double kMostOfFreeSpace = 0.9;

[[noreturn]] void refuse(const std::filesystem::path& folder, std::string_view reason) {
  throw CannotMeasure(fmt::format("cannot measure in '{}': {}", folder.string(), reason));
}

[[noreturn]] void refuse_for_errno(const std::filesystem::path& folder) {
  refuse(folder, std::generic_category().message(errno));
}

int create_nameless(const std::filesystem::path& folder, std::size_t size) {
  std::error_code error;
  const auto available = static_cast<double>(std::filesystem::space(folder, error).available);
  if (error) {
    refuse(folder, error.message());
  }
  if (static_cast<double>(size) > kMostOfFreeSpace * available) {
    refuse(folder, fmt::format("a scratch file of {:.1f} MB would all but fill its {:.1f} MB of free space",
                               static_cast<double>(size) / 1e6, available / 1e6));
  }
  if (const int file = open(folder.c_str(), O_TMPFILE | O_RDWR | O_EXCL | O_CLOEXEC, 0600); file >= 0) {
    return file;
  }
  std::string path = folder / ".sysd-scratch-XXXXXX";
  const int file = mkostemp(path.data(), O_CLOEXEC);
  if (file < 0) {
    refuse_for_errno(folder);
  }
  unlink(path.c_str());
  return file;
}

bool is_in_memory(int file) {
  struct statfs facts{};
  return fstatfs(file, &facts) == 0 && (facts.f_type == TMPFS_MAGIC || facts.f_type == RAMFS_MAGIC);
}

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

}  // namespace

ScratchFile::Descriptor::~Descriptor() {
  close(number_);
}

ScratchFile::ScratchFile(std::filesystem::path folder, std::size_t size, const Watcher& watcher, bool tries_direct)
    : folder_(std::move(folder)),
      size_(std::max(size - size % kDirectUnit, kDirectUnit)),
      file_(create_nameless(folder_, size_)) {
  const std::size_t block = std::min(kFillingBlock, size_);
  provide_buffers(block);
  if (is_in_memory(file_.number())) {
    caching_ = Caching::kInMemory;
  } else if (tries_direct && start_direct()) {
    caching_ = Caching::kDirect;
  }
  // A hole would be read without asking the device.
  for (std::size_t offset = 0; offset < size_; offset += block) {
    watcher(static_cast<double>(offset) / static_cast<double>(size_));
    move_block({.writing = true, .block = std::min(block, size_ - offset)}, 0, offset);
  }
  flush();
}

void ScratchFile::provide_buffers(std::size_t bytes) {
  const std::size_t pages = bytes / kDirectUnit;
  if (pages <= buffers_.size()) {
    return;
  }
  memory_ = std::make_unique_for_overwrite<Page[]>(pages);  // NOLINT(*-avoid-c-arrays): a vector would touch them
  buffers_ = {memory_.get(), pages};
  // Pages that are first touched in order may be neighbours in physical memory, or not, and some devices move
  // neighbours twice as fast. Scattered ones time the same every time.
  std::mt19937_64 random(std::random_device{}());
  std::vector<std::size_t> order(pages);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::shuffle(order, random);
  for (const std::size_t page : order) {
    std::ranges::generate(buffers_[page].words, std::ref(random));
  }
}

/// Some file systems take the flag, and only refuse the first request.
bool ScratchFile::start_direct() {
  const int flags = fcntl(file_.number(), F_GETFL);
  if (fcntl(file_.number(), F_SETFL, flags | O_DIRECT) == 0 &&
      pwrite(file_.number(), buffers_.data(), kDirectUnit, 0) > 0) {
    return true;
  }
  fcntl(file_.number(), F_SETFL, flags);
  return false;
}

void ScratchFile::move_block(const Transfer& transfer, std::size_t lane, std::size_t offset) {
  const std::size_t count = transfer.block / kDirectUnit;
  const std::span<Page> pages = buffers_.subspan(lane * count, count);
  if (transfer.writing) {
    // A device might store equal pages only once.
    for (Page& page : pages) {
      page.words.front() += offset + 1;
    }
  }
  for (std::span<std::byte> rest = std::as_writable_bytes(pages); !rest.empty();) {
    const auto at = static_cast<off_t>(offset + transfer.block - rest.size());
    const ssize_t moved = transfer.writing ? pwrite(file_.number(), rest.data(), rest.size(), at)
                                           : pread(file_.number(), rest.data(), rest.size(), at);
    if (moved > 0) {
      rest = rest.subspan(static_cast<std::size_t>(moved));
    } else if (moved == 0) {
      refuse(folder_, "the scratch file ended early");
    } else if (errno != EINTR) {
      refuse_for_errno(folder_);
    }
  }
}

void ScratchFile::flush() const {
  if (fdatasync(file_.number()) != 0) {
    refuse_for_errno(folder_);
  }
  posix_fadvise(file_.number(), 0, 0, POSIX_FADV_DONTNEED);
}

Elapsed ScratchFile::perform(const Transfer& transfer, const Watcher& watcher) {
  const std::size_t lanes = std::min(transfer.depth, transfer.requests);
  provide_buffers(lanes * transfer.block);
  const std::size_t places = size_ / transfer.block;
  const std::size_t first = position_ / transfer.block;
  const auto offset_of = [&](std::size_t request) { return (first + request) % places * transfer.block; };
  if (caching_ != Caching::kDirect) {
    flush();
  }

  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> done = 0;
  const Clock::time_point start = Clock::now();
  const auto work = [&](std::size_t lane) {
    try {
      for (std::size_t request = next++; request < transfer.requests; request = next++) {
        move_block(transfer, lane, offset_of(request));
        const double share = static_cast<double>(++done) / static_cast<double>(transfer.requests);
        if (lane == 0) {
          watcher(share);
        }
        if (seconds_since(start) > transfer.most_time) {
          return;
        }
      }
    } catch (...) {
      next = transfer.requests;
      throw;
    }
  };
  // Threads keep a queue full on every file system, which the kernel's asynchronous calls do not.
  std::vector<std::future<void>> others;
  for (std::size_t lane = 1; lane < lanes; ++lane) {
    others.push_back(std::async(std::launch::async, work, lane));
  }
  work(0);
  for (std::future<void>& other : others) {
    other.get();
  }
  if (transfer.writing && caching_ != Caching::kDirect) {
    flush();
  }
  position_ = offset_of(done);
  return {done, seconds_since(start)};
}

}  // namespace sysd::runtime
