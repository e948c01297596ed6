#include "lcdsim/host.hpp"

#include <algorithm>
#include <string>

namespace lcdsim {
namespace {

using namespace instruction;

constexpr std::uint8_t released = 0xFF;

Time checked(Time time) {
    if (time < Time::zero())
        throw Error{"a time in the host's timing is negative"};
    return time;
}

} // namespace

Host::Host(Port& port, BusWidth width, const HostTiming& timing)
    : port_{&port}, width_{width}, timing_{timing} {}

void Host::initialise(Layout layout) {
    port_->wait(checked(timing_.power_on));
    for (const Time pause : {timing_.init_first, timing_.init_second, timing_.other}) {
        if (width_ == BusWidth::four)
            put_nibble(Register::instruction, 3);
        else
            put(Register::instruction, function_set(BusWidth::eight, Layout::one_line));
        port_->wait(checked(pause));
    }
    if (width_ == BusWidth::four) {
        put_nibble(Register::instruction, 2);
        port_->wait(timing_.other);
    }
    send(function_set(width_, layout));
    send(display_control(false));
    send(clear_display);
    send(entry_mode(Direction::right));
}

void Host::initialise_after_reset(Layout layout) {
    port_->wait(checked(timing_.power_on));
    if (width_ == BusWidth::four) {
        put_nibble(Register::instruction, 2);
        port_->wait(checked(timing_.other));
    }
    send(function_set(width_, layout));
    send(display_control(true));
    send(clear_display);
    send(entry_mode(Direction::right));
}

void Host::send(std::uint8_t code) {
    put(Register::instruction, code);
    const bool slow = code >= clear_display && code < entry_mode(Direction::left);
    finish(slow ? timing_.clear_home : timing_.other);
}

void Host::write(std::uint8_t data) {
    put(Register::data, data);
    finish(timing_.data);
}

void Host::print(std::string_view codes) {
    for (const char code : codes)
        write(static_cast<std::uint8_t>(code));
}

std::uint8_t Host::read() {
    const std::uint8_t data = get(Register::data);
    finish(timing_.data);
    return data;
}

void Host::wait_ready() {
    if (enable_ == Enable::both) {
        for (const Enable enable : {Enable::e, Enable::e2}) {
            Host one = *this;
            one.select(enable);
            one.wait_ready();
        }
        return;
    }
    const Time strobe_time = std::max(timing_.e_cycle, timing_.address_setup + timing_.e_high + timing_.hold);
    const Time round = strobe_time * (width_ == BusWidth::four ? 2 : 1) + timing_.poll_interval;
    for (Time waited{}; status().busy; waited += round) {
        if (waited >= timing_.poll_timeout || round == Time::zero())
            throw Error{"the busy flag still reads 1 after " +
                        std::to_string(waited / std::chrono::microseconds{1}) +
                        " us: check the bus width, and that the module has been initialised"};
        port_->wait(checked(timing_.poll_interval));
    }
    port_->wait(checked(timing_.after_poll));
}

Host::Status Host::status() {
    const std::uint8_t value = get(Register::instruction);
    return {(value & 0x80) != 0, static_cast<std::uint8_t>(value & 0x7F)};
}

void Host::put(Register target, std::uint8_t value) {
    if (width_ == BusWidth::eight) {
        strobe(target, false, value);
    } else {
        put_nibble(target, static_cast<std::uint8_t>(value >> 4));
        put_nibble(target, value);
    }
}

std::uint8_t Host::get(Register source) {
    if (width_ == BusWidth::eight)
        return strobe(source, true, released);
    const std::uint8_t high = get_nibble(source);
    return static_cast<std::uint8_t>(high << 4 | get_nibble(source));
}

void Host::put_nibble(Register target, std::uint8_t value) {
    strobe(target, false, static_cast<std::uint8_t>(value << 4 | 0x0F));
}

std::uint8_t Host::get_nibble(Register source) {
    return static_cast<std::uint8_t>(strobe(source, true, released) >> 4);
}

std::uint8_t Host::strobe(Register reg, bool read, std::uint8_t db) {
    const Time rise = checked(timing_.address_setup);
    const Time fall = rise + checked(timing_.e_high);
    const Time data_valid = std::max(Time::zero(), fall - checked(timing_.data_setup));
    const Time sample = std::min(rise + checked(timing_.read_delay), fall);
    const Time release = fall + checked(timing_.hold);
    const Time end = std::max(release, checked(timing_.e_cycle));

    Pins pins{.rs = reg == Register::data, .rw = read, .db = data_valid == Time::zero() ? db : released};
    Time now{};
    const auto reach = [&](Time time) {
        if (time > now)
            port_->wait(time - now);
        now = time;
    };
    const auto present_data_by = [&](Time time) {
        if (pins.db == db || data_valid > time)
            return;
        reach(data_valid);
        pins.db = db;
        port_->drive(pins);
    };

    port_->drive(pins);
    present_data_by(rise);
    reach(rise);
    pins.e = enable_ != Enable::e2;
    pins.e2 = enable_ == Enable::e2 || (enable_ == Enable::both && !read); // two would fight over DB
    port_->drive(pins);
    present_data_by(fall);
    if (read)
        reach(sample);
    const std::uint8_t answer = read ? port_->read() : db;
    reach(fall);
    pins.e = pins.e2 = false;
    port_->drive(pins);
    if (pins.db != released) {
        reach(release);
        pins.db = released;
        port_->drive(pins);
    }
    reach(end);
    return answer;
}

void Host::finish(Time timed) {
    if (timing_.poll)
        wait_ready();
    else
        port_->wait(checked(timed));
}

} // namespace lcdsim
