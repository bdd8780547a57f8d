#include "runtime/organise/buffers.h"

#include <utility>

namespace sysd::runtime {
namespace {

using enum Access::Part;

std::pair<Access::Part, std::uint32_t> holder_of(const Access& access) {
  if (access.part == kDistantIndex) {
    return {kDistantIndex, access.place.module};
  }
  return {access.part, access.part == kIndex ? access.place.block : 0};
}

}  // namespace

double Pool::buffers_for(const Access& access) const {
  return access.part == kIndex || access.part == kDistantIndex ? index_buffers_ : 1;
}

bool Pool::keep(const Access& access) {
  if (const auto kept = kept_.find(access); kept != kept_.end()) {
    by_age_.splice(by_age_.end(), by_age_, kept->second);
    return true;
  }
  if (access.is_whole_track || buffers_for(access) > buffers_) {
    return false;
  }
  free_ -= buffers_for(access);
  while (free_ < 0) {
    free_ += buffers_for(by_age_.front());
    kept_.erase(by_age_.front());
    by_age_.pop_front();
  }
  kept_.emplace(access, by_age_.insert(by_age_.end(), access));
  return false;
}

void Pool::read(const Access& access) {
  if (!keep(access)) {
    below_->read(access);
  }
}

void Pool::write(const Access& access) {
  keep(access);
  below_->write(access);
}

Access Sweep::widened(Access access) const {
  if (whole_tracks_ && access.part == kData) {
    access.place.block = 0;
    access.is_whole_track = true;
  }
  return access;
}

void Sweep::write_back(Held& held) {
  if (std::exchange(held.has_changed, false)) {
    below_->write(held.access);
  }
}

bool Sweep::hold(const Access& access) {
  const auto [place, is_new] = held_.try_emplace(holder_of(access), Held{access});
  Held& held = place->second;
  if (is_new || held.access == access) {
    return !is_new;
  }
  // The data goes back before the arm leaves its cylinder.
  if (const auto data = held_.find({kData, 0}); data != held_.end() && access.part != kOverflow) {
    write_back(data->second);
  }
  write_back(held);
  held.access = access;
  return false;
}

void Sweep::read(const Access& access) {
  if (!hold(widened(access))) {
    below_->read(widened(access));
  }
}

void Sweep::write(const Access& access) {
  hold(widened(access));
  held_.at(holder_of(access)).has_changed = true;
}

void Sweep::finish() {
  for (auto& [holder, held] : held_) {
    write_back(held);
  }
}

}  // namespace sysd::runtime
