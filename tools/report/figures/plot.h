#pragma once

#include "tools/report/figures/axis.h"
#include "tools/report/figures/svg.h"

namespace sysd {

/// A pair of axes in a panel that is narrow enough for a phone.
struct Plot {
  static constexpr double kPanelWidth = 340;
  static constexpr std::size_t kPanelLetters = 44;
  static constexpr double kLeft = 66;
  static constexpr double kRight = 308;

  Axis x;
  Axis y;
  double top = 0;
  double bottom = 0;

  [[nodiscard]] double across(double value) const { return kLeft + (x.share(value) * (kRight - kLeft)); }
  [[nodiscard]] double up(double value) const { return bottom - (y.share(value) * (bottom - top)); }
  [[nodiscard]] Point at(Point values) const { return {across(values.x), up(values.y)}; }

  /// With the labels of `y`.
  void draw_grid(Svg& svg) const;
  void label_x(Svg& svg) const;
};

}  // namespace sysd
