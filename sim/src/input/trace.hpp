// What every file format is read into: named signals, and the changes of those that are asked for.
#pragma once

#include "input/file.hpp"
#include "lcdsim/base.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace lcdsim::input {

struct Scope {
    std::string name;
    std::size_t parent = 0;
    std::size_t depth = 0;
};

struct Signal {
    std::string name; ///< without a vector's range
    std::size_t scope = 0;
    std::size_t net = 0;    ///< the reader's number for it; signals that share one are the same wire
    unsigned width = 1;     ///< 0 where the values are not logic levels
    std::int64_t right = 0; ///< the index that the file gives a vector's rightmost bit
    bool ascending = false; ///< declared as [0:7]
};

/// One wire: a bit of a net, counted from the right.
struct Channel {
    std::size_t net = 0;
    unsigned bit = 0;
    friend auto operator<=>(const Channel&, const Channel&) = default;
};

/// A set of tapped channels.
using Levels = std::uint32_t;

/// Asks for a channel's level in the bits of `mask`.
struct Tap {
    Channel channel;
    Levels mask = 0;
};

/// The tapped channels from `time` on. `x` sets a bit in `unknown`; `z` sets it in both.
struct Change {
    Time time{};
    Levels high = 0;
    Levels unknown = 0;
};

struct Header {
    std::vector<Scope> scopes{Scope{}}; ///< the first is the nameless root
    std::vector<Signal> signals;
    std::optional<double> rate_hz; ///< the declared sample rate
    bool exact = false;            ///< a simulator wrote it
    Time resolution{1}; ///< the step of the times as written; a CSV file's is known once it is read
};

/// The base of the readers. They stream: memory does not depend on the length of the capture.
class Trace {
  public:
    virtual ~Trace() = default;

    [[nodiscard]] const Header& header() const { return header_; }
    /// Starts a pass from the beginning.
    void start(std::span<const Tap> taps);
    /// The next changes, valid until the next call; empty at the end. The first of a pass is at time 0, and
    /// the last is at the input's end, whether or not anything changes there.
    std::span<const Change> next();
    [[nodiscard]] virtual double progress() const = 0;

    struct Cut {
        std::uint64_t line = 0;
        Time time{};
    };
    /// Where the file was found to be cut short, once a pass has reached that place.
    [[nodiscard]] const std::optional<Cut>& cut() const { return cut_; }

  protected:
    explicit Trace(File& file) : file_{file} {}

    virtual void restart(std::span<const Tap> taps) = 0;
    /// Reads a bounded piece of the file and record()s it. Returns false at the end.
    virtual bool read_some() = 0;

    /// Notes the levels at a time, which must not go back.
    void record(Time time, Levels high, Levels unknown) {
        if (high != last_.high || unknown != last_.unknown || !started_) {
            last_ = {time, high, unknown};
            changes_.push_back(last_);
            started_ = true;
        }
        end_ = time;
    }
    void record_cut(std::uint64_t line) { cut_ = Cut{line, end_}; }

    File& file_;
    Header header_;

  private:
    std::vector<Change> changes_;
    Change last_;
    Time end_{};
    bool started_ = false;
    bool finished_ = false;
    std::optional<Cut> cut_;
};

/// Gives a signal the name and range in `declared`, such as "db [7:4]". Returns the range's width, if it has
/// one.
std::optional<std::uint64_t> set_name(Signal& signal, std::string_view declared);

/// A level as simulators and analysers write it, in the two bits of a Change: 1 is `high`, 2 is `unknown`.
enum class Level : std::uint8_t { low, high, unknown, floating, invalid };

constexpr Level level_of(char c) {
    switch (c) {
    case '0':
    case 'l':
    case 'L':
        return Level::low;
    case '1':
    case 'h':
    case 'H':
        return Level::high;
    case 'z':
    case 'Z':
        return Level::floating;
    case 'x':
    case 'X':
    case 'u':
    case 'U':
    case 'w':
    case 'W':
    case '-':
        return Level::unknown;
    default:
        return Level::invalid;
    }
}

/// Sets the channels in `mask` to a valid level.
constexpr void set_level(Change& change, Levels mask, Level level) {
    const auto bits = static_cast<Levels>(level);
    change.high = (change.high & ~mask) | (mask * (bits & 1U));
    change.unknown = (change.unknown & ~mask) | (mask * (bits >> 1U));
}

/// Tells the format from the content, and reads the header. `rate_hz` overrides the file's sample rate.
std::unique_ptr<Trace> open_trace(File& file, std::optional<double> rate_hz);

} // namespace lcdsim::input
