#include "etl/files/read.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "etl/files/codes.hpp"
#include "etl/files/csv_rows.hpp"
#include "etl/files/encoding.hpp"
#include "etl/files/limits.hpp"
#include "etl/files/names.hpp"
#include "etl/files/table_reader.hpp"
#include "etl/files/text.hpp"
#include "etl/files/workbook_rows.hpp"
#include "model/input/assemble.hpp"

namespace entrepot::etl::files {
namespace {

namespace fs = std::filesystem;

const model::TableSpec* table_named(std::string_view name) {
    for (const model::TableSpec& table : model::input_tables()) {
        if (name_key(table.name) == name_key(name)) return &table;
    }
    return nullptr;
}

/// What entrepot itself writes beside the tables: a template's guide, and a plan that was exported into the folder.
bool is_own_output(std::string_view name) {
    return name_key(name) == "guide" || name == "run" || name.starts_with("run_") || name.starts_with("plan_");
}

bool is_for_remarks(std::string_view name) {
    const std::string key = name_key(name);
    return key == "notes" || key == "readme" || key == "comments" || key == "instructions";
}

std::string read_bytes(const fs::path& path) {
    std::error_code fault;
    const std::size_t size = fs::file_size(path, fault);
    if (fault) throw Unreadable("cannot be read: " + fault.message());
    if (size > most_csv_bytes) {
        throw Unreadable(fmt::format("is over the limit of {} MB for a CSV file", most_csv_bytes / megabyte));
    }
    std::string bytes(size, '\0');
    if (!std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size))) {
        throw Unreadable("cannot be read; check its permissions");
    }
    return bytes;
}

/// Reads the tables of one folder or workbook, and then checks them together.
class InputReader {
public:
    explicit InputReader(const ReadOptions& options) : options_(options) {}

    void read_folder(const fs::path& folder) {
        std::vector<fs::path> paths;
        for (const fs::directory_entry& entry : fs::directory_iterator(folder)) paths.push_back(entry.path());
        std::sort(paths.begin(), paths.end());
        for (const fs::path& path : paths) {
            const std::string file = excerpt(path.filename().string());
            const std::string stem = path.stem().string();
            const std::string extension = ascii_lower(path.extension().string());
            if (file.starts_with('.') || file.starts_with("~$")) continue;  // left by macOS and by open editors
            const bool csv = extension == ".csv" || extension == ".tsv";
            const model::TableSpec* table = table_named(stem);
            if (table != nullptr && (csv || extension == ".txt")) {
                if (is_first(*table, file)) read_csv(path, file, *table);
            } else if (csv || table != nullptr) {
                strangers_.push_back({file, stem});
            } else if (extension == ".xlsx") {
                workbook_in_folder_ = file;
            }
        }
    }

    void read_workbook(const fs::path& path) {
        const WorkbookRows workbook(path);
        for (std::size_t sheet = 0; sheet < workbook.sheet_names().size(); ++sheet) {
            const std::string& name = workbook.sheet_names()[sheet];
            const std::string file = fmt::format("{}, sheet {}", excerpt(path.filename().string()), excerpt(name));
            const model::TableSpec* table = table_named(name);
            if (table == nullptr) {
                strangers_.push_back({file, name});
            } else if (is_first(*table, file)) {
                add_reader(file, sheet_delimiter, *table).read([&](const RowSink& sink) {
                    workbook.read_sheet(sheet, sink);
                });
            }
        }
    }

    ReadResult finish(const std::string& source) {
        report_strangers();
        report_missing(source);
        settle();
        match_accents(result_.input);
        warn_of_currencies();
        for (const SimilarMode& mode : similar_modes(result_.input)) {
            readers_.at(mode.table)
                .findings()
                .doubt_cell(mode.row, mode.column,
                            fmt::format("differs from the mode {} only in letter case, and is another mode",
                                        excerpt(mode.other)));
        }
        for (model::Problem& problem : model::check_rows(result_.input)) {
            if (echoes_earlier_fault(problem)) continue;
            Findings& findings = readers_.at(problem.table).findings();
            findings.add_checked(std::move(problem));
        }
        for (const model::TableSpec& table : model::input_tables()) {
            if (!readers_.contains(table.name)) continue;
            const auto problems = readers_.at(table.name).findings().list();
            result_.problems.insert(result_.problems.end(), problems.begin(), problems.end());
        }
        return std::move(result_);
    }

private:
    /// A file or sheet that was not read as a table.
    struct Stranger {
        std::string file;
        std::string name;
    };

    void report(model::Severity severity, const std::string& file, std::string message) {
        result_.problems.push_back({file, 0, {.severity = severity, .message = std::move(message)}});
    }

    bool is_first(const model::TableSpec& table, const std::string& file) {
        if (!readers_.contains(table.name)) return true;
        report(model::Severity::error, file,
               fmt::format("is a second {} table, beside {}; remove one", table.name,
                           readers_.at(table.name).findings().file()));
        return false;
    }

    TableReader& add_reader(const std::string& file, char delimiter, const model::TableSpec& table) {
        return readers_.try_emplace(table.name, file, delimiter, result_.input[table.name], options_).first->second;
    }

    void read_csv(const fs::path& path, const std::string& file, const model::TableSpec& table) {
        DecodedText text;
        try {
            text = decode_text(read_bytes(path), options_.encoding);
        } catch (const Unreadable& fault) {
            add_reader(file, ',', table).read([&](const RowSink&) { throw fault; });
            return;
        }
        const CsvDialect dialect = find_dialect(text.utf8, table);
        TableReader& reader = add_reader(file, dialect.delimiter, table);
        if (!text.doubt.empty()) reader.findings().at_line(model::Severity::warning, text.doubt_line, text.doubt);
        reader.read([&](const RowSink& sink) { read_csv_rows(text.utf8, dialect, sink); });
    }

