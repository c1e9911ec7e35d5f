#include "etl/places/place_sites.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "etl/places/name_key.hpp"
#include "model/input/assemble.hpp"
#include "model/input/lane_map.hpp"
#include "model/input/like_problems.hpp"
#include "model/network/legs.hpp"

namespace entrepot::etl::places {
namespace {

// A third of all five-digit numbers are ZIP codes, so another country's codes would seldom reach this share.
constexpr double least_share_of_zips = 0.8;
constexpr std::size_t most_faults_with_suggestions = 50;

Address address_in(const model::Table& sites, std::size_t row) {
    const auto text = [&](std::string_view column) {
        const std::string_view cell = sites.cell(row, column);
        return std::string(plain_words(cell).empty() ? "" : cell);
    };
    return {text("city"), text("region"), text("country"), text("postcode")};
}

std::vector<std::size_t> rows_to_place(const model::Table& sites) {
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < sites.size(); ++row) {
        if (!sites.cell(row, "latitude").empty() || !sites.cell(row, "longitude").empty()) continue;
        if (const Address address = address_in(sites, row); !address.city.empty() || !address.postcode.empty())
            rows.push_back(row);
    }
    return rows;
}

/// Which sites the plan could not do without the position of.
class PositionNeeds {
public:
    explicit PositionNeeds(const model::Input& input) : input_(input), map_(input) {
        const model::Table& lanes = input["lanes"];
        for (std::size_t row = 0; row < lanes.size(); ++row) {
            if (!model::lane_has_price(lanes, row) && lanes.cell(row, "distance_km").empty()) continue;
            const auto* from = map_.find(lanes.cell(row, "origin"));
            const auto* to = map_.find(lanes.cell(row, "destination"));
            const auto* rate =
                from != nullptr && to != nullptr ? map_.find_rate(*from, *to, lanes.cell(row, "mode")) : nullptr;
            if (rate == nullptr || !is_in_play(*from) || !is_in_play(*to)) continue;
            ++listed_[{from, rate}];
            ++listed_[{to, rate}];
        }
        for (const Place& place : map_.places) in_play_[place.kind] += is_in_play(place) ? 1 : 0;
    }

    /// Whether a rate would give the site a lane that the lanes table does not.
    [[nodiscard]] bool needs_position(std::string_view site) const {
        const Place* place = map_.find(site);
        if (place == nullptr || !is_in_play(*place)) return false;
        return std::ranges::any_of(map_.rates, [&](const model::LaneMap::RateRow& rate) {
            std::size_t lanes = 0;
            for (const auto& [kind, count] : in_play_) {
                const std::size_t others = count - (kind == place->kind ? 1 : 0);
                if (model::leg_between(place->kind, kind) == rate.leg) lanes += others;
                if (model::leg_between(kind, place->kind) == rate.leg) lanes += others;
            }
            const auto found = listed_.find({place, &rate});
            return lanes > (found == listed_.end() ? 0 : found->second);
        });
    }

private:
    using Place = model::LaneMap::Place;

    [[nodiscard]] bool is_in_play(const Place& place) const {
        return place.kind == model::SiteKind::customer || input_["sites"].cell(place.row, "status") != "closed";
    }

    const model::Input& input_;
    model::LaneMap map_;
    std::map<std::pair<const Place*, const model::LaneMap::RateRow*>, std::size_t> listed_;
    std::map<model::SiteKind, std::size_t> in_play_;
};

/// Whether nearly all the postcodes that have no country are ZIP codes, and no customer is said to be elsewhere.
bool bare_codes_are_zips(const model::Table& sites, const std::vector<std::size_t>& rows, Gazetteer& gazetteer) {
    std::set<std::string_view> codes;
    for (const std::size_t row : rows) {
        if (sites.cell(row, "country").empty() && !sites.cell(row, "postcode").empty())
            codes.insert(sites.cell(row, "postcode"));
    }
    if (codes.empty()) return false;
    for (std::size_t row = 0; row < sites.size(); ++row) {
        const std::string_view country = sites.cell(row, "country");
        if (sites.cell(row, "kind") == "customer" && !country.empty() &&
            gazetteer.regions().find_country(country) != "US")
            return false;
    }
    const auto zips = std::ranges::count_if(
        codes, [&](std::string_view code) { return gazetteer.zip_codes().find(code) != nullptr; });
    return static_cast<double>(zips) >= least_share_of_zips * static_cast<double>(codes.size());
}

class SitePlacer {
public:
    SitePlacer(model::Input& input, Gazetteer& gazetteer)
        : input_(input), sites_(input["sites"]), gazetteer_(gazetteer) {}

