// Sits between a host and a rig, as a logic analyser would.
#pragma once

#include "support/pin_trace.hpp"
#include "support/rig.hpp"
#include "support/view.hpp"

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace lcdsim::test {

struct ScanEvent {
    Time time;
    ScanPins pins;
};

/// Passes everything on to the rig, remembers the last strobes, and builds frames from the scan pins.
class Probe : public Port {
  public:
    Probe(std::unique_ptr<Rig> rig, Setup setup);
    Probe(const Probe&) = delete;
    Probe& operator=(const Probe&) = delete;
    ~Probe() override;

    void drive(const Pins& pins) override;
    void wait(Time duration) override;
    std::uint8_t read() override;

    [[nodiscard]] const Setup& setup() const { return setup_; }
    [[nodiscard]] Time now() const { return rig_->now(); }
    [[nodiscard]] Time periods(std::int64_t count) const;
    /// When E last fell.
    [[nodiscard]] Time last_fall() const { return last_fall_; }
    /// Does nothing if `time` has passed.
    void wait_until(Time time);
    /// Holds `rst` high for `duration`.
    void reset(Time duration = std::chrono::nanoseconds{100});

    /// Waits for a frame whose every dot is fetched after now. Throws Error if the scan has stalled.
    View view();
    /// Waits for the end of the frame under way.
    View next_view();
    [[nodiscard]] std::optional<Frame> look_ahead() { return rig_->look_ahead(); }
    /// The scan pins at the start of `activity` and after each change during it.
    std::vector<ScanEvent> record(const std::function<void()>& activity);

    /// Writes every pin to a waveform, from now until end_trace().
    void begin_trace(const std::string& path);
    void end_trace();

    /// The screen and the last strobes, for a failed test. Lets time pass.
    std::string post_mortem();

  private:
    struct Entry {
        Time time;
        std::optional<Pins> strobe; ///< as E fell, with what was read in `db`; empty for `rst`
    };

    void log(const Entry& entry);
    void set_reset(bool level);
    void trace_bus();
    void start_watching();
    void observe(Time time, const ScanPins& pins);
    View view_from(Time earliest_start);

    std::unique_ptr<Rig> rig_;
    Setup setup_;
    std::optional<PinTrace> trace_;

    Pins pins_;
    std::uint8_t answer_ = 0xFF;
    Time last_fall_{};
    std::deque<Entry> log_;

    bool watching_ = false;
    ScanPins scan_;
    Glass glass_;
    int rows_ = 0;                   ///< so far, in the frame under way
    Time start_{}, shown_start_{-1}; ///< of the frame under way, and of the last complete one
    View shown_;
    std::optional<std::vector<ScanEvent>> recording_;
};

} // namespace lcdsim::test
