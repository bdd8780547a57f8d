#include "runtime/measure/fit.h"

#include <algorithm>
#include <cmath>

namespace sysd::runtime {
namespace {

/// Where the time does not rise with the block, the largest block's transfer is given this share of it.
constexpr double kLeastTransferShare = 1e-3;
constexpr double kDeepestQueue = 65'536;

/// Weights of 1 / time² make the errors relative. Otherwise the largest block would decide the latency too.
void fit_line(std::span<const Timing> singles, Fit& fit) {
  const auto mean_of = [&](const auto& value) {
    double sum = 0;
    double weights = 0;
    for (const Timing& timing : singles) {
      sum += value(timing) / (timing.time * timing.time);
      weights += 1 / (timing.time * timing.time);
    }
    return sum / weights;
  };
  const double block = mean_of([](const Timing& each) { return each.block; });
  const double time = mean_of([](const Timing& each) { return each.time; });
  const double variance = mean_of([&](const Timing& each) { return (each.block - block) * (each.block - block); });
  const double covariance = mean_of([&](const Timing& each) { return (each.block - block) * (each.time - time); });

  const double least_slope = kLeastTransferShare * time / singles.back().block;
  const double slope = std::max(covariance / variance, least_slope);
  const double latency = time - slope * block;
  fit.is_constrained = slope == least_slope || latency < 0;
  fit.latency = std::max(latency, 0.0);
  fit.rate = latency >= 0 ? 1 / slope : (variance + block * block) / (covariance + block * time);
}

double squared_residuals(const Fit& fit) {
  double sum = 0;
  for (const Timing& timing : fit.timings) {
    sum += fit.residual(timing) * fit.residual(timing);
  }
  return sum;
}

void fit_queue(Fit& fit) {
  fit.max_rate = 0;
  for (const Timing& timing : fit.timings) {
    fit.max_rate = std::max(fit.max_rate, timing.block / timing.time);
  }
  Fit trial = fit;
  const double deepest = std::min(fit.timings.back().depth, kDeepestQueue);
  while (++trial.queue_depth <= deepest) {
    if (squared_residuals(trial) < squared_residuals(fit)) {
      fit.queue_depth = trial.queue_depth;
    }
  }
}

}  // namespace

double Fit::time_for(const Timing& timing) const {
  return std::max((latency + timing.block / rate) / std::min(timing.depth, queue_depth), timing.block / max_rate);
}

std::optional<Fit> fit_of(std::span<const Timing> timings, bool writing) {
  Fit fit{.writing = writing};
  std::ranges::copy_if(timings, std::back_inserter(fit.timings),
                       [&](const Timing& timing) { return timing.writing == writing; });
  std::ranges::sort(fit.timings, {}, [](const Timing& timing) { return std::pair(timing.depth, timing.block); });
  const auto queued = std::ranges::find_if(fit.timings, [](const Timing& timing) { return timing.depth > 1; });
  const std::span<const Timing> singles(fit.timings.begin(), queued);
  if (singles.empty() || singles.front().block == singles.back().block) {
    return std::nullopt;
  }
  fit_line(singles, fit);
  if (queued != fit.timings.end()) {
    fit_queue(fit);
  }
  return fit;
}

}  // namespace sysd::runtime
