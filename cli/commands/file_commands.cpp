#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/commands/commands.hpp"
#include "cli/commands/file_reading.hpp"
#include "cli/commands/model_export.hpp"
#include "cli/commands/report_file.hpp"
#include "cli/commands/run_flags.hpp"
#include "cli/output/run_report.hpp"
#include "cli/output/text.hpp"
#include "etl/candidates/apply_proposal.hpp"
#include "etl/db/locks.hpp"
#include "etl/db/schema.hpp"
#include "etl/files/output.hpp"
#include "etl/files/starting_points.hpp"
#include "etl/files/write_input.hpp"
#include "etl/input/plain_periods.hpp"
#include "etl/input/recorded.hpp"
#include "etl/input/store.hpp"
#include "etl/report/export.hpp"
#include "etl/report/page.hpp"
#include "etl/results/comparison.hpp"
#include "etl/scenario/scenario.hpp"
#include "support/process.hpp"

namespace entrepot::cli {
namespace files {
namespace {

namespace fs = std::filesystem;

void add_to_flag(Command command, std::string& to, const std::string& placeholder, const std::string& help) {
    const auto take = [&to](const std::string& text) {
        if (text.empty()) throw UsageError("--to must not be empty");
        to = text;
    };
    command.option_with("--to", take, placeholder, help).required();
}

/// Where a plan's files go, and which.
struct Destination {
    std::string folder;
    std::vector<std::string> formats;
    etl::report::Units units = etl::report::Units::by_country;

    Option add_format_flag(Command command) {
        add_units_flag(command, units);
        return command
            .option("--format", formats, "",
                    "Write only this kind of file; may be repeated. lp and mps are the model, for another solver [csv, "
                    "xlsx and html]")
            .one_of({"csv", "xlsx", "html", "lp", "mps"});
    }

    [[nodiscard]] bool wants(std::string_view format) const {
        return formats.empty() || std::find(formats.begin(), formats.end(), format) != formats.end();
    }

    [[nodiscard]] etl::report::ExportOptions options() const {
        return {wants("csv"), wants("xlsx"), wants("html"), units};
    }
    [[nodiscard]] bool wants_plan() const { return wants("csv") || wants("xlsx") || wants("html"); }

    [[nodiscard]] ModelFiles model_files() const {
        ModelFiles files{folder};
        for (const char* format : {"lp", "mps"}) {
            if (!formats.empty() && wants(format)) files.formats.emplace_back(format);
        }
        return files;
    }
};

/// The newest plan of a network and scenario, or any run by its number.
struct RunChoice {
    std::string network;
    std::string scenario = etl::base_scenario;
    std::optional<etl::RunId> run_id;

    /// Returns the scenario's flag.
    Option add_flags(Command command) {
        const Option by_network = add_network_flag(command, network);
        const Option by_scenario = add_scenario_flag(command, scenario);
        command.option("--run", run_id, "ID", "A stored run, in place of the newest plan")
            .excludes(by_network)
            .excludes(by_scenario);
        return by_scenario;
    }

    void require_one() const {
        if (network.empty() && !run_id) throw UsageError("--network or --run is required");
    }

    [[nodiscard]] etl::RunRecord find(etl::db::Connection& connection) const {
        return run_id ? etl::load_run(connection, *run_id) : etl::current_run(connection, network, scenario);
    }
};

/// Returns the files' paths.
std::vector<std::string> write_plan(Context& context, etl::RunId run_id, const Destination& to) {
    etl::db::Connection connection = context.connect();
    const etl::report::ExportOptions options = to.options();
    const auto paths = etl::report::export_plan(connection, run_id, to.folder, options);
    std::vector<std::vector<std::string>> lines;
    if (options.report) lines.push_back({"report", fs::path(to.folder) / "report.html"});
    if (options.workbook) lines.push_back({"workbook", fs::path(to.folder) / "plan.xlsx"});
    if (options.csv) lines.push_back({"tables", fs::path(to.folder) / "*.csv"});
    context.say(fmt::format("Wrote the plan of run {}:\n{}", run_id, columns(lines, "ll")));
    return {paths.begin(), paths.end()};
}

/// The run's plan, its model or both.
std::vector<std::string> write_run(Context& context, const etl::RunRecord& run, const Destination& to) {
    std::vector<std::string> paths;
    if (to.wants_plan()) paths = write_plan(context, run.run_id, to);
    if (to.model_files().formats.empty()) return paths;
    for (std::string& path : write_model(context, run, to.model_files())) paths.push_back(std::move(path));
    return paths;
}

/// A template that was never filled in, or an extract that came back empty, must not wipe out a network.
void refuse_to_empty(etl::db::Connection& connection, const std::string& network, const model::Input& input) {
    if (!input["sites"].empty()) return;
    if (!etl::has_sites(connection, network)) return;
    throw UsageError(fmt::format("the files have no sites, so network {} keeps the input that it has", network));
}

void note_lost_candidates(const Context& context, etl::db::Connection& connection, const std::string& network,
                          const model::Input& input) {
    const std::size_t lost = etl::candidates::count_proposed_missing_from(connection, network, input);
    if (lost == 0) return;
    context.report({model::doubt({.table = "sites",
                                  .message = fmt::format("loses {}, which the files do not have. Run entrepot "
                                                         "candidates again; with --to, it writes files that keep them",
                                                         counted(lost, "proposed warehouse"))})});
}

struct ImportCommand {
    InputFiles files;
    std::string network;
    bool strict = false;

