// Screens and findings on a stream, for a test framework's failure messages.
#include "check/rules.hpp"
#include "check/wording.hpp"
#include "lcdsim/finding.hpp"
#include "lcdsim/screen.hpp"

#include <ostream>

namespace lcdsim {

std::ostream& operator<<(std::ostream& out, Severity severity) {
    return out << name_of(severity);
}

std::ostream& operator<<(std::ostream& out, const Finding& finding) {
    out << finding.severity << ": " << moment_text(finding.time) << ": " << finding.message << " ["
        << finding.rule;
    if (finding.count > 1)
        out << ", " << std::to_string(finding.count) << " times"; // whatever base the stream is set to
    return out << ']';
}

std::ostream& operator<<(std::ostream& out, const Screen& screen) {
    const std::string edge =
        '+' + std::string(screen.codes.empty() ? 0 : screen.codes.front().size(), '-') + "+\n";
    out << edge;
    for (const std::string& row : screen.text)
        out << '|' << row << "|\n";
    return out << edge;
}

} // namespace lcdsim
