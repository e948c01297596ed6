// What every other header needs: time, and the one exception type.
#pragma once

#include <chrono>
#include <cstdint>
#include <stdexcept>

#define LCDSIM_API __attribute__((visibility("default")))

namespace lcdsim {

/// Simulated time. Any integer std::chrono duration converts to it; the range is 106 days.
using Time = std::chrono::duration<std::int64_t, std::pico>;

/// Unusable input or options. The message names the cause and is fit to show to a user.
class LCDSIM_API Error : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
};

} // namespace lcdsim
