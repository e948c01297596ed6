#include "check/look_ahead.hpp"

#include "check/ring_filter.hpp"
#include "check/strobe.hpp"
#include "check/transfer.hpp"

#include <algorithm>
#include <cstdlib>
#include <span>

namespace lcdsim {
namespace {

using Strobes = std::span<const Strobe>;

/// Gathers the first strobes of each controller.
class Collector {
  public:
    explicit Collector(int controllers) : lanes_(static_cast<std::size_t>(controllers)) {}

    void sample(const BusSample& now) {
        for (std::size_t i = 0; i < lanes_.size(); ++i) {
            Lane& lane = lanes_[i];
            const Lines enable = enable_of(static_cast<int>(i));
            if (now.high & enable) {
                if ((before_.high & enable) == 0)
                    lane.pulse.rise(now.time, started_ && (before_.unknown & enable) == 0);
                lane.pulse.hold(now);
            } else if (before_.high & enable) {
                add(lane, lane.pulse.fall(before_, now.time));
            }
        }
        before_ = now;
        started_ = true;
    }
    void bounce(Time /*edge*/, Time /*start*/) {}

    [[nodiscard]] bool has_enough() const {
        return total_ >= most_strobes ||
               std::ranges::all_of(lanes_, [](const Lane& lane) { return lane.writes >= enough_writes; });
    }
    [[nodiscard]] Strobes strobes(std::size_t controller) const { return lanes_[controller].strobes; }

  private:
    static constexpr int enough_writes = 32;
    static constexpr int most_strobes = 1 << 16; // a host can poll thousands of times for one Clear

    struct Lane {
        Pulse pulse;
        std::vector<Strobe> strobes;
        int writes = 0;
    };

    void add(Lane& lane, const Strobe& strobe) {
        if (total_ >= most_strobes)
            return;
        ++total_;
        if (lane.writes >= enough_writes)
            return;
        lane.strobes.push_back(strobe);
        lane.writes += strobe.rw ? 0 : 1;
    }

