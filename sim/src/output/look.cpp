#include "output/look.hpp"

#include <algorithm>
#include <array>

namespace lcdsim {
namespace {

constexpr Colours yellow_green_stn{
    {158, 196, 38}, {146, 184, 36}, {24, 42, 26}, {126, 162, 34}, false, 148, 234};
constexpr Colours green_pled{{8, 12, 9}, {20, 28, 20}, {96, 255, 88}, {26, 84, 28}, true, 232, 83};
constexpr Colours yellow_green_pled{{10, 12, 8}, {25, 28, 18}, {198, 255, 56}, {62, 84, 18}, true, 232, 154};

// From the modules' datasheets. The pc2002's gives its dot pitch transposed, and its cell pitch only through
// the active area. The wc2002a's gives no cell pitch: we leave one dot between cells.
constexpr std::array<Look, 5> looks{{
    {"wp1602b", {510, 600}, {540, 630}, {3200, 5350}, {7665, 2820}, green_pled},
    {"wp2002a", {570, 670}, {600, 700}, {3600, 6300}, {1815, 2065}, green_pled},
    {"wp1602a", {550, 650}, {600, 700}, {3550, 5950}, {4900, 2250}, yellow_green_pled},
    {"pc2002", {920, 1100}, {980, 1160}, {6000, 9750}, {2080, 2015}, yellow_green_stn},
    {"wc2002a", {600, 650}, {650, 700}, {3900, 6300}, {2850, 3375}, yellow_green_stn},
}};

/// For a name with no datasheet: the wp1602b's dots on the commonest glass.
constexpr Look generic{"",           looks[0].dot,    looks[0].dot_pitch, looks[0].cell_pitch,
                       {3200, 2400}, yellow_green_stn};

} // namespace

const Look& look_of(std::string_view module) {
    const auto* const found = std::ranges::find(looks, module, &Look::module);
    return found == looks.end() ? generic : *found;
}

} // namespace lcdsim
