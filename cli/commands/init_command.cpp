#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/commands/commands.hpp"
#include "etl/db/schema.hpp"

namespace entrepot::cli {
namespace {

void init_schema(Context& context) {
    etl::db::Connection connection = context.database().connect();
    const etl::SchemaChange change = etl::migrate(connection);
    const std::vector<std::string> missing_roles = etl::set_up_roles(connection);
    if (change.from_version == change.to_version) {
        context.say(fmt::format("The schema entrepot is up to date, at version {}.", change.to_version));
    } else if (change.from_version == 0) {
        context.say(fmt::format("Created the schema entrepot, at version {}.", change.to_version));
    } else {
        context.say(
            fmt::format("Upgraded the schema entrepot from version {} to {}.", change.from_version, change.to_version));
    }
    if (!missing_roles.empty()) {
        context.say(
            "This user may not create roles, and entrepot works without them. To have them, ask an\n"
            "administrator for the following, and then run entrepot init again:");
        for (const std::string& role : missing_roles) context.say(fmt::format("  CREATE ROLE {} NOLOGIN;", role));
    }
    context.say_json({{"schema_version", change.to_version},
                      {"previous_schema_version", change.from_version},
                      {"missing_roles", missing_roles}});
}

}  // namespace

void add_init_command(Command root, Context& context) {
    root.add_command("init", "Create or upgrade the schema and its roles",
                     "It is safe to run at any time, and keeps all data. The private database needs no init.")
        .action([&context] { init_schema(context); });
}

}  // namespace entrepot::cli
