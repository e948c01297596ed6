#include "support/bench.hpp"

#include "support/environment.hpp"

#include <boost/test/framework.hpp>
#include <boost/test/results_collector.hpp>
#include <boost/test/tree/test_unit.hpp>

#include <algorithm>
#include <exception>
#include <filesystem>
#include <iostream>
#include <span>
#include <utility>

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

// Each Bench overwrites the waveform of the one before, until one has seen a failure.
bool wave_shows_a_failure = false;

/// Runs the present test case alone.
std::string rerun_command() {
    const auto& suite = framework::master_test_suite();
    const std::span arguments{suite.argv, static_cast<std::size_t>(suite.argc)};
    std::string command = "'" + std::filesystem::absolute(arguments.front()).lexically_normal().string() +
                          "' --run_test=" + framework::current_test_case().full_name();
    if (arguments.size() > 1)
        command += " --";
    for (const char* argument : arguments.subspan(1))
        command += std::string{" '"} + argument + "'";
    return command;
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
    : Probe{std::move(rig), setup}, Host{*this, width, datasheet_timing(setup)} {
    failures_before_ = failures();
    if (const auto path = from_environment("LCDSIM_WAVE"); path && !wave_shows_a_failure)
        begin_trace(*path);
}

Bench::Bench(const Setup& setup, BusWidth width, instruction::Layout layout)
    : Bench{make_rig(setup), setup, width} {
    initialise_after_reset(layout);
}

Bench::~Bench() {
    try {
        if ((failures() != failures_before_ || std::uncaught_exceptions() > 0) && !quiet())
            explain();
        end_trace();
    } catch (const std::exception& error) {
        std::cout << error.what() << '\n';
    }
}

void Bench::explain() {
    std::cout << post_mortem();
    if (const auto path = from_environment("LCDSIM_WAVE"); path && !std::exchange(wave_shows_a_failure, true))
        std::cout << "Its waveform is in " << *path << '\n';
    else
        std::cout << "For its waveform:\n  " << variables_ << (variables_.empty() ? "" : " ")
                  << "LCDSIM_WAVE=failure.vcd " << rerun_command() << '\n';
    std::cout << std::flush;
}

std::string Bench::read_from(std::uint8_t set_address, int count) {
    send(set_address);
    std::string bytes;
    for (int i = 0; i < count; ++i)
        bytes += static_cast<char>(read());
    return bytes;
}

} // namespace lcdsim::test
