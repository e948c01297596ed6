// The entry point of every test program.
#define BOOST_TEST_MODULE lcdsim
#include <boost/test/unit_test.hpp>

#include "support/paths.hpp"

namespace lcdsim::test {

std::filesystem::path source_dir() {
    return LCDSIM_SOURCE_DIR;
}

std::filesystem::path build_dir() {
    return LCDSIM_BUILD_DIR;
}

std::filesystem::path shared_dir() {
    return LCDSIM_SHARED_DIR;
}

} // namespace lcdsim::test
