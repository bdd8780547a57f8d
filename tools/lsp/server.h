#pragma once

#include <functional>
#include <iosfwd>

namespace sysd::lsp {

/// Answers a client until it says `exit` or goes away. True if it said `shutdown` first. While `has_more` is true, the
/// checking of a change is put off, as a later change may replace it.
bool serve(std::istream& in, std::ostream& out, const std::function<bool()>& has_more);

}  // namespace sysd::lsp
