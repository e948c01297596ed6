#include "top/top.hpp"

#include <algorithm>
#include <iterator>

namespace lcdsim::test {
namespace {

constexpr std::int64_t second = Time::period::den;
__extension__ using Wide = __int128; // picoseconds times hertz

} // namespace

Top::Top(const Build& build)
    : build_{build}, model_{build.make()}, ports_{model_->ports()}, next_edge_{second / build.clk_hz},
      next_edge_fraction_{second % build.clk_hz} {
    ports_.clk = ports_.rst = ports_.e = 0;
    drive({});
}

void Top::drive(const Pins& pins) {
    if (ports_.e != 0 && !pins.e) {
        ports_.e = 0;
        model_->eval();
    }
    ports_.e = pins.e;
    ports_.rs = pins.rs;
    ports_.rw = pins.rw;
    ports_.db_in = pins.db;
    model_->eval();
}

std::uint8_t Top::read() {
    return static_cast<std::uint8_t>((db_out() & db_oe()) | (ports_.db_in & ~db_oe()));
}

void Top::set_reset(bool level) {
    ports_.rst = level;
    model_->eval();
}

void Top::watch(ScanWatcher watcher) {
    watcher_ = std::move(watcher);
    watched_ = scan();
    if (watcher_)
        watcher_(now_, watched_);
}

void Top::advance_to(Time time) {
    if (time < now_)
        throw Error{"a test asked for a time that has passed"};
    const Time period{second / build_.clk_hz};
    const std::int64_t period_fraction = second % build_.clk_hz;
    while (next_edge_ <= time) {
        now_ = next_edge_;
        ports_.clk = 0;
        model_->eval();
        ports_.clk = 1;
        model_->eval();
        if (watcher_ && scan() != watched_) {
            watched_ = scan();
            watcher_(now_, watched_);
        }
        next_edge_ += period;
        next_edge_fraction_ += period_fraction;
        if (next_edge_fraction_ >= build_.clk_hz) {
            next_edge_fraction_ -= build_.clk_hz;
            ++next_edge_;
        }
    }
    now_ = time;
}

Time Top::edge_after(Time time, std::int64_t n) const {
    const Wide edges_so_far = ((Wide{time.count()} + 1) * build_.clk_hz - 1) / second;
    return Time{static_cast<std::int64_t>((edges_so_far + n) * second / build_.clk_hz)};
}

ScanPins Top::scan() const {
    return {ports_.com, ports_.seg, ports_.cl1 != 0, ports_.cl2 != 0, ports_.m != 0, ports_.d != 0};
}

std::vector<Build> nominal_builds() {
    std::vector<Build> chosen;
    std::ranges::copy_if(builds(), std::back_inserter(chosen), [](const Build& build) {
        return build.clk_hz == 12'000'000 && build.osc_hz == 270'000;
    });
    return chosen;
}

std::ostream& operator<<(std::ostream& out, const Build& build) {
    return out << build.module << ", " << static_cast<double>(build.clk_hz) / 1e6 << " MHz, "
               << build.osc_hz / 1e3 << " kHz";
}

// The tests that run on any rig get this program's 12 MHz builds.

std::vector<Setup> rig_setups() {
    std::vector<Setup> setups;
    for (const Build& build : builds())
        if (build.clk_hz == 12'000'000)
            setups.push_back({std::string{build.module}, std::string{build.font}, build.osc_hz});
    return setups;
}

std::unique_ptr<Rig> make_rig(const Setup& setup) {
    for (const Build& build : builds())
        if (build.clk_hz == 12'000'000 && build.module == setup.module && build.font == setup.font &&
            build.osc_hz == setup.osc_hz)
            return std::make_unique<Top>(build);
    throw Error{"this program has no such build of " + setup.module};
}

} // namespace lcdsim::test
