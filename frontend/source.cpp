#include "frontend/source.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "frontend/unicode.h"

namespace sysd {

Source::Source(std::string name, std::string text, Origin origin)
    : name_(std::move(name)), text_(std::move(text)), origin_(origin), line_starts_{0} {
  for (auto end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1)) {
    line_starts_.push_back(static_cast<std::uint32_t>(end + 1));
  }
}

Position Source::position(std::uint32_t offset) const {
  const auto line = static_cast<std::size_t>(std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin());
  const auto start = line_start(line);
  return {line, count_characters(text().substr(start, offset - start)) + 1};
}

std::string_view Source::line(std::size_t line) const {
  const auto rest = text().substr(line_start(line));
  return rest.substr(0, rest.find('\n'));
}

SourceId Sources::add(Source source) {
  sources_.push_back(std::move(source));
  return static_cast<SourceId>(sources_.size() - 1);
}

std::string_view Sources::text(Span span) const {
  return sources_[span.source].text().substr(span.begin, span.end - span.begin);
}

bool Sources::is_users(Span span) const {
  return span.exists() && sources_[span.source].origin() == Origin::kUser;
}

std::string Sources::locate(Span span) const {
  const Source& source = sources_[span.source];
  const auto [line, column] = source.position(span.begin);
  return fmt::format("{}:{}:{}", source.name(), line, column);
}

}  // namespace sysd
