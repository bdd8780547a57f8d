#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace sysd {

struct Point {
  double x = 0;
  double y = 0;
};

/// Shapes and labels. A `style` is a list of classes in the page's style sheet, and all other text is escaped.
class Svg {
 public:
  /// In percent, a drawing stretches to the page's width while its labels keep their size. It can have no paths.
  enum class Across : std::uint8_t { kPixels, kPercent };

  explicit Svg(Across across = Across::kPixels) : unit_(across == Across::kPercent ? "%" : "") {}

  void rectangle(Point corner, Point size, std::string_view style, std::string_view tip = "");
  void line(Point from, Point to, std::string_view style);
  void path(std::span<const Point> points, std::string_view style);
  /// A curve that leaves and arrives level, from left to right.
  void arrow(Point from, Point to, std::string_view style);
  void dot(Point centre, double radius, std::string_view style, std::string_view tip);
  /// `at` is on the baseline.
  void label(Point at, std::string_view text, std::string_view style);

  /// The description is for those who cannot see it.
  [[nodiscard]] std::string finished(Point size, std::string_view style, std::string_view description) const;

 private:
  std::string_view unit_;
  std::string shapes_;
};

/// With the middle left out if it is wider than so many letters. Labels are monospaced, so this needs no font.
[[nodiscard]] std::string fitted(std::string_view text, std::size_t letters);
/// One of the colours for series, which repeat.
[[nodiscard]] std::string series_style(std::size_t series);

constexpr std::size_t kSeriesStyles = 6;

}  // namespace sysd
