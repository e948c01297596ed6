// Verilated builds of `hd44780`. Each set of parameters is a class of its own; this hides which.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

namespace lcdsim::test {

struct Ports {
    std::uint8_t &clk, &rst, &e, &rs, &rw, &db_in;
    const std::uint8_t &db_out, &db_oe;
    const std::uint16_t& com;
    const std::uint64_t& seg;
    const std::uint8_t &cl1, &cl2, &m, &d;
};

class Model {
  public:
    virtual ~Model() = default;
    virtual Ports ports() = 0;
    virtual void eval() = 0;
};

struct Build {
    std::string_view module;
    std::int64_t clk_hz;
    std::uint32_t osc_hz;
    std::string_view font;
    std::unique_ptr<Model> (*make)();
};

/// What this program was linked with: see lcdsim_tops() in Tops.cmake. May be called before main().
std::span<const Build> builds();

} // namespace lcdsim::test
