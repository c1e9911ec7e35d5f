#include <fmt/format.h>

#include <algorithm>

#include "model/input/assemble.hpp"
#include "model/input/checks.hpp"
#include "model/input/lane_map.hpp"

namespace entrepot::model {
namespace {

/// The first cost by the shipment that a row has, or nothing.
std::string_view shipment_charge(const Table& table, std::size_t row) {
    for (const std::string_view column : {"cost_per_shipment", "min_charge", "cost_per_km"}) {
        if (table.spec().find(column) && table.number(row, column) > 0) return column;
    }
    return "";
}

class FreightCheck {
public:
    explicit FreightCheck(const Input& input) : input_(input), map_(input) {}

    std::vector<Problem> run() && {
        for (const LaneMap::RateRow& rate : map_.rates) {
            check_has_sources(rates_, rate.row, "leg", rate.leg);
            check_rate_weights(rate);
        }
        for (std::size_t row = 0; row < lanes_.size(); ++row) {
            const Place* from = map_.find(lanes_.cell(row, 0));
            const Place* to = map_.find(lanes_.cell(row, 1));
            if (from != nullptr && to != nullptr) check_lane(row, *from, *to);
        }
        return std::move(problems_);
    }

private:
    using Place = LaneMap::Place;

    void fault(const Table& table, std::size_t row, std::string_view column, std::string message) {
        problems_.push_back(cell_problem(table, row, column, std::move(message)));
    }

    /// Nothing goes to a customer with no demand, so it needs no weight.
    [[nodiscard]] bool lacks_weight(const Place& to) const {
        return input_["sites"].cell(to.row, "shipment_kg").empty() && (to.kind != SiteKind::customer || to.demands > 0);
    }

    void check_has_sources(const Table& table, std::size_t row, std::string_view column, Leg leg) {
        if (!input_["sources"].empty() || (leg != Leg::transfer && leg != Leg::direct)) return;
        fault(table, row, column,
              fmt::format("the leg {} needs rows in sources, to say who makes or sells each product. With none, goods "
                          "appear at every warehouse for free",
                          name(leg)));
    }

    void check_rate_weights(const LaneMap::RateRow& rate) {
        const std::string_view charge = shipment_charge(rates_, rate.row);
        if (charge.empty() || !rates_.cell(rate.row, "max_shipment_kg").empty()) return;
        const std::vector<const Place*> origins = map_.origins(rate);
        std::vector<const Place*> lacking = map_.destinations(rate);
        std::erase_if(lacking, [&](const Place* to) {
            return !lacks_weight(*to) ||
                   std::ranges::none_of(origins, [&](const Place* from) { return rate.joins(*from, *to); });
        });
        if (lacking.empty()) return;
        fault(rates_, rate.row, charge,
              fmt::format("a cost by the shipment needs a weight: give this rate a max_shipment_kg, or give a "
                          "shipment_kg in sites to {}{}",
                          lacking.front()->code,
                          lacking.size() > 1 ? fmt::format(" and {} more", lacking.size() - 1) : ""));
    }

    void check_lane(std::size_t row, const Place& from, const Place& to) {
        const std::optional<Leg> leg = leg_between(from.kind, to.kind);
        if (!leg)
            return fault(lanes_, row, "destination",
                         fmt::format("no lane can run from a {} to a {}", name(from.kind), name(to.kind)));
        if (&from == &to) return fault(lanes_, row, "destination", "a warehouse cannot transfer to itself");
        check_has_sources(lanes_, row, "destination", *leg);

        if (!lanes_.cell(row, "max_shipment_kg").empty() || !lacks_weight(to)) return;
        const auto advice = [&](std::string_view what) {
            return fmt::format(
                "{} needs a weight: give this lane a max_shipment_kg, or give a shipment_kg in sites to {}", what,
                to.code);
        };
        if (const std::string_view charge = shipment_charge(lanes_, row); !charge.empty())
            return fault(lanes_, row, charge, advice("a cost by the shipment"));
        const LaneMap::RateRow* rate = map_.find_rate(from, to, lanes_.cell(row, 2));
        if (rate == nullptr || lane_has_price(lanes_, row) || !charges_by_shipment(rates_, rate->row)) return;
        const bool has_distance = !lanes_.cell(row, "distance_km").empty() || (from.position && to.position);
        // Where the rate itself joins the two, its own error says as much.
        if (has_distance && rates_.cell(rate->row, "max_shipment_kg").empty() && !rate->joins(from, to))
            fault(lanes_, row, "mode", advice("the cost by the shipment that it takes from its rate"));
    }

    const Input& input_;
    const Table& rates_ = input_["rates"];
    const Table& lanes_ = input_["lanes"];
    LaneMap map_;
    std::vector<Problem> problems_;
};

}  // namespace

bool charges_by_shipment(const Table& table, std::size_t row) {
    return !shipment_charge(table, row).empty();
}

std::vector<Problem> check_freight(const Input& input) {
    return FreightCheck(input).run();
}

}  // namespace entrepot::model
