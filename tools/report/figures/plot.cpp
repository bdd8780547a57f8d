#include "tools/report/figures/plot.h"

namespace sysd {
namespace {

constexpr std::size_t kTickLetters = 9;
constexpr double kLetterWidth = 6.8;

}  // namespace

void Plot::draw_grid(Svg& svg) const {
  for (const auto& [value, label] : y.ticks) {
    svg.line({kLeft, up(value)}, {kRight, up(value)}, "grid");
    svg.label({kLeft - 5, up(value) + 3.5}, fitted(label, kTickLetters), "note end");
  }
  for (const Axis::Tick& tick : x.ticks) {
    svg.line({across(tick.value), top}, {across(tick.value), bottom + 4}, "grid");
  }
  svg.line({kLeft, bottom}, {kRight, bottom}, "pale");
  if (y.is_logarithmic) {
    svg.label({kRight + 6, top + 10}, "log", "note");
  }
}

void Plot::label_x(Svg& svg) const {
  double free_from = 0;
  for (const auto& [value, label] : x.ticks) {
    const std::string text = fitted(label, kTickLetters);
    const double half = kLetterWidth * static_cast<double>(text.size()) / 2;
    if (across(value) - half >= free_from) {
      svg.label({across(value), bottom + 19}, text, "note middle");
      free_from = across(value) + half + 4;
    }
  }
}

}  // namespace sysd
