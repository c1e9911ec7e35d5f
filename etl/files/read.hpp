#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "model/input/problem.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl::files {

enum class DecimalMark { point, comma };
enum class DateOrder { day_first, month_first };

/// The user's word on what a file leaves in doubt. It never overrules what a file shows.
struct ReadOptions {
    std::optional<DecimalMark> decimal;
    std::optional<DateOrder> dates;
    std::string encoding;               ///< of files that are not Unicode, as iconv names it
    std::vector<std::string> ignored;   ///< columns, files and sheets to leave out, if they are not known ones
    std::vector<std::string> maps;      ///< each as `[FILE:]THEIRS=ours`
    std::vector<std::string> matrices;  ///< what the cells of a matrix are, each as `[FILE=]WHAT`
    std::string mapping_file;           ///< beside any that is kept with the data
    bool add_missing = false;           ///< make the customers and products that only order lines name
    bool ignore_case = false;           ///< match a code to its one definition in another letter case
    bool months_as_periods = false;     ///< for demand with months across the top
};

struct FileProblem {
    std::string file;      ///< `sites.csv`, or `network.xlsx, sheet Sites`
    std::size_t line = 0;  ///< or a sheet's row; 0 for the whole file
    model::Problem problem;
    bool is_note = false;  ///< a warning that only says how something was read, where that is sure
};

/// One line: `sites.csv, line 4: sites [site=W1] capacity_per_year = "-5": must be at least 0`.
[[nodiscard]] std::string describe(const FileProblem& problem);

struct ReadResult {
    model::Input input;
    std::vector<FileProblem> problems;  ///< by table, then file and line
    std::string mapping;  ///< the text of a mapping file to start from; empty if every name is entrepot's own

    /// Whether there are only warnings, so that the input passes model::check_rows and can be stored.
    [[nodiscard]] bool ok() const;

    /// Each with its file and line in its message, as it is to be stored with the network.
    [[nodiscard]] std::vector<model::Problem> warnings() const;
    /// The same for the notes, which are not among those.
    [[nodiscard]] std::vector<model::Problem> notes() const;
};

/// Reads a folder of CSV files, an .xlsx workbook, or one CSV file of order lines. Faults are returned, all at once.
[[nodiscard]] ReadResult read_input(const std::filesystem::path& path, const ReadOptions& options = {});

/// The name of a folder, or of a workbook without its extension.
[[nodiscard]] std::string network_name_for(const std::filesystem::path& path);

}  // namespace entrepot::etl::files
