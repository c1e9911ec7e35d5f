#include "etl/files/read.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "etl/files/lane_parts.hpp"
#include "etl/files/merge.hpp"
#include "etl/files/months.hpp"
#include "etl/files/postcodes.hpp"
#include "etl/files/table_choice.hpp"
#include "etl/files/table_reader.hpp"
#include "etl/files/text.hpp"
#include "model/input/assemble.hpp"

namespace entrepot::etl::files {
namespace {

/// A header may say USD above cells that say $.
std::string sign_of(const std::string& currency) {
    return currency == "usd" ? "$" : currency == "eur" ? "€" : currency == "gbp" ? "£" : currency;
}

/// Reads each file into a part of a table, settles what needs all of them, joins the parts and checks the tables.
class InputReader {
public:
    InputReader(const std::filesystem::path& path, const ReadOptions& options)
        : path_(path),
          options_(options),
          sources_(list_sources(path)),
          chooser_(sources_, mapping_, options, result_.problems),
          reading_{options, {}, KnownCodes(options.ignore_case)},
          parts_(reading_.parts) {}

    ReadResult read() {
        chooser_.choose();
        read_tables();
        chooser_.report_strangers();
        report_missing();
        settle_marks();
        warn_of_currencies();
        convert_and_derive();
        join_parts();
        match_codes();
        check_tables();
        list_findings();
        return std::move(result_);
    }

private:
    /// A matrix is known by its codes, so the tables that define codes come first.
    void read_tables() {
        for (const std::string_view table : {"sites", "items"}) {
            read_table(table);
            chooser_.choose_by_missing_kind(table, parts_);
            read_table(table);
            for (const TablePart& part : parts_) {
                if (part.is_of(table)) learn_codes(table, part.table);
            }
        }
        read_table("orders");
        for (const LineDetails& details : reading_.line_details) {
            learn_codes("sites", details.customers().part->table);
            learn_codes("items", details.products().part->table);
        }
        for (const model::TableSpec& table : model::input_tables()) read_table(table.name);
    }

    void read_table(std::string_view table) {
        for (const SourceFile& source : sources_) {
            if (source.choice.table != model::find_table(table) || !sources_read_.insert(&source).second) continue;
            const OpenedSource opened = source.open(*source.choice.table, options_);
            TablePart& part =
                parts_.emplace_back(source.file, opened.delimiter, *source.choice.table, chooser_.mapping_of(source));
            if (source.workbook && source.workbook->counts_days_from_1904()) part.values.count_days_from_1904();
            if (!opened.encoding_doubt.empty())
                part.findings.at_line(model::Severity::warning, opened.doubt_line, opened.encoding_doubt);
            TableReader(part, source.choice.kind, reading_).read(opened.give_rows);
        }
    }

    void learn_codes(std::string_view table, const model::Table& rows) {
        for (std::size_t row = 0; row < rows.size(); ++row) reading_.codes.add(table, rows.cell(row, 0));
    }

    [[nodiscard]] bool has(std::string_view table) const {
        return std::ranges::any_of(parts_, [&](const TablePart& part) { return part.is_of(table); });
    }

    /// An import replaces a whole network, so the wrong folder must not pass for an empty one.
    void report_missing() {
        const auto report = [&](std::string message) {
            result_.problems.push_back({path_.string(), 0, {.message = std::move(message)}});
        };
        const auto workbook = std::ranges::find_if(
            sources_, [](const SourceFile& one) { return !one.workbook && ascii_lower(one.name).ends_with(".xlsx"); });
        if (parts_.empty() && workbook != sources_.end())
            return report(fmt::format("has no CSV tables; to read {}, give its path", workbook->file));
        const bool has_lines = has("orders");
        if (!has_lines && sources_.size() == 1 && sources_[0].path == path_ && !sources_[0].workbook)
            return report("is one table of a network; give the folder that holds all the CSV files");
        for (const auto& [table, rows] : {std::pair{"sites", "customers"}, {"items", "products"}}) {
            if (has(table) || (has_lines && options_.add_missing)) continue;
            report(
                fmt::format("has no {} table, which every network needs{}", table,
                            has_lines ? fmt::format("; --add-missing makes the {} from the order lines", rows) : ""));
        }
        if (!has_lines && !has("demand") && !has("period_demand"))
            report("has no demand table, which every network needs");
    }

    void settle_marks() {
        std::map<char, Evidence> by_delimiter;
        std::map<std::string, Evidence> by_file;
        for (const TablePart& part : parts_) {
            by_delimiter[part.delimiter].add(part.values.decimal_evidence());
            by_file[part.findings.file()].add(part.values.decimal_evidence());
        }
        for (TablePart& part : parts_)
            part.values.settle(options_, by_file[part.findings.file()], by_delimiter[part.delimiter]);
    }

