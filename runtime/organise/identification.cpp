#include "runtime/organise/identification.h"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

namespace sysd::runtime {

Identification::Identification(std::string_view text) {
  if (text.size() > kLength) {
    throw std::invalid_argument(
        fmt::format("an identification has at most {} characters, and this has {}", kLength, text.size()));
  }
  characters_.fill(' ');
  std::ranges::copy(text, characters_.begin());
}

std::uint32_t Identification::hash() const {
  constexpr std::size_t kPerWord = 4;
  std::uint64_t remainder = 0;
  for (std::size_t word = 0; word < kLength; word += kPerWord) {
    for (const char character : text().substr(word, kPerWord)) {
      remainder = (remainder << 8U) | static_cast<unsigned char>(character);
    }
    remainder %= kHashes;
  }
  return static_cast<std::uint32_t>(remainder);
}

}  // namespace sysd::runtime
