#pragma once

#include "etl/db/connection.hpp"
#include "etl/results/run_id.hpp"
#include "model/input/problem.hpp"
#include "model/network/horizon.hpp"

namespace entrepot::etl {

/// The sites and sizes of a run's plan, year by year, on which other input is planned.
struct KeptSites {
    struct Row {
        std::optional<int> year;
        std::string site;
        std::string kind;
        bool is_open = false;
        std::string size;

        bool operator==(const Row&) const = default;
    };

    RunId run_id = 0;       ///< whose they are
    std::vector<Row> rows;  ///< by year, then site
};

/// Throws UsageError if there is no such run, or it has no plan.
[[nodiscard]] KeptSites sites_of_run(db::Connection& connection, RunId run_id);

/// What a run with --keep-sites kept. It outlasts the run that it was taken from.
[[nodiscard]] std::optional<KeptSites> load_kept_sites(db::Connection& connection, RunId run_id);
void store_kept_sites(db::Transaction& transaction, RunId run_id, const KeptSites& kept);

/// The sites and sizes for each period: those of the kept year that stands then, or else of the first, less any that
/// the input closes. Throws model::InputError if the input no longer has one of them.
[[nodiscard]] model::HorizonPlan match_sites(const KeptSites& kept, const model::Horizon& horizon);

/// Whether a plan has just these sites and sizes, apart from those whose status is open.
[[nodiscard]] bool is_on_sites(const model::Horizon& horizon, const model::HorizonPlan& plans,
                               const model::HorizonPlan& sites);

/// A doubt if the run whose sites are kept planned another network.
[[nodiscard]] std::vector<model::Problem> doubt_other_network(db::Connection& connection, RunId kept_run_id,
                                                              const std::string& network);

/// Warnings of the sites whose status overrules what was kept.
[[nodiscard]] std::vector<model::Problem> overruled_sites(const KeptSites& kept, const model::Horizon& horizon);

}  // namespace entrepot::etl
