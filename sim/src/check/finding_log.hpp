// Gathers findings and folds their repeats, in bounded memory.
#pragma once

#include "check/rules.hpp"

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace lcdsim {

/// Sets apart cases of one rule that need different cures, so that they are not folded together.
enum class Variant {
    plain,
    long_wait, ///< after Clear or Home
    power_on,
    expander, ///< lines that an I2C expander changed at one instant; only a warning
};

/// One occurrence of a rule, or several that have been folded.
struct Incident {
    Rule rule{};
    Time time{};
    Variant variant = Variant::plain;
    std::uint64_t count = 1;
    std::uint64_t lost = 0; ///< how many of them the core dropped
    std::string message{};
    std::string place{};
};

class FindingLog {
  public:
    /// Adds an incident. `words` returns its message, and is not called for a repeat.
    template <class Words>
    void add(Incident incident, const Words& words) {
        commit(draft(std::move(incident), words));
    }

    /// An incident in words, for commit() once later traffic has borne it out.
    template <class Words>
    [[nodiscard]] Incident draft(Incident incident, const Words& words) const {
        if (index_of(incident) == entries_.size()) {
            incident.message = words();
            incident.place = place();
        }
        return incident;
    }
    void commit(Incident incident);

    void set_locator(std::function<std::string()> locate) { locate_ = std::move(locate); }
    /// Where the host's code is now, or "".
    [[nodiscard]] std::string place() const { return locate_ ? locate_() : std::string{}; }

    /// In order of time.
    [[nodiscard]] std::vector<Finding> findings() const;

  private:
    struct Entry {
        Incident first;
        Time latest;
    };

    [[nodiscard]] std::size_t index_of(const Incident& incident) const;

    std::vector<Entry> entries_;
    std::function<std::string()> locate_;
};

} // namespace lcdsim