    void add_flags(Command command) {
        add_network_flag(command, network).required();
        add_strict_flag(command, strict);
        add_input_flags(command, files);
    }

    void run(Context& context) const {
        const auto read = read_files(context, files, strict);
        if (!read || (strict && !passes_strict_checks(context, read->input))) return;
        const std::vector<model::Problem> warnings = read->warnings();
        context.report(warnings, "entrepot.import_problems");
        etl::db::Connection connection = context.connect();
        refuse_to_empty(connection, network, read->input);
        note_lost_candidates(context, connection, network, read->input);
        etl::store_input(connection, network, read->input, warnings, read->notes());
        context.say(fmt::format("Imported network {} ({}){}.", network, row_counts(read->input),
                                warnings.empty() ? "" : ", with " + count_warnings(warnings)));
        nlohmann::ordered_json rows;
        for (const model::Table& table : read->input.tables()) rows[std::string(table.spec().name)] = table.size();
        context.say_json({{"network", network}, {"rows", rows}, {"problems", problems_json(read->problems)}});
    }
};

struct ExportCommand {
    RunChoice choice;
    Destination to;
    bool input = false;
    std::string source_schema;

    void add_flags(Command command) {
        const Option scenario = choice.add_flags(command);
        add_to_flag(command, to.folder, "DIR", "Folder to write to; with --input, a name in .xlsx gives a workbook");
        const Option format = to.add_format_flag(command);
        command.flag("--input", input, "Write the network's input tables, or with --run the input that it used")
            .excludes(scenario)
            .excludes(format);
        add_source_schema_flag(command, source_schema);
    }

    [[nodiscard]] model::Input chosen_input(etl::db::Connection& connection) const {
        if (!choice.run_id) {
            model::Input stored = etl::load_input(connection, choice.network);
            if (!stored["sites"].empty() || !stored["items"].empty()) return stored;
            throw UsageError(fmt::format("network \"{}\" has no input in entrepot's tables", choice.network));
        }
        const etl::RunRecord run = choice.find(connection);
        if (run.input_fingerprint.empty()) throw UsageError(fmt::format("run {} recorded no input", run.run_id));
        return etl::with_plain_periods(etl::load_recorded_input(connection, run.input_fingerprint));
    }

    void run(Context& context) const {
        choice.require_one();
        if (!to.wants_plan() && !choice.run_id) {
            const auto paths = write_model(context, {choice.network, source_schema}, choice.scenario, to.model_files());
            return context.say_json({{"files", paths}});
        }
        if (!source_schema.empty())
            throw UsageError("--source-schema goes only with --network, and --format lp or mps");
        etl::db::Connection connection = context.connect();
        if (input) {
            const model::Input tables = chosen_input(connection);
            const auto paths = etl::files::write_input(tables, to.folder);
            context.say(fmt::format("Wrote the input to {} ({}).", to.folder, row_counts(tables)));
            context.say_json({{"files", std::vector<std::string>(paths.begin(), paths.end())}});
        } else {
            const etl::RunRecord chosen = choice.find(connection);
            for (const std::string& note : etl::outdated_notes(connection, chosen)) context.note(note);
            const auto paths = write_run(context, chosen, to);
            context.say_json({{"run_id", chosen.run_id}, {"files", paths}});
        }
    }
};

struct PlanCommand {
    InputFiles files;
    Destination to;
    etl::RunRequest request;

    void add_flags(Command command) {
        add_to_flag(command, to.folder, "DIR", "Folder to write the plan to");
        to.add_format_flag(command);
        add_network_flag(command, request.network);
        add_scenario_flag(command, request.scenario);
        add_input_flags(command, files);
        add_run_flags(command, request.options);
    }

    /// Neither of two commands must plan the other's input. The same command twice is an overlapping run, but folders
    /// in different places that only share a name take turns.
    void wait_for_turn(Context& context, etl::db::Connection& connection, const std::string& origin) const {
        const etl::LockName same_command{"plan of", request.network, request.scenario, origin};
        if (!etl::try_lock_session(connection, same_command)) {
            throw Error(fmt::format("network {} is being planned already{}", request.network,
                                    etl::describe_holder(connection, same_command)),
                        ExitCode::already_running);
        }
        const etl::LockName lock{"plan", request.network};
        if (etl::try_lock_session(connection, lock)) return;
        context.note(fmt::format("Waiting for another entrepot plan of network {} to end{}.", request.network,
                                 etl::describe_holder(connection, lock)));
        etl::lock_session(connection, lock);
        context.clock = Deadline();
    }

