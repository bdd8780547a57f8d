#include "runtime/organise/medium.h"

#include <algorithm>
#include <utility>

namespace sysd::runtime {

void Disk::transfer(const Access& access, bool writes) {
  Transfer transfer{access, writes};
  if (access.part != Access::Part::kDistantIndex) {
    arms_.resize(std::max<std::size_t>(arms_.size(), access.place.module + 1));
    transfer.to = access.place.track / tracks_per_cylinder_;
    transfer.from = std::exchange(arms_[access.place.module], transfer.to);
  }
  counts_.seeks += transfer.from != transfer.to ? 1 : 0;
  ++(writes ? counts_.writes : counts_.reads);
  if (on_transfer_) {
    on_transfer_(transfer);
  }
}

}  // namespace sysd::runtime
