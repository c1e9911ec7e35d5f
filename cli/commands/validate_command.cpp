#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/commands/commands.hpp"
#include "cli/commands/run_flags.hpp"
#include "cli/output/text.hpp"
#include "etl/run/validation.hpp"
#include "etl/scenario/scenario.hpp"

namespace entrepot::cli {
namespace {

struct ValidateFlags {
    etl::InputSource source;
    std::string scenario = etl::base_scenario;
    bool strict = false;
};

std::string count_demand(const model::Horizon& horizon) {
    std::size_t rows = 0;
    for (const model::Period& period : horizon.periods()) rows += period.network.demands().size();
    return counted(rows, "demand row") +
           (horizon.has_periods() ? " in " + counted(horizon.periods().size(), "period") : "");
}

void validate_input(Context& context, const ValidateFlags& flags) {
    etl::db::Connection connection = context.connect();
    const etl::Validation validation = etl::validate_network(connection, flags.source, flags.scenario, flags.strict);
    const std::string& name = flags.source.network;
    context.report(validation.problems, validation.stored ? "entrepot.validation_problems" : "the output of --json");

    const char* status = "valid";
    if (!validation.horizon || validation.exit_code == ExitCode::invalid) {
        status = "invalid";
        context.fail(validation.exit_code, fmt::format("network {} is invalid", name));
    } else if (validation.exit_code == ExitCode::infeasible) {
        status = "infeasible";
        context.fail(validation.exit_code,
                     fmt::format("network {} is infeasible: no plan can keep all the rules", name));
    } else {
        const model::Network& network = validation.horizon->base();
        context.say(fmt::format("Network {} is valid: {}, {}, {} and {}.", name,
                                counted(network.sites().size(), "site"), counted(network.items().size(), "item"),
                                count_demand(*validation.horizon), count_warnings(validation.problems)));
    }
    context.say_json({{"network", name},
                      {"scenario", flags.scenario},
                      {"status", status},
                      {"exit_code", static_cast<int>(validation.exit_code)},
                      {"problems", to_json(validation.problems)}});
}

}  // namespace

void add_validate_command(Command root, Context& context) {
    const auto flags = std::make_shared<ValidateFlags>();
    const Command command =
        root.add_command("validate", "List all that is wrong or doubtful in a network's input",
                         "Exits 2 if the input has errors, and 3 if a quick check proves that no plan exists.\n"
                         "The list is also kept in entrepot.validation_problems.");
    add_network_flag(command, flags->source.network).required();
    add_scenario_flag(command, flags->scenario);
    add_source_schema_flag(command, flags->source.schema);
    add_strict_flag(command, flags->strict);
    command.action([&context, flags] { validate_input(context, *flags); });
}

}  // namespace entrepot::cli