    std::vector<Lane> lanes_;
    BusSample before_;
    bool started_ = false;
    int total_ = 0;
};

/// The host's instruction writes before its first data transfer.
std::vector<Strobe> opening_instructions(Strobes strobes) {
    std::vector<Strobe> opening;
    for (const Strobe& strobe : strobes) {
        if (strobe.rs && !strobe.stray)
            break;
        if (strobe.is_instruction() && !strobe.stray)
            opening.push_back(strobe);
    }
    return opening;
}

/// A function set comes first; or both it and a display control come, so that nothing needs to be assumed.
bool is_8_bit_initialisation(Strobes opening) {
    const auto is = [](Operation operation) {
        return [=](const Strobe& strobe) { return operation_of({.byte = strobe.db}) == operation; };
    };
    return !opening.empty() && (is(Operation::function_set)(opening.front()) ||
                                (std::ranges::any_of(opening, is(Operation::function_set)) &&
                                 std::ranges::any_of(opening, is(Operation::display_control))));
}

/// Nibbles 3, perhaps sent as bytes 03, or else a 2 to switch the bus and the 2 of the function set after it.
bool is_4_bit_initialisation(Strobes opening, bool more_follows) {
    const auto rest = std::ranges::find_if(opening, [](const Strobe& strobe) {
        return strobe.nibble() != 0 && strobe.nibble() != eight_bit_nibble;
    });
    const auto threes =
        std::count_if(opening.begin(), rest, [](const Strobe& strobe) { return strobe.nibble() != 0; });
    if (threes >= 2 || (threes == 1 && rest == opening.end() && !more_follows))
        return true;
    return opening.end() - rest >= 2 && rest[0].nibble() == four_bit_nibble &&
           rest[1].nibble() == four_bit_nibble;
}

constexpr int decisive = 6;

/// Weighs where bytes begin: positive for the first strobe, negative for the second. RS and R/W change only
/// between bytes, and the gap between bytes is longer than the one inside a byte. The earliest evidence
/// decides, since a host can fall out of step later.
int phase_vote(Strobes strobes, Time sample_period) {
    int vote = 0;
    for (std::size_t i = 1; i < strobes.size() && std::abs(vote) < decisive; ++i) {
        const int begins_byte = i % 2 == 0 ? 1 : -1;
        if (!strobes[i].same_address(strobes[i - 1]))
            vote += 4 * begins_byte;
        if (i + 1 == strobes.size())
            break;
        const Time before = strobes[i].fall - strobes[i - 1].fall;
        const Time after = strobes[i + 1].fall - strobes[i].fall;
        const auto [shorter, longer] = std::minmax(before, after);
        const Time excess = longer - shorter;
        const int weight = excess <= sample_period ? 0 : excess - sample_period > shorter ? 3 : 1;
        vote += (before > after ? weight : -weight) * begins_byte;
    }
    return vote;
}

/// Whether the first few pairs of strobes are bytes that a host might send.
bool pairs_make_sense(Strobes strobes) {
    int bytes = 0;
    for (std::size_t i = 0; i + 1 < strobes.size() && bytes < 2; i += 2) {
        const Strobe& high = strobes[i];
        const Strobe& low = strobes[i + 1];
        if (high.stray)
            continue;
        if (!high.same_address(low))
            return false;
        bytes += high.is_instruction() && high.nibble() == 0 && low.nibble() == 0 ? 0 : 1;
    }
    return bytes > 0;
}

/// Whether the host leaves DB3..DB0 at one level, high or low.
bool low_lines_idle(Strobes strobes) {
    const auto always = [&](int level) {
        return std::ranges::all_of(strobes, [&](const Strobe& strobe) {
            return strobe.stray || strobe.rw || (strobe.db & line::db_low) == level;
        });
    };
    return always(0) || always(line::db_low);
}

std::optional<Running> judge(Strobes strobes, const BusTraits& traits) {
    const auto first = std::ranges::find(strobes, false, &Strobe::stray);
    const auto is_status = [](const Strobe& strobe) { return strobe.rw && !strobe.rs; };
    if (std::all_of(first, strobes.end(), is_status))
        return std::nullopt;

    const std::vector<Strobe> opening = opening_instructions(strobes);
    const bool has_data = std::any_of(first, strobes.end(), [](const Strobe& strobe) { return strobe.rs; });
    const bool eight_wires = (traits.wired & line::db_low) != 0;
    const bool nibbles = !eight_wires || low_lines_idle(strobes);
    if (nibbles && is_4_bit_initialisation(opening, has_data))
        return std::nullopt;

    const int vote = phase_vote(strobes, traits.sample_period);
    const bool leading_half = vote == 0 ? strobes.size() % 2 != 0 : vote < 0;
    if (nibbles && (!eight_wires || std::abs(vote) >= decisive) &&
        pairs_make_sense(strobes.subspan(leading_half ? 1 : 0)))
        return Running{.time = strobes.front().fall, .four_bit = true, .leading_half = leading_half};
    if (eight_wires && !is_8_bit_initialisation(opening))
        return Running{.time = strobes.front().fall};
    return std::nullopt;
}

void collect(BusSource& source, Collector& collector) {
    RingFilter filter;
    try {
        while (!collector.has_enough()) {
            const auto samples = source.next();
            if (samples.empty())
                break;
            for (const BusSample& sample : samples)
                filter.push(sample, collector);
        }
    } catch (const Error&) {
        // The replay reports the damage, if it runs that far.
    }
    filter.release(Time::max(), collector);
    source.rewind();
}

} // namespace

std::vector<std::optional<Running>> find_running(BusSource& source, int controllers) {
    Collector collector{controllers};
    collect(source, collector);
    std::vector<std::optional<Running>> found(static_cast<std::size_t>(controllers));
    for (std::size_t i = 0; i < found.size(); ++i)
        found[i] = judge(collector.strobes(i), source.traits());
    // A controller that the host has not yet addressed is taken to be like the other.
    for (std::size_t i = 0; i < found.size(); ++i)
        if (const auto other = found[found.size() - 1 - i]; other && collector.strobes(i).empty())
            found[i] = Running{.time = other->time, .four_bit = other->four_bit};
    return found;
}

} // namespace lcdsim
