#include "runtime/model/use_cost.h"

namespace sysd::runtime {

double handling_time(const Use& use, const Device& device, const Layout& layout, const UseChoice& choice) {
  const Pass pass{.block = layout.block,
                  .blocks = layout.blocks,
                  .data = layout.data,
                  .buffers = choice.buffers,
                  .writing = use.writes(),
                  .shared = use.shared,
                  .verify = use.verify};
  return device.curves->handling(pass) + (layout.blocks * device.command_time) + mount_time(device, layout, choice);
}

double mount_time(const Device& device, const Layout& layout, const UseChoice& choice) {
  return device.mount * (choice.has_spare_drive ? 1 : layout.volumes);
}

double processing_time(const Use& use, const File& file, const Layout& layout) {
  return (file.records * use.cpu_per_record) + (layout.blocks * use.cpu_per_block);
}

}  // namespace sysd::runtime
