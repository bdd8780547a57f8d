#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace sysd {

/// A product of rational powers of the base dimensions and of a generic function's variables.
class Dimension {
 public:
  static constexpr std::size_t kBases = 4;
  static constexpr std::size_t kVariables = 4;
  static constexpr std::array<const char*, kBases> kBaseNames{"Size", "Time", "Length", "Money"};

  struct Power {
    std::int64_t numerator = 0;
    std::int64_t denominator = 1;
  };

  /// An axis is a base, or a variable counted on from kBases.
  static Dimension along(std::size_t axis);
  static Dimension size() { return along(0); }
  static Dimension time() { return along(1); }
  static Dimension length() { return along(2); }
  static Dimension money() { return along(3); }
  static Dimension variable(std::size_t index) { return along(kBases + index); }

  [[nodiscard]] Dimension operator*(const Dimension& other) const;
  [[nodiscard]] Dimension operator/(const Dimension& other) const;
  /// Nothing if the result has a power that is too large or too fine to mean anything.
  [[nodiscard]] std::optional<Dimension> raised(Power power) const;
  [[nodiscard]] Power power_of(std::size_t axis) const;

  [[nodiscard]] bool is_number() const { return *this == Dimension(); }
  [[nodiscard]] bool is_tame() const;

  /// "Size/Time^2", with the given name for each axis. Empty for a number.
  [[nodiscard]] std::string spell(std::span<const std::string> axis_names) const;

  friend auto operator<=>(const Dimension&, const Dimension&) = default;

 private:
  /// Powers are counted in these parts of one, which every denominator up to 16 divides.
  static constexpr std::int64_t kParts = std::int64_t{720'720} * 64;

  std::array<std::int64_t, kBases + kVariables> parts_{};
};

}  // namespace sysd
