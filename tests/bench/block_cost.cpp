// The loop of block_cost.sysd. It takes the same inputs as arguments, and prints the sum and the loop's seconds.

#include <chrono>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include <fmt/core.h>

int main(int count, char** words) {
  const std::vector<std::string> arguments(words + 1, words + count);
  const auto input = [&](std::size_t index) {
    return index < arguments.size() ? std::strtod(arguments[index].c_str(), nullptr) : 0;
  };
  const double data = input(0);
  const double rate = input(1);
  const double start_stop = input(2);
  const double cliff = input(3);
  const auto largest = static_cast<std::int64_t>(input(4));

  const auto start = std::chrono::steady_clock::now();
  double sum = 0;
  for (std::int64_t size = 1; size <= largest; ++size) {
    const auto block = static_cast<double>(size);
    sum += (data / rate) + (std::ceil(data / block) * (block <= cliff ? start_stop : 2 * start_stop));
  }
  const volatile double finished = sum;  // so that the loop cannot move past the clock
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  fmt::print("{} {}\n", static_cast<double>(finished), time.count());
}
