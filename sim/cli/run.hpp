// Takes an input through a session from start to end. Each function throws Error.
#pragma once

#include "input_file.hpp"
#include "options.hpp"
#include "outcome.hpp"
#include "progress.hpp"
#include "recorder.hpp"

namespace lcdsim::cli {

Run replay_capture(InputFile& input, const Options& options, Recorder& recorder, Progress& progress);
Run run_firmware(InputFile& input, const Options& options, Recorder& recorder, Progress& progress);

} // namespace lcdsim::cli
