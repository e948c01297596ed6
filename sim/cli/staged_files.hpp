// Output files that appear only when the whole run has succeeded.
#pragma once

#include "output/sink.hpp"

#include <filesystem>
#include <string>
#include <vector>

namespace lcdsim::cli {

/// Each file is written under a temporary name. Unless commit() is called, the temporaries are removed again,
/// also when a signal ends the program. Only one of these may exist at a time.
class StagedFiles {
  public:
    /// `input` is the file being read, or "-".
    explicit StagedFiles(std::string input);
    StagedFiles(const StagedFiles&) = delete;
    StagedFiles& operator=(const StagedFiles&) = delete;
    ~StagedFiles();

    /// Where to write the file `name`. Throws Error if it cannot be written, or if it is the input, standard
    /// output or another of these files.
    Destination add(const std::string& name);
    /// The program's last step: from here on it ignores Ctrl-C.
    void commit();

  private:
    struct File {
        std::string name;
        std::filesystem::path target, temporary;
        bool special; ///< a device or a pipe, which is written to and never replaced
    };

    std::string input_;
    std::vector<File> files_;
};

} // namespace lcdsim::cli
