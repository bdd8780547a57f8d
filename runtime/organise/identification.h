#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace sysd::runtime {

/// The owner, name and edition of a file in MASTER, the operating system of the CDC 3300.
class Identification {
 public:
  static constexpr std::size_t kLength = 40;
  /// The largest prime that a signed word of 24 bits holds.
  static constexpr std::uint32_t kHashes = 8'388'593;

  /// Pads the text with blanks. Throws std::invalid_argument if it is too long.
  explicit Identification(std::string_view text);

  [[nodiscard]] std::string_view text() const { return {characters_.data(), kLength}; }
  /// The characters as one number, modulo kHashes. Rado gives no character code, so each is a byte.
  [[nodiscard]] std::uint32_t hash() const;

  friend bool operator==(const Identification&, const Identification&) = default;

 private:
  std::array<char, kLength> characters_{};
};

}  // namespace sysd::runtime
