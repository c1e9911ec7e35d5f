#pragma once

#include "cli/commands/command.hpp"
#include "cli/output/context.hpp"
#include "etl/files/read.hpp"

namespace entrepot::cli::files {

/// The argument and flags of a command that reads a planner's files.
struct InputFiles {
    std::string path;
    etl::files::ReadOptions options;
};

void add_input_flags(Command command, InputFiles& files);

/// Reads the files and prints the notes. If a problem is an error, it prints them all, fails the command and returns
/// nothing.
[[nodiscard]] std::optional<etl::files::ReadResult> read_files(Context& context, const InputFiles& files, bool strict);

/// For import --strict: makes the checks of a run that need no database, and fails if one finds a doubt.
[[nodiscard]] bool passes_strict_checks(Context& context, const model::Input& read);

/// "rows: sites 46, items 6, demand 120", for the tables that have any.
[[nodiscard]] std::string row_counts(const model::Input& input);

[[nodiscard]] nlohmann::ordered_json problems_json(const std::vector<etl::files::FileProblem>& problems);

}  // namespace entrepot::cli::files
