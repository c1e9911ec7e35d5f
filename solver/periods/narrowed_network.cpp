#include "solver/periods/narrowed_network.hpp"

namespace entrepot::solver {
namespace {

using SizesBySite = std::vector<std::vector<int>>;

model::Network with_sizes(model::NetworkRecords records, const SizesBySite& sizes) {
    for (const int site : indexes(sizes)) {
        if (sizes[site].empty()) continue;
        std::vector<model::SiteSize> kept;
        for (const int size : sizes[site]) kept.push_back(records.sites[site].sizes[size]);
        records.sites[site].sizes = std::move(kept);
    }
    return model::Network(std::move(records));
}

model::Network narrowed_to(const Instance& instance, std::span<const State> states, SizesBySite& sizes) {
    model::NetworkRecords records = instance.network->records();
    for (const int id : indexes(states)) {
        const Gate& gate = instance.gates[id];
        if (gate.site == none) continue;
        if (states[id] != State::free)
            records.sites[gate.site].status =
                states[id] == State::open ? model::SiteStatus::open : model::SiteStatus::closed;
        for (const int size : gate.sizes) {
            if (states[size] != State::closed) sizes[gate.site].push_back(size - gate.sizes.first);
        }
    }
    return with_sizes(std::move(records), sizes);
}

model::Network narrowed_to(const model::Network& network, const model::Plan& kept, SizesBySite& sizes) {
    model::NetworkRecords records = network.records();
    std::vector<bool> is_open(records.sites.size());
    for (const model::SiteId site : kept.open_sites) is_open[site] = true;
    for (const int id : indexes(records.sites)) {
        model::Site& site = records.sites[id];
        if (site.kind != model::SiteKind::customer && site.status == model::SiteStatus::candidate)
            site.status = is_open[id] ? model::SiteStatus::open : model::SiteStatus::closed;
    }
    for (const auto& [site, size] : kept.sizes) {
        if (indexes(records.sites[site].sizes).contains(size)) sizes[site] = {size};
    }
    return with_sizes(std::move(records), sizes);
}

}  // namespace

NarrowedNetwork::NarrowedNetwork(const Instance& instance, std::span<const State> states)
    : sizes_(instance.network->sites().size()), network_(narrowed_to(instance, states, sizes_)) {}

NarrowedNetwork::NarrowedNetwork(const model::Network& network, const model::Plan& kept)
    : sizes_(network.sites().size()), network_(narrowed_to(network, kept, sizes_)) {}

model::Plan NarrowedNetwork::widened(model::Plan plan) const {
    for (auto& [site, size] : plan.sizes) size = sizes_[site].empty() ? size : sizes_[site][size];
    return plan;
}

}  // namespace entrepot::solver
