// Strobes and nibbles, the busy flag, reset and initialisation.
#include "core/common.hpp"

#include <array>

namespace lcdsim::test {
namespace {

/// Holds these levels for a microsecond, and returns DB as it then stands.
int hold(Bench& lcd, const Pins& pins) {
    lcd.drive(pins);
    lcd.wait(1us);
    return lcd.sample();
}

/// Reads BF, with DB sampled at `time`.
bool bf_at(Bench& lcd, Time time) {
    lcd.wait_until(time - lcd.timing().address_setup - lcd.timing().read_delay);
    return lcd.status().busy;
}

/// Waits so that the next transfer's last strobe falls at `time`.
void aim_at(Bench& lcd, Time time) {
    const HostTiming& timing = lcd.timing();
    lcd.wait_until(time - timing.address_setup - timing.e_high -
                   (lcd.width() == BusWidth::four ? timing.e_cycle : Time{}));
}

/// Checks that what `start` sets going ends at the sheet's `nominal` time, or up to two periods before.
/// `start` returns when that time counts from.
template <class Start>
void check_busy_time(Bench& lcd, Time nominal, int phases, const Start& start) {
    const Time limit = lcd.sheet().at(nominal, lcd.setup().osc_hz);
    for (int phase = 0; phase < phases; ++phase) {
        lcd.wait(lcd.periods(1) * phase / phases);
        const Time from = start();
        BOOST_TEST_REQUIRE(lcd.status().busy, "BF is 0 in the very next strobe");
        if (lcd.sheet().follows_oscillator())
            BOOST_TEST_REQUIRE(bf_at(lcd, from + limit - lcd.periods(2) - 1ns), "BF falls early");
        BOOST_TEST_REQUIRE(!bf_at(lcd, from + limit), "BF falls late");
    }
}

void check_reset_state(Bench& lcd) {
    lcd.set_width(BusWidth::eight);
    BOOST_TEST(lcd.get(Register::instruction) == 0x00);
    lcd.print("ab");
    BOOST_TEST(lcd.ac() == 2);
    const View dark = lcd.view();
    BOOST_TEST(dark.duty == 8);
    BOOST_TEST(blank(dark));
    lcd.send(display_control(true));
    BOOST_TEST(lcd.row(0) == "ab");
    BOOST_TEST(lcd.read_from(set_ddram_address(2), 78) == std::string(78, ' '));
}

} // namespace

BOOST_AUTO_TEST_SUITE(bus)

BOOST_AUTO_TEST_CASE(db_is_driven_only_while_e_and_rw_are_high) {
    Bench lcd;
    lcd.send(set_ddram_address(0x55));
    for (const std::uint8_t db : std::array<std::uint8_t, 2>{0x00, 0xFF}) {
        for (const bool rs : {true, false}) {
            BOOST_TEST(hold(lcd, {.rs = rs, .rw = true, .db = db}) == db);
            BOOST_TEST(hold(lcd, {.rs = rs, .rw = false, .db = db}) == db);
            BOOST_TEST(hold(lcd, {.e = true, .rs = rs, .rw = false, .db = db}) == db);
            BOOST_TEST(hold(lcd, {.e = true, .rs = rs, .rw = true, .db = db}) == (rs ? ' ' : 0x55));
            hold(lcd, {.e = true, .rw = true, .db = db}); // end as a status read, which changes nothing
            BOOST_TEST(hold(lcd, {.rw = true, .db = db}) == db);
        }
    }
}

BOOST_AUTO_TEST_CASE(four_bit_read_drives_only_the_high_lines) {
    Bench lcd{any_setup(), BusWidth::four};
    lcd.send(set_ddram_address(0x5A));
    for (const std::uint8_t db : std::array<std::uint8_t, 2>{0x00, 0xFF}) {
        for (const int nibble : {0x50, 0xA0}) {
            hold(lcd, {.rw = true, .db = db});
            BOOST_TEST(hold(lcd, {.e = true, .rw = true, .db = db}) == (nibble | (db & 0x0F)));
            BOOST_TEST(hold(lcd, {.rw = true, .db = db}) == db);
        }
    }
}

BOOST_AUTO_TEST_CASE(four_bit_write_ignores_the_low_lines) {
    Bench lcd{any_setup(), BusWidth::four};
    lcd.set_width(BusWidth::eight); // to drive all eight lines
    for (const int low : {0x0, 0x5, 0xA}) {
        lcd.put(Register::data, static_cast<std::uint8_t>(0x60 | low));
        lcd.write(static_cast<std::uint8_t>(0x30 | low));
    }
    BOOST_TEST(lcd.row(0) == "ccc");
}

BOOST_AUTO_TEST_CASE(write_takes_the_lines_as_they_are_at_the_fall) {
    Bench lcd;
    for (const std::uint8_t data : std::array<std::uint8_t, 2>{0x55, 0xAA}) {
        const auto wrong = static_cast<std::uint8_t>(~data);
        hold(lcd, {.rw = true, .db = wrong});
        hold(lcd, {.e = true, .rw = true, .db = wrong});
        lcd.drive({.e = true, .rs = true, .db = data});
        lcd.wait(lcd.sheet().data_setup);
        lcd.drive({.rs = true, .db = data});
        lcd.wait(lcd.timing().hold);
        hold(lcd, {.rw = true, .db = wrong});
        lcd.wait(lcd.timing().data);
    }
    BOOST_TEST(lcd.read_from(set_ddram_address(0), 3) == "\x55\xAA ");
}

BOOST_AUTO_TEST_CASE(e_may_idle_high) {
    Bench lcd;
    for (const char letter : {'a', 'b'}) {
        Pins pins{.e = true, .rs = true, .db = 0x00};
        lcd.drive(pins);
        lcd.wait(5ms);
        pins.db = static_cast<std::uint8_t>(letter);
        hold(lcd, pins);
        pins.e = false;
        lcd.drive(pins);
        lcd.wait(150ns); // the shortest low time
    }
    hold(lcd, {.e = true, .rw = true});
    lcd.wait(lcd.timing().data);
    hold(lcd, {.rw = true});
    BOOST_TEST(lcd.ac() == 2);
    BOOST_TEST(lcd.row(0) == "ab");
}

BOOST_AUTO_TEST_CASE(bounce_at_either_edge_is_still_one_strobe) {
    Bench lcd{any_setup(), BusWidth::four};
    const std::string text = distinct(40);
    for (const char letter : text) {
        for (const int nibble : {letter & 0xF0, letter << 4}) {
            Pins pins{.rs = true, .db = static_cast<std::uint8_t>(nibble)};
            lcd.drive(pins);
            lcd.wait(67ns); // no multiple of a clock, so that the bounces meet many phases
            for (const Time steady : {Time{450ns}, Time{700ns}}) {
                for (const Time level : {Time{2ns}, Time{17ns}, steady}) {
                    pins.e = !pins.e;
                    lcd.drive(pins);
                    lcd.wait(level);
                }
            }
        }
        lcd.wait(lcd.timing().data);
    }
    BOOST_TEST(lcd.row(0) == text);
}

BOOST_AUTO_TEST_CASE(lone_nibble_3_arrives_as_3f) {
    Bench lcd{any_setup(), BusWidth::eight, Layout::one_line};
    lcd.put_nibble(Register::instruction, 3);
    lcd.wait(lcd.timing().other);
    BOOST_TEST(lcd.view().duty == 16);
}

BOOST_AUTO_TEST_CASE(second_strobe_says_what_the_transfer_is) {
    Bench lcd{any_setup(), BusWidth::four};
    lcd.put_nibble(Register::instruction, 0x6);
    lcd.put_nibble(Register::data, 0x1);
    lcd.wait(lcd.timing().data);
    BOOST_TEST(lcd.ac() == 1);

    lcd.put_nibble(Register::data, 0xC);
    lcd.put_nibble(Register::instruction, 0x5);
    lcd.wait(lcd.timing().other);
    BOOST_TEST(lcd.ac() == 0x45);

    lcd.put_nibble(Register::data, 0x7);
    BOOST_TEST(lcd.get_nibble(Register::instruction) == 0x5);
    BOOST_TEST(lcd.get(Register::instruction) == 0x45);

    lcd.send(set_ddram_address(0));
    lcd.put_nibble(Register::instruction, 0x0);
    BOOST_TEST(lcd.get_nibble(Register::data) == 0x1);
    lcd.wait(lcd.timing().data);
    BOOST_TEST(lcd.ac() == 1);
    BOOST_TEST(lcd.row(0) == "a");
}

BOOST_AUTO_TEST_CASE(phase_flips_while_busy_and_outlasts_any_wait) {
    Bench lcd{any_setup(), BusWidth::four};
    lcd.put(Register::instruction, clear_display);
    lcd.put_nibble(Register::data, 0x6);
    lcd.wait(lcd.timing().clear_home + 20ms);
    lcd.put_nibble(Register::data, 0x1);
    lcd.wait(lcd.timing().data);
    lcd.print("b");
    BOOST_TEST(lcd.row(0) == "ab");
}

BOOST_AUTO_TEST_CASE(new_width_holds_from_the_very_next_strobe) {
    Bench lcd;
    lcd.send(set_ddram_address(0x15));
    for (const BusWidth width : {BusWidth::four, BusWidth::eight}) {
        lcd.put(Register::instruction, function_set(width));
        lcd.set_width(width);
        BOOST_TEST(lcd.get(Register::instruction) == 0x80 + 0x15);
        lcd.wait_ready();
    }
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(busy)

BOOST_DATA_TEST_CASE(each_instruction_takes_the_sheets_time, all_setups(), setup) {
    Bench lcd{setup};
    const auto check_instruction = [&](std::uint8_t code, Time nominal, int phases) {
        BOOST_TEST_INFO_SCOPE("instruction " << +code);
        check_busy_time(lcd, nominal, phases, [&] {
            lcd.put(Register::instruction, code);
            return lcd.last_fall();
        });
    };
    for (std::uint8_t code = 0x01; code <= 0x03; ++code)
        check_instruction(code, lcd.sheet().clear_home, 3);
    for (const std::uint8_t code :
         {entry_mode(left), display_control(false), move_cursor(left), shift_display(right),
          function_set(BusWidth::eight), set_cgram_address(1), set_ddram_address(1), set_ddram_address(0x7F)})
        check_instruction(code, lcd.sheet().other, 8);

    for (const std::uint8_t ram : {set_ddram_address(0), set_cgram_address(0)}) {
        lcd.send(ram);
        for (std::uint8_t data = 0; data <= 4; ++data) // the bytes of the instructions with other times
            check_busy_time(lcd, lcd.sheet().data, 4, [&] {
                lcd.put(Register::data, data);
                return lcd.last_fall();
            });
        check_busy_time(lcd, lcd.sheet().data, 8, [&] {
            lcd.get(Register::data);
            return lcd.last_fall();
        });
    }
}

BOOST_DATA_TEST_CASE(power_on_and_rst_take_the_sheets_time, all_setups(), setup) {
    Bench lcd{make_rig(setup), setup};
    check_busy_time(lcd, lcd.sheet().power_on, 1, [] { return Time{}; });
    check_busy_time(lcd, lcd.sheet().power_on, 1, [&] {
        lcd.reset(100us);
        return lcd.now();
    });
}

BOOST_DATA_TEST_CASE(host_that_waits_the_sheets_time_loses_nothing, all_setups() * bus_widths(), setup,
                     width) {
    Bench lcd{setup, width};
    lcd.put(Register::instruction, clear_display);
    Time pause = lcd.timing().clear_home;
    for (int i = 0; i < 40; ++i) {
        aim_at(lcd, lcd.last_fall() + pause);
        lcd.put(Register::data, static_cast<std::uint8_t>('!' + i));
        aim_at(lcd, lcd.last_fall() + lcd.timing().data);
        lcd.put(Register::instruction, set_ddram_address(i + 1));
        pause = lcd.timing().other;
    }
    lcd.wait(pause);
    BOOST_TEST(lcd.read_from(set_ddram_address(0), 40) == distinct(40));
}

BOOST_DATA_TEST_CASE(transfer_while_busy_is_dropped_whole, all_setups() * bus_widths(), setup, width) {
    Bench lcd{setup, width};
    lcd.print("abc");
    const BusWidth other_width = width == BusWidth::four ? BusWidth::eight : BusWidth::four;
    const auto check_dropped = [&](const auto& intrude) {
        lcd.put(Register::instruction, return_home);
        const Time end = lcd.last_fall() + lcd.timing().clear_home;
        intrude();
        if (lcd.sheet().follows_oscillator()) {
            aim_at(lcd, end - lcd.periods(2) - 1ns);
            intrude();
        }
        BOOST_TEST(!bf_at(lcd, end));
        BOOST_TEST(lcd.read() == 'a');
        BOOST_TEST(lcd.ac() == 1);
    };
    check_dropped([&] { lcd.put(Register::data, 'X'); });
    check_dropped([&] { lcd.get(Register::data); });
    for (const std::uint8_t code : {clear_display, entry_mode(left, true), display_control(false, true, true),
                                    move_cursor(right), function_set(other_width, Layout::one_line),
                                    set_cgram_address(9), set_ddram_address(9), shift_display(left)})
        check_dropped([&] { lcd.put(Register::instruction, code); });
    const View view = lcd.view();
    BOOST_TEST(view.duty == 16);
    BOOST_TEST(view.row(0) == "abc");
}

BOOST_DATA_TEST_CASE(running_write_keeps_its_byte_whatever_follows, all_setups() * bus_widths(), setup,
                     width) {
    Bench lcd{setup, width};
    for (const char letter : distinct(20)) {
        lcd.put(Register::data, static_cast<std::uint8_t>(letter));
        lcd.status();
        if (lcd.sheet().follows_oscillator())
            lcd.put(Register::data, 0xFF);
        lcd.wait_ready();
    }
    BOOST_TEST(lcd.read_from(set_ddram_address(0), 21) == distinct(20) + " ");
}

BOOST_DATA_TEST_CASE(ac_is_final_when_bf_reads_0, all_setups(), setup) {
    Bench lcd{setup};
    const auto settled_ac = [&] {
        const Time deadline = lcd.now() + 2 * lcd.timing().clear_home;
        Host::Status status = lcd.status();
        while (status.busy && lcd.now() < deadline)
            status = lcd.status();
        return +status.address;
    };
    lcd.put(Register::instruction, set_ddram_address(0x3F));
    BOOST_TEST(settled_ac() == 0x57);
    lcd.put(Register::data, 'a');
    BOOST_TEST(settled_ac() == 0x58);
    lcd.get(Register::data);
    BOOST_TEST(settled_ac() == 0x59);
    lcd.put(Register::instruction, clear_display);
    BOOST_TEST(settled_ac() == 0x00);
    lcd.put(Register::instruction, move_cursor(left));
    BOOST_TEST(settled_ac() == 0x67);
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(reset)

BOOST_AUTO_TEST_CASE(power_on_gives_the_reset_state_and_drops_early_writes) {
    Bench lcd{make_rig(any_setup()), any_setup()};
    lcd.put(Register::instruction, function_set(BusWidth::four));
    lcd.put(Register::instruction, display_control(true, true));
    lcd.put(Register::data, 'X');
    lcd.wait_until(lcd.timing().power_on);
    check_reset_state(lcd);
    BOOST_TEST(lcd.read_from(set_cgram_address(0), 64) == std::string(64, '\0'));
}

BOOST_DATA_TEST_CASE(rst_gives_the_reset_state_and_keeps_cgram, layouts(), layout) {
    Bench lcd{any_setup(), BusWidth::four, layout};
    lcd.print(std::string(80, '\xDF'));
    lcd.send(set_cgram_address(0x2B));
    lcd.print(scrambled(64));
    lcd.send(shift_display(right));
    lcd.send(entry_mode(left, true));
    lcd.send(display_control(true, true, true));
    lcd.put(Register::instruction, move_cursor(right)); // in mid-instruction
    lcd.put_nibble(Register::data, 0xF);                // and in mid-byte
    lcd.reset();
    lcd.wait(lcd.timing().power_on);
    check_reset_state(lcd);
    BOOST_TEST(lcd.read_from(set_cgram_address(0x2B), 64) == scrambled(64));
    lcd.send(function_set(BusWidth::four));
    lcd.set_width(BusWidth::four);
    lcd.send(set_ddram_address(0x12));
    BOOST_TEST(lcd.ac() == 0x12);
}

BOOST_DATA_TEST_CASE(both_initialisations_work_from_power_on, all_setups() * bus_widths(), setup, width) {
    for (const auto initialise : {&Host::initialise, &Host::initialise_after_reset}) {
        Bench lcd{make_rig(setup), setup, width};
        lcd.timing().poll = true;
        (lcd.*initialise)(Layout::two_lines);
        lcd.print(distinct(41));
        BOOST_TEST(lcd.ac() == 0x41);
        BOOST_TEST(lcd.read_from(set_ddram_address(0), 42) == distinct(41) + " ");
    }
}

BOOST_DATA_TEST_CASE(initialisation_restores_step_after_any_half_byte, bus_widths(), width) {
    Bench lcd{any_setup(), width};
    lcd.timing().power_on = {};
    lcd.timing().init_first =
        lcd.timing().clear_home;             // nothing that its first nibble may complete takes longer
    for (int half = -2; half < 16; ++half) { // -2 is 8-bit mode, and -1 is 4-bit mode in step
        lcd.send(function_set(half == -2 ? BusWidth::eight : BusWidth::four));
        if (half >= 0)
            lcd.put_nibble(half % 2 == 0 ? Register::instruction : Register::data,
                           static_cast<std::uint8_t>(half));
        lcd.initialise();
        lcd.print("ok");
        BOOST_TEST_INFO("half byte " << half);
        BOOST_TEST_REQUIRE(lcd.read_from(set_ddram_address(0), 3) == "ok ");
    }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace lcdsim::test
