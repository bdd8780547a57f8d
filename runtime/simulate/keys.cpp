#include "runtime/simulate/keys.h"

#include <algorithm>
#include <charconv>
#include <optional>
#include <string_view>

namespace sysd::runtime {
namespace {

std::optional<std::uint64_t> number_of(std::string_view key) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(key.begin(), key.end(), number);
  return error == std::errc() && end == key.end() ? std::optional(number) : std::nullopt;
}

std::vector<std::uint64_t> places_of(const std::vector<std::string>& keys, std::uint64_t records) {
  std::vector<std::uint64_t> places(keys.size());
  const auto numbers_a_record = [&](const std::string& key) {
    return number_of(key) >= 1U && number_of(key) <= records;
  };
  if (std::ranges::all_of(keys, numbers_a_record)) {
    std::ranges::transform(keys, places.begin(), [](const std::string& key) { return number_of(key).value() - 1; });
    return places;
  }
  const auto rank = [](std::string_view key) { return std::pair(number_of(key).value_or(UINT64_MAX), key); };
  std::vector<std::pair<std::uint64_t, std::string_view>> distinct(keys.size());
  std::ranges::transform(keys, distinct.begin(), rank);
  std::ranges::sort(distinct);
  distinct.erase(std::ranges::unique(distinct).begin(), distinct.end());
  std::ranges::transform(keys, places.begin(), [&](const std::string& key) {
    const auto before = static_cast<std::uint64_t>(std::ranges::lower_bound(distinct, rank(key)) - distinct.begin());
    return before * records / distinct.size();
  });
  return places;
}

}  // namespace

KeyDrawer::KeyDrawer(const KeyPattern& pattern, std::uint64_t records)
    : kind_(pattern.kind),
      records_(std::max<std::uint64_t>(records, 1)),
      listed_(places_of(pattern.listed, records_)) {}

std::uint64_t KeyDrawer::draw(Chance& chance) {
  if (!listed_.empty()) {
    return listed_[next_++ % listed_.size()];
  }
  const double skew = kind_ == KeyPattern::Kind::kClustered ? std::log(0.2) / std::log(0.8) : 1;
  return static_cast<std::uint64_t>(static_cast<double>(records_) * std::pow(chance.fraction(), skew));
}

}  // namespace sysd::runtime
