#pragma once

#include <bit>
#include <cstdint>

namespace sysd {

/// Any value, in 64 bits and without a tag: its static type says how to read it.
/// A quantity is a double in base units; a truth, a format, an entity and a function are small integers;
/// a text, a list and a record are addresses.
struct Word {
  std::uint64_t bits;  ///< no initialiser, so that a large list costs nothing until it is written

  static Word of_number(double number) { return {std::bit_cast<std::uint64_t>(number)}; }
  static Word of_truth(bool truth) { return {truth ? 1U : 0U}; }
  static Word of_address(const Word* address) { return {std::bit_cast<std::uintptr_t>(address)}; }

  [[nodiscard]] double number() const { return std::bit_cast<double>(bits); }
  [[nodiscard]] bool truth() const { return bits != 0; }
  [[nodiscard]] std::uint32_t index() const { return static_cast<std::uint32_t>(bits); }
  [[nodiscard]] const Word* address() const { return std::bit_cast<const Word*>(bits); }

  friend auto operator<=>(Word, Word) = default;
};

}  // namespace sysd
