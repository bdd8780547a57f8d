#pragma once

#include <list>
#include <map>
#include <utility>

#include "runtime/organise/medium.h"

/// Two ways to spend buffers between a file and its disk.
namespace sysd::runtime {

/// Keeps the blocks and indexes that were last used. Writes go straight through, and whole tracks are not kept.
class Pool final : public Medium {
 public:
  /// An index takes `index_buffers` of them.
  Pool(Medium& below, double buffers, double index_buffers)
      : below_(&below), free_(buffers), buffers_(buffers), index_buffers_(index_buffers) {}

  void read(const Access& access) override;
  void write(const Access& access) override;

 private:
  /// True if it was kept already.
  bool keep(const Access& access);
  [[nodiscard]] double buffers_for(const Access& access) const;

  Medium* below_;
  double free_;
  double buffers_;
  double index_buffers_;
  std::list<Access> by_age_;
  std::map<Access, std::list<Access>::iterator> kept_;
};

/// For keys in order: holds what it last read of each part of the file, and writes it back on leaving it.
class Sweep final : public Medium {
 public:
  /// With `whole_tracks`, data is moved a track at a time.
  Sweep(Medium& below, bool whole_tracks) : below_(&below), whole_tracks_(whole_tracks) {}

  void read(const Access& access) override;
  void write(const Access& access) override;
  /// Writes back all that has changed.
  void finish();

 private:
  struct Held {
    Access access;
    bool has_changed = false;
  };
  /// An index has a holder for each level and each extension.
  using Holder = std::pair<Access::Part, std::uint32_t>;

  /// True if it was held already.
  bool hold(const Access& access);
  [[nodiscard]] Access widened(Access access) const;
  void write_back(Held& held);

  Medium* below_;
  bool whole_tracks_;
  std::map<Holder, Held> held_;
};

}  // namespace sysd::runtime
