#include "support/bench.hpp"

#include <boost/test/framework.hpp>
#include <boost/test/results_collector.hpp>
#include <boost/test/tree/test_unit.hpp>

#include <algorithm>
#include <exception>
#include <iostream>

namespace lcdsim {
std::ostream& operator<<(std::ostream& out, BusWidth width) {
    return out << static_cast<int>(width) << "-bit";
}
} // namespace lcdsim

namespace lcdsim::test {
namespace {

namespace framework = boost::unit_test::framework;

unsigned long failures() {
    return boost::unit_test::results_collector.results(framework::current_test_case_id()).p_assertions_failed;
}

} // namespace

std::ostream& operator<<(std::ostream& out, const Setup& setup) {
    return out << setup.module << ' ' << setup.font << ' ' << setup.osc_hz << " Hz";
}

HostTiming datasheet_timing(const Setup& setup) {
    const Datasheet& sheet = datasheet(setup.module);
    return {
        .address_setup = sheet.address_setup,
        .e_high = sheet.e_high,
        .data_setup = sheet.data_setup,
        .hold = std::max(sheet.address_hold, sheet.data_hold),
        .read_delay = sheet.read_delay,
        .e_cycle = sheet.e_cycle,
        .clear_home = sheet.at(sheet.clear_home, setup.osc_hz),
        .other = sheet.at(sheet.other, setup.osc_hz),
        .data = sheet.at(sheet.data, setup.osc_hz),
        .power_on = sheet.at(sheet.power_on, setup.osc_hz),
        .after_poll = {},
    };
}

Bench::Bench(std::unique_ptr<Rig> rig, const Setup& setup, BusWidth width)
    : Probe{std::move(rig), setup}, Host{*this, width, datasheet_timing(setup)}, failures_before_{
                                                                                     failures()} {}

Bench::Bench(const Setup& setup, BusWidth width, instruction::Layout layout)
    : Bench{make_rig(setup), setup, width} {
    initialise_after_reset(layout);
}

Bench::~Bench() {
    if (failures() == failures_before_ && std::uncaught_exceptions() == 0)
        return;
    std::cout << post_mortem() << std::flush;
}

std::string Bench::read_from(std::uint8_t set_address, int count) {
    send(set_address);
    std::string bytes;
    for (int i = 0; i < count; ++i)
        bytes += static_cast<char>(read());
    return bytes;
}

} // namespace lcdsim::test
