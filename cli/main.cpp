#include <csignal>
#include <cstdlib>
#include <cstring>
#include <nlohmann/json.hpp>

#include "cli/commands/commands.hpp"
#include "etl/places/data_files.hpp"
#include "model/input/input_error.hpp"
#include "support/version.hpp"

namespace entrepot::cli {
namespace {

// In the order of the help.
void add_commands(Command root, Context& context, std::vector<std::string> psql_arguments) {
    add_file_commands(root, context);
    add_init_command(root, context);
    add_validate_command(root, context);
    add_run_command(root, context);
    add_history_commands(root, context);
    add_psql_command(root, context, std::move(psql_arguments));

    add_show_command(root, context);
    add_compare_command(root, context);
    add_candidates_command(root, context);
    add_sweep_command(root, context);
    add_stress_command(root, context);
    add_simulate_command(root, context);
    add_batch_commands(root, context);

    add_generate_command(root, context);
}

// Through the environment, so that the tasks of a batch read the same files.
void use_gazetteer(const std::string& files) {
    std::string paths;
    for (std::string_view rest = files; !rest.empty();) {
        const std::filesystem::path file = etl::places::take_until(rest, ':');
        if (!is_regular_file(file)) throw UsageError("--gazetteer: there is no file " + file.string());
        paths += absolute(file).string() + ":";
    }
    ::setenv(etl::places::gazetteer_variable, paths.c_str(), 1);
}

void add_global_flags(Command root, Context& context) {
    root.option("--db", context.conninfo, "CONNINFO",
                "PostgreSQL to use [ENTREPOT_DB, else PGHOST, PGSERVICE or PGDATABASE, else a private one]");
    root.option_with("--gazetteer", use_gazetteer, "FILE",
                     "GeoNames files of more towns or of postal codes, with colons between [ENTREPOT_GAZETTEER]");
    root.flag("-q,--quiet", context.quiet, "Print only errors, and warnings that may affect the plan");
    root.flag("--json", context.json, "Print the result as JSON, for scripts");
}

// Anyone can read a process's command line, and forked children inherit it.
std::vector<std::string> take_arguments(int argc, char** argv) {
    std::vector<std::string> arguments(argv + 1, argv + argc);
    for (int index = 1; index < argc; ++index) {
        if (etl::db::may_hold_password(argv[index])) std::memset(argv[index], 'x', std::strlen(argv[index]));
    }
    return arguments;
}

void advise_on_rights(const std::exception& error) {
    constexpr std::string_view no_privilege = "42501";
    const auto* refused = dynamic_cast<const etl::db::SqlError*>(&error);
    if (refused == nullptr || refused->state() != no_privilege) return;
    alert(
        "ask the database's administrator for the right. In the schema entrepot, reading takes the role "
        "entrepot_reader, changing input entrepot_editor, and planning or pruning entrepot_runner");
}

int run_program(std::vector<std::string> arguments) {
    Context context;
    try {
        const Program program("entrepot", "Plans the sites, flows and stock of a supply network together",
                              std::string(version()));
        add_global_flags(program.root(), context);
        add_commands(program.root(), context, take_psql_arguments(arguments));
        add_manual_commands(program);
        program.run(arguments);
    } catch (const std::exception& error) {
        // A usage error can come before the flag is read.
        context.json = context.json || std::find(arguments.begin(), arguments.end(), "--json") != arguments.end();
        context.report(model::problems_of(error));
        context.fail(exit_code_of(error), message_of(error));
        advise_on_rights(error);
        context.say_json(failure_json(error));
    }
    return static_cast<int>(context.exit_code);
}

}  // namespace
}  // namespace entrepot::cli

int main(int argc, char** argv) try {
    // A log reader that goes away must not cost a plan.
    std::signal(SIGPIPE, SIG_IGN);
    return entrepot::cli::run_program(entrepot::cli::take_arguments(argc, argv));
} catch (...) {
    return 1;
}
