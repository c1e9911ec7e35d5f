#include "bench/networks.hpp"

#include <algorithm>
#include <cstring>

#include "etl/files/read.hpp"
#include "etl/generate/draws.hpp"
#include "etl/generate/generate.hpp"
#include "etl/generate/rows.hpp"
#include "etl/input/periods.hpp"
#include "etl/run/validation.hpp"
#include "model/input/assemble.hpp"
#include "support/errors.hpp"

namespace entrepot::bench {
namespace {

constexpr int usual_periods = 3;
constexpr std::uint64_t contracts_topic = 1000;  // apart from the generator's own streams

/// Half the pairs of a warehouse and a customer get a cheap lane with a fixed cost, which holds only part of what the
/// customer buys. Which products fill it is then a knapsack for each pair.
void add_contract_lanes(model::Input& input, std::uint64_t seed) {
    const model::Network network = model::assemble(input);
    etl::generate::Draws draws(seed, contracts_topic);
    std::map<model::SiteId, double> tonnes;
    for (const model::Demand& demand : network.demands())
        tonnes[demand.customer] += network.units_per_year(demand) * network.item(demand.product).tonnes();
    for (const auto& [customer, bought] : tonnes) {
        std::map<model::SiteId, model::Lane> cheapest;
        for (const model::Lane& lane : network.lanes_into(customer)) {
            if (network.leg(lane.origin, customer) != model::Leg::outbound) continue;
            model::Lane& best = cheapest.try_emplace(lane.origin, lane).first->second;
            if (lane.cost_per_tonne < best.cost_per_tonne) best = lane;
        }
        for (const auto& [warehouse, usual] : cheapest) {
            if (draws.below(2) == 0) continue;
            const double capacity = bought * draws.between(0.3, 0.9);
            etl::generate::RowWriter(input["lanes"])
                .text("origin", network.site(warehouse).code)
                .text("destination", network.site(customer).code)
                .text("mode", "round")
                .number("cost_per_tonne", 0.4 * usual.cost_per_tonne)
                .number("transit_days", usual.transit_days)
                .number("capacity_tonnes_per_year", capacity)
                .number("fixed_cost_per_year", capacity * usual.cost_per_tonne * draws.between(0.15, 0.45));
        }
    }
}

void add_variant(const std::string& variant, etl::generate::Shape& shape) {
    const std::size_t equals = variant.find('=');
    const std::string name = variant.substr(0, equals);
    if (name == "futures" || name == "years") {
        const double count =
            equals == std::string::npos ? usual_periods : model::parse_number(variant.substr(equals + 1)).value_or(0);
        if (!(count >= 1 && count <= 1e4) || count != std::floor(count))
            throw UsageError(variant + " needs a whole number from 1 up");
        (name == "years" ? shape.years : shape.futures) = static_cast<int>(count);
        return;
    }
    const auto found = std::ranges::find(etl::generate::variants(), variant, &etl::generate::Variant::name);
    if (found == etl::generate::variants().end()) throw UsageError("unknown variant " + variant);
    shape.*found->is_on = true;
}

template <class Problem>
[[noreturn]] void refuse(std::string message, const std::vector<Problem>& problems) {
    for (const Problem& problem : problems) message += "\n  " + describe(problem);
    throw Error(message, ExitCode::invalid);
}

model::Input input_of(const std::string& network) {
    if (!std::filesystem::exists(network)) return generated_input(network);
    etl::files::ReadResult read = etl::files::read_input(network);
    if (!read.ok()) refuse(network + " cannot be read:", read.problems);
    return std::move(read.input);
}

}  // namespace

model::Input generated_input(const std::string& recipe) {
    std::vector<std::string> parts(1);
    for (const char letter : recipe) {
        if (letter == ':') {
            parts.emplace_back();
        } else {
            parts.back() += letter;
        }
    }
    const double seed = parts.size() > 1 ? model::parse_number(parts[1]).value_or(-1) : -1;
    if (seed < 0 || seed > 1e15) throw UsageError(recipe + " is neither a path nor SIZE:SEED; a family needs --from");
    etl::generate::Shape shape = etl::generate::preset(parts[0]);
    const bool contracts = std::erase(parts, "contracts") > 0;
    for (const std::string& variant : std::span(parts).subspan(2)) add_variant(variant, shape);
    model::Input input = etl::generate::make_network(shape, static_cast<std::uint64_t>(seed));
    if (contracts) add_contract_lanes(input, static_cast<std::uint64_t>(seed));
    return input;
}

std::vector<std::string> family_members(const std::filesystem::path& directory, const std::string& family) {
    if (!is_directory(directory)) throw UsageError(directory.string() + " is not a directory");
    std::vector<std::string> members;
    for (const auto& entry : std::filesystem::directory_iterator(directory)) {
        const std::string name = entry.path().filename();
        if (exists(entry.path() / "sites.csv") && (family == "all" || name == family || name.starts_with(family + "-")))
            members.push_back(entry.path());
    }
    if (members.empty())
        throw UsageError(
            fmt::format("{} has no network folder called {} or {}-...", directory.string(), family, family));
    std::sort(members.begin(), members.end(),
              [](const auto& a, const auto& b) { return strverscmp(a.c_str(), b.c_str()) < 0; });
    return members;
}

model::Horizon load_horizon(const std::string& network) {
    const model::Input input = input_of(network);
    std::vector<model::Problem> problems;
    if (!input["orders"].empty())
        problems.push_back(
            {.table = "orders", .message = "the benchmark needs demand rows instead, as export --input --run writes"});
    etl::add_input_errors(input, problems);
    if (model::has_errors(problems)) refuse(network + " is invalid:", problems);
    return etl::assemble_horizon(input);
}

}  // namespace entrepot::bench
