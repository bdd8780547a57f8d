#include <poll.h>
#include <unistd.h>

#include "tools/cli/commands.h"
#include "tools/lsp/server.h"

namespace sysd {

Exit lsp_command(Context& context) {
  const auto has_more = [] {
    pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
    return poll(&input, 1, 0) == 1 && (input.revents & POLLIN) != 0;
  };
  // The protocol asks for 1 if the client leaves without a shutdown.
  return lsp::serve(*context.console().in, *context.console().out, has_more) ? Exit::kDone : Exit::kDesignError;
}

}  // namespace sysd
