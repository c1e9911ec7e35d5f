#include "etl/alternatives/derived_horizon.hpp"

namespace entrepot::etl {

model::Horizon::Row as_row(const model::Horizon& horizon, std::size_t period, model::NetworkRecords records) {
    for (model::Site& site : records.sites) {
        if (site.lost) site.status = model::SiteStatus::closed;
    }
    const model::Period& old = horizon.periods()[period];
    return {old.name, horizon.years()[old.year].number, old.weight, model::Network(std::move(records))};
}

model::Horizon changed_horizon(const model::Horizon& horizon, const NetworkChange& change) {
    const auto changed = [&](const model::Network& network) {
        model::NetworkRecords records = network.records();
        change(network, records);
        return records;
    };
    model::NetworkRecords base = changed(horizon.base());
    std::vector<model::Horizon::Row> rows;
    if (horizon.has_periods()) {
        for (model::Site& site : base.sites) site.lost = false;
        for (std::size_t index = 0; index < horizon.periods().size(); ++index)
            rows.push_back(as_row(horizon, index, changed(horizon.periods()[index].network)));
    }
    return model::Horizon(model::Network(std::move(base)), std::move(rows));
}

model::Horizon changed_periods(const model::Horizon& horizon,
                               const std::function<void(std::size_t, model::NetworkRecords&)>& change) {
    return changed_horizon(horizon, [&](const model::Network& network, model::NetworkRecords& records) {
        for (std::size_t index = 0; index < horizon.periods().size(); ++index) {
            if (&network == &horizon.periods()[index].network) change(index, records);
        }
    });
}

}  // namespace entrepot::etl
