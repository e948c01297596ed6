#include "support/pin_trace.hpp"

#include "output/trace.hpp"
#include "output/wave.hpp"

#include <bitset>

namespace lcdsim::test {
namespace {

constexpr std::size_t first_bus = 0, rst = 4, first_scan = 5;

const std::vector<TraceSignal>& signals() {
    static const std::vector<TraceSignal> all{{"bus", "e"},        {"bus", "rs"},   {"bus", "rw"},
                                              {"bus", "db", 8},    {"bus", "rst"},  {"scan", "com", 16},
                                              {"scan", "seg", 40}, {"scan", "cl1"}, {"scan", "cl2"},
                                              {"scan", "m"},       {"scan", "d"}};
    return all;
}

} // namespace

PinTrace::PinTrace(const std::string& path)
    : trace_{(wave_format_of(path) == WaveFormat::vcd ? open_vcd : open_fst)({path}, signals())},
      bits_(signals().size()) {
    trace_->set_time(time_);
    bus(time_, {});
    reset(time_, false);
}

PinTrace::~PinTrace() = default;

void PinTrace::bus(Time time, const Pins& pins) {
    change(time, first_bus, {pins.e, pins.rs, pins.rw, pins.db});
}

void PinTrace::reset(Time time, bool level) {
    change(time, rst, {level});
}

void PinTrace::scan(Time time, const ScanPins& pins) {
    change(time, first_scan, {pins.com, pins.seg, pins.cl1, pins.cl2, pins.m, pins.d});
}

void PinTrace::close(Time time) {
    change(time, 0, {});
    trace_->close();
}

void PinTrace::change(Time time, std::size_t first, std::initializer_list<std::uint64_t> values) {
    if (time > time_)
        trace_->set_time(time_ = time);
    std::size_t signal = first;
    for (const std::uint64_t value : values) {
        std::string bits = std::bitset<64>{value}.to_string().substr(64 - signals()[signal].width);
        if (bits != bits_[signal]) {
            trace_->change(signal, bits);
            bits_[signal] = std::move(bits);
        }
        ++signal;
    }
}

} // namespace lcdsim::test