    void warn_of_currencies() {
        std::vector<std::string> seen;
        for (TablePart& part : parts_) {
            for (const auto& [currency, cell] : part.values.currencies()) {
                const auto is_same = [sign = sign_of(currency)](const std::string& other) {
                    return sign_of(other) == sign;
                };
                if (std::ranges::any_of(seen, is_same)) continue;
                seen.push_back(currency);
                if (seen.size() == 1) continue;
                part.findings.doubt_cell(
                    cell.first, cell.second,
                    fmt::format("is in {}, but other amounts are in {}; nothing is converted", currency, seen.front()));
            }
        }
    }

    [[nodiscard]] UnitBasis unit_basis() {
        UnitBasis basis;
        for (TablePart& part : parts_) {
            basis.has_american_units = basis.has_american_units || part.values.conversions().has_american_units();
            for (std::size_t row = 0; part.is_of("settings") && row < part.table.size(); ++row) {
                const double days = part.table.number(row, "value").value_or(0);
                if (part.table.cell(row, "setting") == "days_per_year" && days > 0) basis.days_per_year = days;
            }
        }
        return basis;
    }

    void convert_and_derive() {
        const UnitBasis basis = unit_basis();
        for (const LineDetails& details : reading_.line_details) assume_pounds(details);
        // The parts that this adds to the list are passed through it too, and have nothing to convert.
        for (TablePart& part : parts_) {
            part.values.conversions().apply(basis);
            restore_zip_codes(part);
            if (&part.table.spec() == &monthly_demand_columns())
                summarise_months(part, basis.days_per_year, options_.months_as_periods, parts_);
        }
        for (TablePart& part : parts_) price_by_distance(part);
        make_customers(reading_.line_details, reading_.codes, parts_);
        make_products(reading_.line_details, reading_.codes, parts_);
    }

    void join_parts() {
        for (model::Table& table : result_.input.tables()) {
            if (table.spec().name != "lanes") origins_.try_emplace(table.spec().name, table, parts_, reading_.codes);
        }
        complete_lanes(parts_, result_.input, options_.ignore_case);
        origins_.try_emplace("lanes", result_.input["lanes"], parts_, reading_.codes);
    }

    void respell_codes() {
        for (const CaseMismatch& found : match_case(result_.input, true)) {
            const auto [part, row] = origins_.at(found.table).of(found.row);
            const std::string others = found.cells > 1 ? fmt::format(", and {} more likewise", found.cells - 1) : "";
            part->findings.note(
                part->findings.line_of(row),
                fmt::format("{} is read as {}{}", excerpt(found.written), excerpt(found.defined), others),
                result_.input[found.table].spec().columns[found.column].name);
        }
    }

    void advise_ignoring_case() {
        for (const CaseMismatch& found : match_case(result_.input, false)) {
            const auto [part, row] = origins_.at(found.table).of(found.row);
            const std::string_view defining = result_.input[found.table].spec().columns[found.column].refers_to;
            if (is_unusable(defining)) continue;
            part->findings.at_cell(model::Severity::error, row, found.column,
                                   fmt::format("is not in {}, which has {}; --ignore-case matches such codes", defining,
                                               excerpt(found.defined)));
        }
    }

    void match_codes() {
        match_accents(result_.input);
        if (options_.ignore_case) respell_codes();
        for (const std::string_view table : {"sites", "items"}) doubt_made_twins(table);
        for (const SimilarMode& mode : similar_modes(result_.input)) {
            const auto [part, row] = origins_.at(mode.table).of(mode.row);
            part->findings.doubt_cell(
                row, mode.column,
                fmt::format("differs from the mode {} only in letter case, and is another mode", excerpt(mode.other)));
        }
    }

    /// --add-missing would hide a code in the wrong letter case by making it.
    void doubt_made_twins(std::string_view name) {
        if (reading_.line_details.empty()) return;
        const model::Table& table = result_.input[name];
        std::unordered_map<std::string, std::string_view> seen;
        for (std::size_t at = 0; at < table.size(); ++at) {
            const auto [twin, is_new] = seen.try_emplace(case_folded(table.cell(at, 0)), table.cell(at, 0));
            const auto [part, row] = origins_.at(name).of(at);
            if (is_new || !part->is_made_from_lines) continue;
            part->findings.doubt_cell(
                row, 0,
                fmt::format("differs from {} only in letter case, and is made as another; --ignore-case makes them one",
                            excerpt(twin->second)));
        }
    }

