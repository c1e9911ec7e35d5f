#include "etl/scenario/lost_sites.hpp"

#include <algorithm>

#include "etl/scenario/change.hpp"
#include "etl/scenario/filter.hpp"

namespace entrepot::etl {
namespace {

/// A period's scenario may set a status only to closed.
std::vector<std::string> sites_closed_by(const model::Input& input, std::string_view scenario) {
    model::Input edited;
    for (const char* table : {"sites", "settings"}) edited[table] = input[table];
    std::vector<std::string> codes;
    for (const Change& change : scenario_changes(input, std::string(scenario))) {
        if (change.table != "sites" && change.table != "settings") continue;
        if (change.table == "sites" && plain_name(change.column) == "status")
            std::ranges::move(sites_reached(edited, change), std::back_inserter(codes));
        static_cast<void>(apply_change(edited, change));  // a later filter may read what this step sets
    }
    return codes;
}

}  // namespace

model::Network with_closed_sites_lost(model::Network network, const model::Input& input, std::string_view scenario) {
    const std::vector<std::string> codes = sites_closed_by(input, scenario);
    if (codes.empty()) return network;
    model::NetworkRecords records = network.records();
    for (const std::string& code : codes) {
        if (const auto id = network.find_site(code)) records.sites[*id].lost = true;
    }
    return model::Network(std::move(records));
}

}  // namespace entrepot::etl
