#pragma once

#include "tests/oracle/costing.hpp"

namespace entrepot::oracle {

/// One answer to a discrete choice: it costs something, bans some paths, or sets a site's state or a pool's lead time.
struct Answer {
    double cost = 0;
    std::vector<int> bans;
    int state = undecided;
    double inbound_days = 0;
    double inbound_variance = 0;
    bool stocked = false;  ///< the pool holds its minimum order
};

/// Every plan agrees with at least one of a choice's answers.
struct Choice {
    std::vector<Answer> answers;
    int site = none;  ///< what it is about, if one of these
    int pool = none;
    int demand = none;
};

/// The choices of sites come first.
[[nodiscard]] std::vector<Choice> list_choices(const model::Network& network, const Paths& paths);

/// False if no way of deciding the undecided sites keeps to some count, or the open ones alone emit too much.
[[nodiscard]] bool sites_may_do(const model::Network& network, const SiteStates& sites);

[[nodiscard]] double co2_kg_of_sites(const model::Network& network, const SiteStates& sites);

}  // namespace entrepot::oracle
