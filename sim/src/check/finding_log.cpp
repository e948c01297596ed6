#include "check/finding_log.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdsim {

std::size_t FindingLog::index_of(const Incident& incident) const {
    const auto entry = std::ranges::find_if(entries_, [&](const Entry& known) {
        return known.first.rule == incident.rule && known.first.variant == incident.variant;
    });
    return static_cast<std::size_t>(entry - entries_.begin());
}

void FindingLog::commit(Incident incident) {
    const std::size_t index = index_of(incident);
    const Time time = incident.time;
    if (index == entries_.size()) {
        entries_.push_back({std::move(incident), time});
        return;
    }
    auto& [first, latest] = entries_[index];
    if (time == latest) // the same strobe, seen by the other controller of a 40x4
        return;
    latest = time;
    if (time < first.time && !incident.message.empty())
        std::swap(first, incident);
    first.count += incident.count;
    first.lost += incident.lost;
}

std::vector<Finding> FindingLog::findings() const {
    std::vector<Finding> findings;
    for (const Entry& entry : entries_) {
        const Incident& first = entry.first;
        Finding finding{.rule = std::string{name_of(first.rule)},
                        .severity =
                            first.variant == Variant::expander ? Severity::warning : severity_of(first.rule),
                        .time = first.time,
                        .count = first.count,
                        .message = first.message};
        if (first.count > 1 && first.lost > 0)
            finding.message += fmt::format(" In all, {} of {} {} lost.", first.lost, first.count,
                                           first.lost == 1 ? "was" : "were");
        if (!first.place.empty())
            finding.message += fmt::format(" In {}.", first.place);
        findings.insert(std::ranges::upper_bound(findings, finding.time, {}, &Finding::time),
                        std::move(finding));
    }
    return findings;
}

} // namespace lcdsim