    Placing run() && {
        const std::vector<std::size_t> rows = rows_to_place(sites_);
        try {
            options_.bare_codes_are_zips = bare_codes_are_zips(sites_, rows, gazetteer_);
            for (const std::size_t row : rows) place(row);
        } catch (const GazetteerError& error) {
            const bool is_needed = std::ranges::any_of(rows, [&](std::size_t row) { return needs_position(row); });
            placing_.problems.push_back({.severity = is_needed ? model::Severity::error : model::Severity::warning,
                                         .table = "sites",
                                         .message = fmt::format("cannot be placed by name: {}", error.what())});
        }
        for (const auto& [message, group] : warnings_) group.rows.report(group.first, placing_.problems);
        return std::move(placing_);
    }

private:
    struct LikeWarnings {
        model::Problem first;
        model::LikeRows rows;
    };

    void place(std::size_t row) {
        const Address address = address_in(sites_, row);
        auto known = outcomes_.find(address);
        if (known == outcomes_.end()) {
            options_.suggest = faults_ < most_faults_with_suggestions;
            known = outcomes_.emplace(address, locate(gazetteer_, address, options_)).first;
            faults_ += std::holds_alternative<Remark>(known->second) ? 1 : 0;
        }
        if (const auto* location = std::get_if<Location>(&known->second)) {
            sites_.set(row, "latitude", model::format_number(location->position.latitude));
            sites_.set(row, "longitude", model::format_number(location->position.longitude));
            placing_.sites.emplace(sites_.cell(row, "site"), *location);
            for (const Remark& remark : location->remarks) warn(row, remark, remark.message);
            return;
        }
        const Remark& fault = std::get<Remark>(known->second);
        const model::Problem error = model::cell_problem(sites_, row, fault.column, fault.message);
        placing_.faults.emplace(sites_.cell(row, "site"), error);
        if (needs_position(row)) {
            placing_.problems.push_back(error);
        } else {
            warn(row, {fault.column, fault.message + ". No rate needs its position, so it is only left off the map"},
                 "");
        }
    }

    /// Warnings of one group are said once.
    void warn(std::size_t row, const Remark& remark, const std::string& group) {
        const auto [like, is_new] = warnings_.try_emplace(group);
        if (is_new) {
            like->second.first = model::cell_problem(sites_, row, remark.column, remark.message);
            like->second.first.severity = model::Severity::warning;
            like->second.first.may_change_plan = remark.is_doubt;
        }
        like->second.rows.add([&] { return sites_.key(row); });
    }

    bool needs_position(std::size_t row) {
        if (!needs_) needs_ = std::make_unique<PositionNeeds>(before_ = input_);
        return needs_->needs_position(sites_.cell(row, "site"));
    }

    model::Input& input_;
    model::Table& sites_;
    Gazetteer& gazetteer_;
    model::Input before_;  // what needs_ refers to: its views of text would not outlast the next site's coordinates
    std::unique_ptr<PositionNeeds> needs_;
    LocateOptions options_;
    std::map<Address, std::variant<Location, Remark>> outcomes_;
    std::size_t faults_ = 0;
    std::map<std::string, LikeWarnings> warnings_;
    Placing placing_;
};

}  // namespace

bool has_sites_to_place(const model::Input& input) {
    return !rows_to_place(input["sites"]).empty();
}

Placing place_sites(model::Input& input, Gazetteer& gazetteer) {
    return SitePlacer(input, gazetteer).run();
}

Placing place_sites_again(model::Input& input, const Placing& before, Gazetteer& gazetteer) {
    model::Table& sites = input["sites"];
    for (std::size_t row = 0; row < sites.size() && !before.sites.empty(); ++row) {
        const auto placed = before.sites.find(std::string(sites.cell(row, "site")));
        if (placed == before.sites.end()) continue;
        const auto [north, east] = placed->second.position;
        if (sites.number(row, "latitude") != north || sites.number(row, "longitude") != east) continue;
        sites.set(row, "latitude", "");
        sites.set(row, "longitude", "");
    }
    return place_sites(input, gazetteer);
}

}  // namespace entrepot::etl::places
