// A file that is written from start to end, and whose every failure is noticed.
#pragma once

#include "lcdsim/base.hpp"

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace lcdsim {

/// Where to write, and what a message calls it: the two differ while a temporary stands in for the file.
struct Destination {
    std::filesystem::path path;
    std::string name = path.string();
};

class WriteError : public Error {
  public:
    /// `cause` is an `errno` value.
    WriteError(const std::string& name, int cause);
    [[nodiscard]] int cause() const { return cause_; }

  private:
    int cause_;
};

/// Every member throws WriteError.
class Sink {
  public:
    explicit Sink(const Destination& destination);
    static Sink standard_output();

    void write(std::string_view bytes);
    void flush();
    /// The last call. Without it, a failure may go unseen.
    void close();

  private:
    using Closer = int (*)(std::FILE*);
    Sink(std::FILE* file, Closer closer, std::string name);

    std::unique_ptr<std::FILE, Closer> file_;
    std::string name_;
};

} // namespace lcdsim
