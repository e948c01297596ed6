// Initialisation by instruction and by reset, from any state.
#include "tight_host.hpp"

#include <boost/test/unit_test.hpp>

namespace lcdsim::test {
namespace {

using namespace instruction;

/// Where a host that has gone away left the bus.
struct BusState {
    BusWidth width;
    std::optional<Transfer> half{}; ///< a lone first nibble
};

std::vector<BusState> all_bus_states() {
    std::vector<BusState> states{{BusWidth::eight}, {BusWidth::four}};
    for (const Transfer& half : {command(0), data_write(4), status_read, data_read})
        states.push_back({BusWidth::four, half});
    for (int nibble = 1; nibble < 16; ++nibble)
        states.push_back({BusWidth::four, command(nibble)});
    return states;
}

/// Takes a ready controller far from its initial state, starts `last`, and leaves the bus in `state`.
void disorder(TightHost& host, const BusState& state, const Transfer& last) {
    host.run(command(function_set(state.width, Layout::one_line) | (host.random() & 0x0C)));
    host.width = state.width;
    host.run(command(set_ddram_address(0)));
    for (int i = 0; i < 4; ++i)
        host.run(data_write('#'));
    host.run(command(display_control(true, true, true)));
    host.run(command(entry_mode(Direction::left, true)));
    host.run(command(shift_display(Direction::left)));
    host.run(command(host.random() | 0x40)); // an address in either RAM
    host.transfer(last);
    if (state.half)
        host.nibble(*state.half);
}

void pulse_reset(TightHost& host, std::int64_t clocks_from_now) {
    Top& top = host.top;
    if (clocks_from_now > 0)
        top.advance_to(top.edge_after(top.now(), clocks_from_now));
    top.set_reset(true);
    top.advance_to(top.edge_after(top.now()));
    top.set_reset(false);
    host.width = BusWidth::eight;
    host.rest_until(top.now() + scaled(top.build(), &Datasheet::power_on));
}

/// The HD44780U's sequence from its first function set on, with no wait longer than it gives.
void initialise(TightHost& host, BusWidth width) {
    const Time other = scaled(host.top.build(), &Datasheet::other);
    host.width = BusWidth::eight; // so that lone nibbles find DB3..DB0 pulled up
    for (const Time pause : {Time{4100us}, Time{100us}, other}) {
        if (width == BusWidth::four)
            host.nibble(command(3));
        else
            host.strobe(command(0x30));
        host.rest_until(host.last_fall() + pause);
    }
    if (width == BusWidth::four) {
        host.nibble(command(2));
        host.rest_until(host.last_fall() + other);
    }
    host.width = width;
    for (const std::uint8_t code :
         {function_set(width), display_control(false), clear_display, entry_mode(Direction::right)})
        host.run(command(code));
}

/// Whether AC is 0 in a blank DDRAM and counts up, through the end of a line of `line_length`.
bool is_fresh(TightHost& host, int line_length) {
    bool fresh = host.transfer(status_read) == 0;
    for (int i = 0; i < 4; ++i)
        fresh = host.run(data_read) == ' ' && fresh;
    host.run(command(set_ddram_address(39)));
    host.run(data_write('o'));
    host.run(data_write('k'));
    fresh = host.transfer(status_read) == (line_length == 40 ? 0x41 : 41) && fresh;
    host.run(command(set_ddram_address(39)));
    return host.run(data_read) == 'o' && host.run(data_read) == 'k' && fresh;
}

std::ostream& operator<<(std::ostream& out, const BusState& state) {
    out << "from " << static_cast<int>(state.width) << " bits";
    if (state.half)
        out << " and a nibble " << +state.half->value << " with RS=" << state.half->rs
            << " R/W=" << state.half->rw;
    return out;
}

} // namespace

BOOST_AUTO_TEST_SUITE(initialisation)

BOOST_AUTO_TEST_CASE(by_instruction_from_power_on) {
    for (const Build& build : nominal_builds())
        for (const BusWidth width : both_widths) {
            TightHost host{build};
            host.rest_until(std::max<Time>(15ms, scaled(build, &Datasheet::power_on)));
            initialise(host, width);
            BOOST_TEST(is_fresh(host, 40), build << ", to " << static_cast<int>(width) << " bits");
        }
}

// Without the opening 15 ms, so that the first nibble also meets a running Clear.
BOOST_AUTO_TEST_CASE(by_instruction_from_every_bus_state) {
    for (const Build& build : nominal_builds()) {
        TightHost host{build};
        host.start(BusWidth::eight);
        for (const BusWidth width : both_widths)
            for (const BusState& state : all_bus_states())
                for (const Transfer& last : {status_read, command(clear_display)}) {
                    disorder(host, state, last);
                    initialise(host, width);
                    BOOST_TEST_REQUIRE(is_fresh(host, 40), build << ", " << state << (last.rw ? "" : ", busy")
                                                                 << ", to " << static_cast<int>(width)
                                                                 << " bits");
                }
    }
}

BOOST_AUTO_TEST_CASE(by_instruction_after_rst_in_mid_instruction) {
    for (const Build& build : nominal_builds()) {
        TightHost host{build};
        host.start(BusWidth::eight);
        for (const BusWidth width : both_widths)
            for (const BusState& state :
                 std::vector<BusState>{{BusWidth::eight}, {BusWidth::four, command(8)}})
                for (const Transfer& last : {data_write('x'), command(clear_display)}) {
                    disorder(host, state, last);
                    pulse_reset(host, last.rs ? 2 : 60);
                    initialise(host, width);
                    BOOST_TEST_REQUIRE(is_fresh(host, 40), build << ", " << state << ", to "
                                                                 << static_cast<int>(width) << " bits");
                }
    }
}

// One clock of `rst`, in each of the clocks in which a transfer is on its way through the core.
BOOST_AUTO_TEST_CASE(rst_alone_undoes_any_instruction_under_way) {
    const std::array transfers{data_write('x'),
                               data_read,
                               command(set_cgram_address(9)),
                               command(set_ddram_address(0x45)),
                               command(move_cursor(Direction::right)),
                               command(shift_display(Direction::right)),
                               command(entry_mode(Direction::left, true)),
                               command(function_set(BusWidth::four)),
                               command(return_home)};
    for (const Build& build : nominal_builds()) {
        if (build.module != "hd44780" && build.module != "fast")
            continue;
        TightHost host{build};
        host.start(BusWidth::eight);
        for (const Transfer& last : transfers)
            for (int clocks = 0; clocks < 6; ++clocks) {
                disorder(host, {BusWidth::eight}, last);
                pulse_reset(host, clocks);
                BOOST_TEST_REQUIRE(is_fresh(host, 80), build << ": rst " << clocks
                                                             << " clocks after RS=" << last.rs
                                                             << " R/W=" << last.rw << " DB=" << +last.value);
            }
    }
}

// Each E falls exactly when the sheet allows.
BOOST_AUTO_TEST_CASE(wc2002a_from_power_on) {
    for (const Build& build : nominal_builds()) {
        TightHost host{build};
        Time due{};
        const auto send_after = [&](Time wait, std::uint8_t code) {
            BOOST_TEST_REQUIRE(host.end_next_at(due += wait));
            host.transfer(command(code));
            BOOST_TEST((host.transfer(status_read) & busy_flag) != 0,
                       build << ": " << +code << " did not run");
        };
        if (scaled(build, &Datasheet::power_on) > 30ms)
            continue;
        send_after(30ms, function_set(BusWidth::eight));
        send_after(39us, display_control(true));
        send_after(39us, clear_display);
        send_after(1530us, entry_mode(Direction::right));
        host.rest_until(due + 39us);
        BOOST_TEST(is_fresh(host, 40), build);
    }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace lcdsim::test
