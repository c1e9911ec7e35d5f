#pragma once

#include "cli/output/context.hpp"
#include "etl/input/source.hpp"
#include "etl/results/stored_run.hpp"

// export --format lp and mps: the whole model, for another solver. Both functions return the files' paths.
namespace entrepot::cli {

struct ModelFiles {
    std::string to;  ///< a folder, or the one file itself if it ends as its format does
    std::vector<std::string> formats;
};

/// Of the input as it is now, which needs no run. Invalid input fails the command, and nothing is written.
std::vector<std::string> write_model(Context& context, const etl::InputSource& source, const std::string& scenario,
                                     const ModelFiles& files);

/// Of the input that a run recorded.
std::vector<std::string> write_model(Context& context, const etl::RunRecord& run, const ModelFiles& files);

}  // namespace entrepot::cli
