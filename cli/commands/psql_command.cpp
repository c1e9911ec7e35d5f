#include <sys/prctl.h>

#include <algorithm>
#include <csignal>

#include "cli/commands/commands.hpp"
#include "etl/db/server_programs.hpp"
#include "support/process.hpp"

namespace entrepot::cli {
namespace {

void open_psql(Context& context, const std::vector<std::string>& arguments) {
    const std::filesystem::path psql = etl::db::find_postgres_program("psql");
    if (psql.empty()) throw Error("psql is not installed. It is in the package postgresql-client");

    etl::db::ConnectionOptions options = context.database().options();
    if (context.database().is_private()) {
        (void)context.connect();  // creates the schema
        options["options"] = "-c search_path=public,entrepot";
    }
    Launch launch{.arguments = {psql}, .before_exec = [] { ::prctl(PR_SET_PDEATHSIG, SIGTERM); }};
    if (context.database().is_private()) {
        for (const auto& variable : etl::db::variables_about_servers())
            launch.environment[variable.name] = std::nullopt;
    }
    // Anyone can read a command line. A key's pass phrase has no variable to go in, so psql will ask for it.
    if (const auto password = options.extract("password")) launch.environment["PGPASSWORD"] = password.mapped();
    options.erase("sslpassword");
    // For what the user starts from psql, such as \! pg_dump.
    for (const auto& [keyword, variable] :
         {std::pair{"host", "PGHOST"}, {"port", "PGPORT"}, {"user", "PGUSER"}, {"dbname", "PGDATABASE"}}) {
        if (options.contains(keyword)) launch.environment[variable] = options.at(keyword);
    }
    if (!options.empty()) launch.arguments.push_back("--dbname=" + etl::db::format_conninfo(options));
    if (context.quiet) launch.arguments.emplace_back("--quiet");
    launch.arguments.insert(launch.arguments.end(), arguments.begin(), arguments.end());

    Process process(launch);
    std::signal(SIGINT, SIG_IGN);  // Ctrl-C is psql's, to cancel a query, and the private server must stay up
    context.exit_code = static_cast<ExitCode>(process.wait());
}

}  // namespace

std::vector<std::string> take_psql_arguments(std::vector<std::string>& arguments) {
    auto word = arguments.begin();
    while (word != arguments.end() && word->starts_with('-'))
        word += *word == "--db" && word + 1 != arguments.end() ? 2 : 1;
    if (word == arguments.end() || *word != "psql") return {};

    const std::vector<std::string> rest(word + 1, arguments.end());
    arguments.erase(word + 1, arguments.end());
    std::vector<std::string> theirs;
    for (auto each = rest.begin(); each != rest.end(); ++each) {
        if (*each == "--") {
            theirs.insert(theirs.end(), each + 1, rest.end());
            break;
        }
        const bool ours = *each == "--db" || each->starts_with("--db=") || *each == "--help" ||
                          (each != rest.begin() && each[-1] == "--db");
        (ours ? arguments : theirs).push_back(*each);
    }
    return theirs;
}

void add_psql_command(Command root, Context& context, std::vector<std::string> psql_arguments) {
    root.add_command("psql", "Open psql on the database in use, the private one included",
                     "Any other arguments go to psql, whose exit code is returned:\n"
                     "  entrepot psql -c \"SELECT * FROM entrepot.current_costs\"")
        .action([&context, arguments = std::move(psql_arguments)] { open_psql(context, arguments); });
}

}  // namespace entrepot::cli
