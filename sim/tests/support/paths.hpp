// Where a test finds its files.
#pragma once

#include <filesystem>

namespace lcdsim::test {

std::filesystem::path source_dir();
std::filesystem::path build_dir();
/// The reference material. Only a test registered with NEEDS_SHARED may read it.
std::filesystem::path shared_dir();

} // namespace lcdsim::test
