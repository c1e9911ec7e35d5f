#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/commands/commands.hpp"
#include "cli/commands/run_flags.hpp"
#include "cli/output/text.hpp"
#include "etl/candidates/apply_proposal.hpp"
#include "etl/candidates/freight_terms.hpp"
#include "etl/files/text.hpp"
#include "etl/files/write_input.hpp"
#include "etl/input/store.hpp"
#include "etl/scenario/scenario.hpp"
#include "support/process.hpp"

namespace entrepot::cli {
namespace {

namespace candidates = etl::candidates;

struct CandidateFlags {
    etl::InputSource source;
    candidates::CandidateRequest request;
    std::map<std::string, std::optional<double>> site_values;  // by column of sites
    std::optional<double> miles_per_day;
    std::string to;
    bool remove = false;

    [[nodiscard]] bool writes_csv() const { return etl::files::ascii_lower(to).ends_with(".csv"); }

    [[nodiscard]] candidates::CandidateRequest whole_request() const {
        candidates::CandidateRequest whole = request;
        for (const auto& [column, value] : site_values) {
            if (value) whole.site_values[column] = *value;
        }
        if (miles_per_day) whole.delivery.km_per_day = *miles_per_day * candidates::km_per_mile;
        return whole;
    }
};

void print_proposed_towns(const Context& context, const candidates::Proposal& proposal) {
    const model::Table& sites = proposal.rows["sites"];
    const bool has_additions =
        std::ranges::any_of(proposal.towns, [](const auto& town) { return !town.best_to_add.empty(); });
    std::vector<std::vector<std::string>> lines{
        {"site", "town", "country", "among the best", has_additions ? "among the best to add" : ""}};
    for (std::size_t row = 0; row < sites.size(); ++row) {
        lines.push_back({std::string(sites.cell(row, "site")), std::string(sites.cell(row, "name")),
                         std::string(sites.cell(row, "country")),
                         fmt::format("{}", fmt::join(proposal.towns[row].best_of, ", ")),
                         fmt::format("{}", fmt::join(proposal.towns[row].best_to_add, ", "))});
    }
    context.say(fmt::format("Towns nearest to demand, for each number of warehouses\n{}\n", columns(lines, "lllll")));
    for (const std::string& note : proposal.notes) context.say(note);
}

nlohmann::ordered_json proposal_json(const CandidateFlags& flags, const candidates::Proposal& proposal) {
    const model::Table& sites = proposal.rows["sites"];
    auto list = nlohmann::ordered_json::array();
    for (std::size_t row = 0; row < sites.size(); ++row) {
        nlohmann::ordered_json& site = list.emplace_back();
        for (const char* column : {"site", "name", "city", "region", "country"}) site[column] = sites.cell(row, column);
        const candidates::ProposedTown& proposed = proposal.towns[row];
        site["latitude"] = proposed.town->position.latitude;
        site["longitude"] = proposed.town->position.longitude;
        site["best_of"] = proposed.best_of;
        site["best_to_add"] = proposed.best_to_add;
    }
    return {{"network", flags.source.network},
            {"candidates", list},
            {"removed", flags.to.empty() ? proposal.dropped_sites.size() : 0},
            {"notes", proposal.notes},
            {"problems", to_json(proposal.warnings)}};
}

/// Returns what to say of it.
std::string deliver_proposal(etl::db::Connection& connection, const CandidateFlags& flags,
                             const candidates::Proposal& proposal) {
    const std::string& network = flags.source.network;
    const std::string warehouses = counted(proposal.towns.size(), "candidate warehouse");
    if (flags.writes_csv()) {
        candidates::write_proposed_sites(proposal, flags.to);
        const bool has_more =
            std::ranges::count_if(proposal.rows.tables(), [](const auto& table) { return !table.empty(); }) > 1;
        return fmt::format("Wrote {} to {}, as rows for sites.{}", warehouses, flags.to,
                           has_more ? " The rows for other tables are not in it." : "");
    }
    if (!flags.to.empty()) {
        model::Input input = etl::load_input(connection, network);
        candidates::apply_proposal(proposal, input);
        etl::files::write_input(input, flags.to);
        return fmt::format("Wrote the input of network {} with {} to {}.", network, warehouses, flags.to);
    }
    candidates::store_proposal(connection, network, proposal);
    return fmt::format(
        "Added {} to network {}{}. To see how many pay, and where:\n"
        "  entrepot sweep --network {} --vary warehouses --from 1 --to {} --gap 0.001 --report report.html",
        warehouses, network,
        proposal.dropped_sites.empty()
            ? ""
            : fmt::format(", in place of the {} proposed before", proposal.dropped_sites.size()),
        shell_word(network), flags.request.up_to);
}

void propose_candidates(Context& context, const CandidateFlags& flags) {
    if (!flags.source.schema.empty() && !flags.writes_csv())
        throw UsageError("entrepot does not change your own tables: with --source-schema, give --to FILE.csv");
    etl::db::Connection connection = context.connect();
    const etl::Extract extract = etl::extract_input(connection, flags.source, etl::base_scenario);
    if (model::has_errors(extract.problems))
        throw model::InputError(extract.problems, "the input has errors, so nothing was proposed");
    const model::Input tables = candidates::read_tables_but_orders(connection, flags.source);
    const candidates::Proposal proposal = candidates::propose_warehouses(tables, extract, flags.whole_request());
    context.report(extract.placing.problems);
    const std::string done = deliver_proposal(connection, flags, proposal);
    if (proposal.towns.empty()) {
        context.say(
            "No known town is nearer to demand than the network's own warehouses, or none lies in those countries.");
    } else {
        print_proposed_towns(context, proposal);
    }
    context.report(proposal.warnings);
    context.say(done);
    context.say_json(proposal_json(flags, proposal));
}

void remove_candidates(Context& context, const CandidateFlags& flags) {
    etl::db::Connection connection = context.connect();
    if (!etl::has_sites(connection, flags.source.network))
        throw UsageError(fmt::format("there is no network named \"{}\"", flags.source.network));
    const candidates::Proposal proposal{
        .dropped_sites = candidates::replaceable_sites(candidates::read_tables_but_orders(connection, flags.source))};
    candidates::store_proposal(connection, flags.source.network, proposal);
    context.say(fmt::format("Removed {} from network {}.", counted(proposal.dropped_sites.size(), "proposed warehouse"),
                            flags.source.network));
    context.say_json(proposal_json(flags, proposal));
}

void add_warehouse_flags(Command command, CandidateFlags& flags) {
    command.option("--like", flags.request.like, "SITE",
                   "A warehouse whose costs, limits, sizes and stocking rows to copy");
    const auto add = [&](const char* flag, const char* column, const char* placeholder, const char* help) {
        command.option(flag, flags.site_values[column], placeholder, help).between(0, model::largest_number);
    };
    add("--fixed-cost", "fixed_cost_per_year", "AMOUNT", "Money a year for each open warehouse; needed without --like");
    add("--handling-cost", "handling_cost_per_unit", "AMOUNT", "Money per unit shipped");
    add("--opening-cost", "opening_cost", "AMOUNT", "Money paid once to open one");
    add("--capacity", "capacity_per_year", "UNITS", "Most that one ships a year");
}

void add_delivery_flags(Command command, CandidateFlags& flags) {
    candidates::DeliveryRequest& delivery = flags.request.delivery;
    const Option freight = command.option("--freight", delivery.freight, "PRICE",
                                          "What deliveries cost: see below; may be repeated, to add up");
    command.option("--unit-weight", delivery.unit_weight, "WEIGHT", "Of the products that have none, such as 25lb")
        .needs(freight);
    command.option("--full-load", delivery.full_load, "WEIGHT", "Most in one shipment, such as 44000lb or 24tonne")
        .needs(freight);
    const Option miles = command.option("--miles-per-day", flags.miles_per_day, "SPEED",
                                        "How far a delivery gets in a day [it takes no time]");
    miles.between(1, 1e6).needs(freight);
    command.option("--km-per-day", delivery.km_per_day, "SPEED", "The same in kilometres")
        .between(1, 1e6)
        .needs(freight)
        .excludes(miles);
    command.option("--circuity", delivery.circuity, "FACTOR", "Length of a road over that of a straight line")
        .between(1, 10)
        .needs(freight)
        .with_default();
    command.option("--lead-days", delivery.lead_days, "DAYS", "Time to restock any warehouse: the setting lead_days")
        .between(0, 3650);
}

}  // namespace

void add_candidates_command(Command root, Context& context) {
    const auto flags = std::make_shared<CandidateFlags>();
    const Command command =
        root.add_command("candidates", "Propose warehouses in real towns, where demand is",
                         "They join the network in the site_group \"proposed\", in place of those proposed before.\n"
                         "A network with no outbound rate needs --freight, in its own money:\n"
                         "  0.18/ton-mile, 0.12/tonne-km   by weight and distance; a ton-mile has 2,000 lb\n"
                         "  0.002/unit-mile                by the unit, if the products have no weights\n"
                         "  2.50/mile, 1.40/km             for each shipment, by distance\n"
                         "  4/cwt, 0.05/kg, 12/shipment    whatever the distance");
    add_network_flag(command, flags->source.network).required();
    command
        .option("--up-to", flags->request.up_to, "N", "Propose the best towns for each number of warehouses up to this")
        .between(1, 50)
        .with_default();
    command.option("--country", flags->request.countries, "NAME",
                   "Only towns of this country; may be repeated [those with demand]");
    add_warehouse_flags(command, *flags);
    add_delivery_flags(command, *flags);
    const Option to = command.option(
        "--to", flags->to, "PATH",
        "Change nothing, and write the new sites to a .csv file, or the whole input to a folder or .xlsx");
    const Option schema = add_source_schema_flag(command, flags->source.schema);
    command.flag("--remove", flags->remove, "Instead, remove the warehouses proposed before")
        .excludes(to)
        .excludes(schema);
    command.action([&context, flags] { (flags->remove ? remove_candidates : propose_candidates)(context, *flags); });
}

}  // namespace entrepot::cli