    void run(Context& context) {
        auto read = read_files(context, files, request.options.strict);
        if (!read) return;
        const std::string origin = request.network.empty() ? fs::canonical(files.path) : "";
        if (request.network.empty()) request.network = etl::files::network_name_for(files.path);
        { const etl::files::OutputFiles check_before_the_long_part(to.folder); }

        etl::db::Connection connection = context.database().connect();
        etl::migrate(connection);
        wait_for_turn(context, connection, origin);
        refuse_to_empty(connection, request.network, read->input);
        note_lost_candidates(context, connection, request.network, read->input);
        etl::store_input(connection, request.network, read->input, read->warnings(), read->notes());
        context.note(fmt::format("Imported network {} ({}).", request.network, row_counts(read->input)));
        // Ending late is better than leaving the search no time for a plan.
        const double export_seconds =
            std::min(etl::report::seconds_to_export(read->input, to.options()), request.options.time_limit_seconds / 4);
        read->input = {};

        const etl::RunResult result = run_with_progress(context, request, export_seconds);
        print_run(context, result);
        std::vector<std::string> paths;
        if (result.record.has_plan()) {
            context.say("");
            paths = write_run(context, result.record, to);
        } else {
            context.note(fmt::format("Nothing was written to {}.", to.folder));
        }
        nlohmann::ordered_json summary = to_json(result);
        summary["import_problems"] = problems_json(read->problems);
        summary["files"] = paths;
        context.say_json(summary);
    }
};

struct TemplateCommand {
    std::string path;
    bool example = false;

    void add_flags(Command command) {
        const Option named = command.option("path", path, "FILE", "The workbook to write, such as network.xlsx");
        command.option("--to", path, "FILE", "The same, as the other commands take it").excludes(named);
        command.flag("--example", example, "Fill it with the example network, whose figures are invented");
    }

    void run(Context& context) const {
        if (path.empty()) throw UsageError("name the workbook to write: entrepot template network.xlsx");
        if (!etl::files::is_workbook_name(path)) throw UsageError("a workbook's name must end in .xlsx: " + path);
        // It may be a template that someone has filled in.
        if (fs::exists(path)) throw UsageError(path + " exists already; remove it, or give another name");
        etl::files::write_input(example ? etl::files::example_input() : etl::files::blank_input(), path);
        context.say(
            fmt::format("Wrote {}. Its first sheet explains the columns. To plan it:\n  entrepot plan {} --to plan",
                        path, shell_word(path)));
        context.say_json({{"files", {path}}});
    }
};

struct ReportCommand {
    RunChoice choice;
    std::optional<etl::RunId> against_run;
    std::string against_scenario;
    etl::report::Units units = etl::report::Units::by_country;
    std::string to;

    void add_flags(Command command) {
        choice.add_flags(command);
        const Option by_run = command.option("--against-run", against_run, "ID", "Compare with this run");
        command.option("--against", against_scenario, "SCENARIO", "Compare with the newest plan of this scenario")
            .excludes(by_run);
        add_to_flag(command, to, "FILE", "The page to write, such as report.html, or a folder to write it in");
        add_units_flag(command, units);
    }

    void run(Context& context) const {
        choice.require_one();
        etl::db::Connection connection = context.connect();
        const etl::db::Transaction snapshot(connection, etl::db::Transaction::Mode::snapshot);
        const etl::RunRecord run = choice.find(connection);
        etl::report::ReportRequest request{run.run_id, against_run, units};
        if (!against_scenario.empty())
            request.against = etl::current_run(connection, run.network, against_scenario).run_id;
        const fs::path file = write_report(context, connection, request, to);
        context.say_json({{"run_id", run.run_id}, {"files", {file.string()}}});
    }
};

template <class Definition>
void define(Command command, Context& context) {
    const auto definition = std::make_shared<Definition>();
    definition->add_flags(command);
    command.action([definition, &context] { definition->run(context); });
}

}  // namespace
}  // namespace files

void add_file_commands(Command root, Context& context) {
    files::define<files::PlanCommand>(
        root.add_command("plan", "Import files, plan them and export the plan, in one step",
                         "It replaces the input of the network, which is named after PATH unless --network is given."),
        context);
    files::define<files::TemplateCommand>(root.add_command("template", "Write a workbook to fill in"), context);
    files::define<files::ImportCommand>(
        root.add_command("import", "Replace a network's input with a folder of CSV files or a workbook",
                         "If the files have errors, it lists them all and changes nothing."),
        context);
    files::define<files::ExportCommand>(
        root.add_command("export", "Write a plan as CSV files, a workbook and a report, or write its input or model"),
        context);
    files::define<files::ReportCommand>(
        root.add_command("report", "Write the page that presents a run, or compares two",
                         "The page is one HTML file that works offline."),
        context);
}

}  // namespace entrepot::cli