    /// One that may stand for a table which is absent is an error: the plan would change without it.
    void report_strangers() {
        std::vector<std::string_view> known;
        for (const model::TableSpec& table : model::input_tables()) known.push_back(table.name);
        for (const auto& [file, name] : strangers_) {
            if (is_own_output(name) || is_ignored(name, options_)) continue;
            const std::string_view nearest = nearest_name(name, known);
            const std::string escape = fmt::format("leave it out with --ignore \"{}\"", excerpt(name));
            if (table_named(name) != nullptr) {
                if (readers_.contains(nearest)) continue;
                report(model::Severity::error, file, fmt::format("is not a CSV file; save it as one, or {}", escape));
            } else if (looks_like(name, nearest) && !readers_.contains(nearest)) {
                report(model::Severity::error, file,
                       fmt::format("is not a known table; did you mean {}? If not, {}", nearest, escape));
            } else {
                report(model::Severity::warning, file, "is not a known table and is left out");
                if (is_for_remarks(name)) continue;
                model::Problem& warning = result_.problems.back().problem;
                warning.may_change_plan = true;
                warning.message += fmt::format(", so the plan is made without it. If that is meant, {}", escape);
            }
        }
    }

    /// An import replaces a whole network, so the wrong folder must not pass for an empty one.
    void report_missing(const std::string& source) {
        if (readers_.empty() && !workbook_in_folder_.empty()) {
            return report(model::Severity::error, source,
                          fmt::format("has no CSV tables; to read {}, give its path", workbook_in_folder_));
        }
        for (const std::string_view table : {"sites", "items", "demand"}) {
            if (readers_.contains(table) || (table == "demand" && readers_.contains("orders"))) continue;
            report(model::Severity::error, source, fmt::format("has no {} table, which every network needs", table));
        }
    }

    void settle() {
        std::map<char, Evidence> by_delimiter;
        for (auto& [name, reader] : readers_) by_delimiter[reader.delimiter()].add(reader.values().decimal_evidence());
        for (auto& [name, reader] : readers_) reader.values().settle(options_, by_delimiter[reader.delimiter()]);
    }

    void warn_of_currencies() {
        std::vector<std::string> seen;
        for (auto& [name, reader] : readers_) {
            for (const auto& [currency, cell] : reader.values().currencies()) {
                if (std::find(seen.begin(), seen.end(), currency) != seen.end()) continue;
                seen.push_back(currency);
                if (seen.size() == 1) continue;
                reader.findings().doubt_cell(
                    cell.first, cell.second,
                    fmt::format("is in {}, but other amounts are in {}; nothing is converted", currency, seen.front()));
            }
        }
    }

    bool is_unusable(std::string_view table) {
        return !readers_.contains(table) || readers_.at(table).findings().incomplete();
    }

    bool echoes_earlier_fault(const model::Problem& problem) {
        if (is_unusable(problem.table)) return true;
        const model::TableSpec& table = result_.input[problem.table].spec();
        const auto column = table.find(problem.column);
        return column && !table.columns[*column].refers_to.empty() && is_unusable(table.columns[*column].refers_to);
    }

    const ReadOptions& options_;
    ReadResult result_;
    std::map<std::string_view, TableReader> readers_;  // by table
    std::vector<Stranger> strangers_;
    std::string workbook_in_folder_;
};

std::string place_in_file(const FileProblem& problem) {
    const bool sheet = problem.file.find(", sheet ") != std::string::npos;
    const std::string line = problem.line == 0 ? "" : fmt::format(", {} {}", sheet ? "row" : "line", problem.line);
    return problem.file + line;
}

}  // namespace

std::string describe(const FileProblem& problem) {
    return fmt::format("{}: {}", place_in_file(problem), model::describe(problem.problem));
}

std::vector<model::Problem> ReadResult::warnings() const {
    std::vector<model::Problem> found;
    for (const FileProblem& one : problems) {
        if (one.problem.severity != model::Severity::warning) continue;
        found.push_back(one.problem);
        found.back().message = fmt::format("as imported from {}: {}", place_in_file(one), one.problem.message);
    }
    return found;
}

bool ReadResult::ok() const {
    return std::none_of(problems.begin(), problems.end(),
                        [](const FileProblem& one) { return one.problem.severity == model::Severity::error; });
}

ReadResult read_input(const fs::path& path, const ReadOptions& options) {
    std::string cause;
    try {
        InputReader reader(options);
        if (fs::is_directory(path)) {
            reader.read_folder(path);
        } else if (!fs::exists(path)) {
            throw Unreadable("there is no such folder or file");
        } else if (!fs::is_regular_file(path) || ascii_lower(path.extension().string()) == ".csv") {
            throw Unreadable("is not a folder or an .xlsx workbook; give the folder that holds all the CSV files");
        } else {
            reader.read_workbook(path);
        }
        return reader.finish(path.string());
    } catch (const Unreadable& fault) {
        cause = fault.what();
    } catch (const fs::filesystem_error& fault) {
        cause = "cannot be read: " + fault.code().message();
    }
    return {{}, {{path.string(), 0, {.message = cause}}}};
}

std::string network_name_for(const fs::path& path) {
    fs::path whole = fs::absolute(path).lexically_normal();
    if (!whole.has_filename()) whole = whole.parent_path();
    const std::string name = fs::is_directory(whole) ? whole.filename() : whole.stem();
    return name.empty() || first_bad_utf8(name) ? "network" : name;
}

}  // namespace entrepot::etl::files
