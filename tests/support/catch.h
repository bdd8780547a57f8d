#pragma once

// The one place that knows which version of Catch2 is installed.
#if __has_include(<catch2/catch_all.hpp>)

#include <catch2/catch_all.hpp>

namespace sysd::test {
using Catch::Approx;
using Catch::Matchers::ContainsSubstring;
}  // namespace sysd::test

#else

#include <string>

#include <catch2/catch.hpp>

namespace sysd::test {
using Catch::Detail::Approx;

// NOLINTNEXTLINE(readability-identifier-naming): version 3's name for it
inline auto ContainsSubstring(const std::string& part) {
  return Catch::Matchers::Contains(part);
}
}  // namespace sysd::test

#endif
