#include "output/sink.hpp"

#include <cerrno>
#include <cstring>
#include <utility>

namespace lcdsim {

WriteError::WriteError(const std::string& name, int cause)
    : Error("cannot write " + name + ": " + std::strerror(cause)), cause_(cause) {}

Sink::Sink(std::FILE* file, Closer closer, std::string name) : file_(file, closer), name_(std::move(name)) {
    if (!file_)
        throw WriteError(name_, errno);
}

Sink::Sink(const Destination& destination)
    : Sink(std::fopen(destination.path.c_str(), "wb"), std::fclose, destination.name) {}

Sink Sink::standard_output() {
    return {stdout, std::fflush, "standard output"};
}

void Sink::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size())
        throw WriteError(name_, errno);
}

void Sink::flush() {
    if (std::fflush(file_.get()) != 0)
        throw WriteError(name_, errno);
}

void Sink::close() {
    const Closer closer = file_.get_deleter();
    if (closer(file_.release()) != 0)
        throw WriteError(name_, errno);
}

} // namespace lcdsim
