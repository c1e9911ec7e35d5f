#include "cli/commands/file_reading.hpp"

#include <fmt/format.h>

#include <iostream>
#include <nlohmann/json.hpp>

#include "cli/output/text.hpp"
#include "etl/files/encoding.hpp"
#include "etl/input/period_doubts.hpp"
#include "etl/places/place_sites.hpp"
#include "model/input/assemble.hpp"

namespace entrepot::cli::files {
namespace {

void refuse_import(Context& context, std::size_t errors, const nlohmann::ordered_json& problems,
                   const std::string& mapping = "") {
    const std::string message = fmt::format("nothing was imported, because of {}", counted(errors, "error"));
    context.fail(ExitCode::invalid, message);
    context.say_json({{"status", "invalid"},
                      {"exit_code", static_cast<int>(ExitCode::invalid)},
                      {"message", message},
                      {"problems", problems},
                      {"mapping", text_or_null(mapping)}});
}

void add_mapping_flags(Command command, etl::files::ReadOptions& options) {
    command.option("--map", options.maps, "THEIRS=OURS",
                   "What a header, file or word of yours stands for, such as \"Wt=weight_lb\"; may be repeated");
    command.option("--mapping", options.mapping_file, "FILE",
                   "A CSV file of such rules, beside any mapping.csv or sheet");
    command.option("--matrix", options.matrices, "[FILE=]WHAT",
                   "What the cells of a matrix are, such as cost_per_unit, miles or days; may be repeated");
    command
        .option_with(
            "--months", [&options](const std::string& word) { options.months_as_periods = word == "periods"; }, "",
            "What demand with months or quarters across the top gives [mean]")
        .one_of({"mean", "periods"});
    command.flag("--add-missing", options.add_missing, "Make the customers and products that only order lines name");
    command.flag("--ignore-case", options.ignore_case,
                 "Match a code that differs from its definition only in letter case");
}

}  // namespace

void add_input_flags(Command command, InputFiles& files) {
    using etl::files::DateOrder;
    using etl::files::DecimalMark;
    etl::files::ReadOptions& options = files.options;
    const auto take_decimal = [&options](const std::string& word) {
        options.decimal = word == "comma" ? DecimalMark::comma : DecimalMark::point;
    };
    const auto take_dates = [&options](const std::string& word) {
        options.dates = word == "day-first" ? DateOrder::day_first : DateOrder::month_first;
    };
    const auto take_encoding = [&options](const std::string& name) {
        if (!etl::files::is_known_encoding(name)) {
            throw UsageError(fmt::format("--encoding: \"{}\" is not a known encoding; iconv -l lists them", name));
        }
        options.encoding = name;
    };
    command.option("path", files.path, "PATH", "A folder of CSV files, an .xlsx workbook, or a CSV file of order lines")
        .required();
    add_mapping_flags(command, options);
    command
        .option_with("--decimal", take_decimal, "", "The decimal mark, where a column such as 1,234 leaves it in doubt")
        .one_of({"point", "comma"});
    command
        .option_with("--dates", take_dates, "",
                     "The order in dates, where a column such as 03/04/2027 leaves it in doubt")
        .one_of({"day-first", "month-first"});
    command.option_with("--encoding", take_encoding, "NAME",
                        "Encoding of files that are not Unicode, such as windows-1250");
    command.option("--ignore", options.ignored, "NAME",
                   "An unknown column, file or sheet to leave out; may be repeated");
}

std::optional<etl::files::ReadResult> read_files(Context& context, const InputFiles& files, bool strict) {
    etl::files::ReadResult result = etl::files::read_input(files.path, files.options);
    for (const etl::files::FileProblem& problem : result.problems) {
        if (problem.is_note) context.note("note: " + describe(problem));
    }
    std::string errors;
    std::size_t count = 0;
    for (etl::files::FileProblem& problem : result.problems) {
        const bool is_refused = strict && problem.problem.may_change_plan;
        if (is_refused) problem.problem.severity = model::Severity::error;
        if (problem.problem.severity == model::Severity::warning) continue;
        errors += fmt::format("error{}: {}\n", is_refused ? " (--strict)" : "", describe(problem));
        ++count;
    }
    if (count > 0) context.report(result.warnings());
    if (count == 0) return result;
    std::cerr << printable(errors);
    if (!result.mapping.empty()) {
        context.note(
            "\nA mapping to start from. Fill in ours, and keep it with the data as mapping.csv or a sheet called "
            "mapping, or give it with --mapping:\n\n" +
            result.mapping);
    }
    refuse_import(context, count, problems_json(result.problems), result.mapping);
    return std::nullopt;
}

bool passes_strict_checks(Context& context, const model::Input& read) {
    std::optional<model::Input> placed;
    std::vector<model::Problem> doubts;
    if (etl::places::has_sites_to_place(read)) doubts = etl::places::place_sites(placed.emplace(read)).problems;
    const model::Input& input = placed ? *placed : read;
    // Input that is no network yet may be finished in SQL, and demand from orders is known only in a run.
    if (!model::has_errors(doubts) && !model::has_errors(model::validate(input))) {
        append(doubts, model::doubts_about(input, model::assemble(input)));
        append(doubts, etl::doubtful_periods(input));
    }
    std::erase_if(doubts, [](const model::Problem& problem) {
        return problem.severity == model::Severity::warning && !problem.may_change_plan;
    });
    if (doubts.empty()) return true;
    model::make_doubts_errors(doubts);
    context.report(doubts);
    refuse_import(context, doubts.size(), to_json(doubts));
    return false;
}

std::string row_counts(const model::Input& input) {
    std::vector<std::string> counts;
    for (const model::Table& table : input.tables()) {
        if (table.empty()) continue;
        counts.push_back(fmt::format("{} {}", table.spec().name, grouped(static_cast<double>(table.size()))));
    }
    return counts.empty() ? "no rows" : fmt::format("rows: {}", fmt::join(counts, ", "));
}

nlohmann::ordered_json problems_json(const std::vector<etl::files::FileProblem>& problems) {
    auto list = nlohmann::ordered_json::array();
    for (const auto& [file, line, problem, is_note] : problems) {
        nlohmann::ordered_json entry{{"file", file}, {"line", nullptr}};
        if (line > 0) entry["line"] = line;
        entry.update(to_json(std::vector{problem}).front());
        entry["is_note"] = is_note;
        list.push_back(std::move(entry));
    }
    return list;
}

}  // namespace entrepot::cli::files