    void check_tables() {
        std::vector<model::Problem> problems = model::check_rows(result_.input);
        if (!problems.empty()) advise_ignoring_case();
        for (model::Problem& problem : problems) {
            if (echoes_earlier_fault(problem)) continue;
            const auto [part, row] = origins_.at(problem.table).of(problem.row.value_or(0));
            if (problem.row) problem.row = row;
            if (problem.table == "orders" && problem.message.starts_with("is not in") && !advised_adding_) {
                problem.message += "; --add-missing makes the customers and products that only order lines name";
                advised_adding_ = true;
            }
            part->findings.add_checked(std::move(problem));
        }
    }

    [[nodiscard]] bool is_unusable(std::string_view table) const {
        // Lines that could not be read have made no customers or products.
        const bool is_made = options_.add_missing && (table == "sites" || table == "items");
        return !has(table) || std::ranges::any_of(parts_, [&](const TablePart& part) {
            return (part.is_of(table) || (is_made && part.is_of("orders"))) && part.findings.incomplete();
        });
    }

    [[nodiscard]] bool echoes_earlier_fault(const model::Problem& problem) const {
        const TablePart* part = origins_.at(problem.table).of(problem.row.value_or(0)).part;
        if (part->findings.incomplete()) return true;
        const model::TableSpec& table = result_.input[problem.table].spec();
        const auto column = table.find(problem.column);
        return column && !table.columns[*column].refers_to.empty() && is_unusable(table.columns[*column].refers_to);
    }

    void list_findings() {
        const auto add = [&](const std::vector<FileProblem>& more) {
            result_.problems.insert(result_.problems.end(), more.begin(), more.end());
        };
        for (const model::TableSpec& table : model::input_tables()) {
            for (const TablePart& part : parts_) {
                const std::string_view read_as = part.is_made_from_lines ? "orders" : part.table.spec().name;
                if (read_as == table.name) add(part.findings.list());
            }
        }
        // A file that could not be read has not had the chance to use its rules.
        if (std::ranges::none_of(
                parts_, [](const TablePart& part) { return part.findings.incomplete() && part.table.empty(); }))
            add(mapping_.unused_rules());
        result_.mapping = mapping_.starting_point();
    }

    std::filesystem::path path_;
    const ReadOptions& options_;
    ReadResult result_;
    std::vector<SourceFile> sources_;
    Mapping mapping_;
    TableChooser chooser_;
    Reading reading_;
    TableParts& parts_;
    std::set<const SourceFile*> sources_read_;
    std::map<std::string_view, RowOrigins> origins_;  // by table
    bool advised_adding_ = false;
};

std::string place_in_file(const FileProblem& problem) {
    const bool sheet = problem.file.find(", sheet ") != std::string::npos;
    const std::string line = problem.line == 0 ? "" : fmt::format(", {} {}", sheet ? "row" : "line", problem.line);
    return problem.file + line;
}

std::vector<model::Problem> remarks_among(const std::vector<FileProblem>& problems, bool notes) {
    std::vector<model::Problem> found;
    for (const FileProblem& one : problems) {
        if (one.problem.severity != model::Severity::warning || one.is_note != notes) continue;
        found.push_back(one.problem);
        found.back().message = fmt::format("as imported from {}: {}", place_in_file(one), one.problem.message);
    }
    return found;
}

}  // namespace

std::string describe(const FileProblem& problem) {
    return fmt::format("{}: {}", place_in_file(problem), model::describe(problem.problem));
}

std::vector<model::Problem> ReadResult::warnings() const {
    return remarks_among(problems, false);
}

std::vector<model::Problem> ReadResult::notes() const {
    return remarks_among(problems, true);
}

bool ReadResult::ok() const {
    return std::none_of(problems.begin(), problems.end(),
                        [](const FileProblem& one) { return one.problem.severity == model::Severity::error; });
}

ReadResult read_input(const std::filesystem::path& path, const ReadOptions& options) {
    std::string cause;
    try {
        return InputReader(path, options).read();
    } catch (const Unreadable& fault) {
        cause = fault.what();
    } catch (const std::filesystem::filesystem_error& fault) {
        cause = "cannot be read: " + fault.code().message();
    }
    return {{}, {{path.string(), 0, {.message = cause}}}};
}

std::string network_name_for(const std::filesystem::path& path) {
    std::filesystem::path whole = std::filesystem::absolute(path).lexically_normal();
    if (!whole.has_filename()) whole = whole.parent_path();
    const std::string name = std::filesystem::is_directory(whole) ? whole.filename() : whole.stem();
    return name.empty() || first_bad_utf8(name) ? "network" : name;
}

}  // namespace entrepot::etl::files
