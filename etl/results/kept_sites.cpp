#include "etl/results/kept_sites.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "etl/results/stored_run.hpp"
#include "model/input/input_error.hpp"

namespace entrepot::etl {
namespace {

std::vector<KeptSites::Row> kept_rows(db::Connection& connection, std::string_view relation, RunId run_id) {
    std::vector<KeptSites::Row> rows;
    const std::string sql = fmt::format(
        "SELECT year, site, kind, is_open, size FROM entrepot.{} WHERE run_id = $1 ORDER BY year, site", relation);
    for (const db::Row& row : connection.query(sql, {run_id})) {
        rows.push_back({row[0].is_null() ? std::nullopt : std::optional(static_cast<int>(row[0].integer())),
                        row[1].string(), row[2].string(), row[3].boolean(), row[4].string()});
    }
    return rows;
}

std::vector<KeptSites::Row> open_in_year(const KeptSites& kept, std::optional<int> year) {
    constexpr int no_year = std::numeric_limits<int>::min();
    int standing = kept.rows.empty() ? no_year : kept.rows.front().year.value_or(no_year);
    for (const KeptSites::Row& row : kept.rows) {
        if (row.year.value_or(no_year) <= year.value_or(no_year)) standing = row.year.value_or(no_year);
    }
    std::vector<KeptSites::Row> rows;
    for (const KeptSites::Row& row : kept.rows) {
        if (row.year.value_or(no_year) == standing && row.is_open) rows.push_back(row);
    }
    return rows;
}

/// Adds a kept site to the plan, or says why it cannot be.
std::optional<model::Problem> match_site(const KeptSites::Row& row, RunId run_id, const model::Network& network,
                                         model::Plan& plan) {
    const auto fault = [&](const char* table, const char* column, std::string_view value, const std::string& what) {
        return model::Problem{
            model::Severity::error, table,
            "site=" + row.site,     column,
            std::string(value),     fmt::format("{}, so the sites of run {} cannot be kept", what, run_id)};
    };
    const auto id = network.find_site(row.site);
    if (!id) return fault("sites", "site", row.site, "is no longer listed, even as closed");
    const model::Site& site = network.site(*id);
    if (model::name(site.kind) != row.kind) return fault("sites", "kind", model::name(site.kind), "was " + row.kind);
    if (site.status == model::SiteStatus::closed) return std::nullopt;
    const auto size = site.find_size(row.size);
    if (!size && !row.size.empty()) return fault("site_sizes", "size", row.size, "is no longer one of its sizes");
    if (!size && !site.sizes.empty()) return fault("site_sizes", "site", row.site, "has sizes now, and had none");
    plan.open_sites.push_back(*id);
    if (size) plan.sizes.push_back({*id, *size});
    return std::nullopt;
}

}  // namespace

KeptSites sites_of_run(db::Connection& connection, RunId run_id) {
    const db::Transaction snapshot(connection, db::Transaction::Mode::snapshot);
    if (const RunRecord run = load_run(connection, run_id); !run.has_plan())
        throw UsageError(fmt::format("run {} has no sites to keep: its status is {}", run_id, name(run.status)));
    return {run_id, kept_rows(connection, "plan_site_years", run_id)};
}

std::optional<KeptSites> load_kept_sites(db::Connection& connection, RunId run_id) {
    const std::optional<RunId> from = load_run(connection, run_id).kept_sites_run_id;
    if (!from) return std::nullopt;
    return KeptSites{*from, kept_rows(connection, "run_kept_sites", run_id)};
}

void store_kept_sites(db::Transaction& transaction, RunId run_id, const KeptSites& kept) {
    db::CopyWriter copy(transaction.connection(), "entrepot.run_kept_sites",
                        {"run_id", "year", "site", "kind", "is_open", "size"});
    for (const auto& [year, site, kind, is_open, size] : kept.rows)
        copy.add_row({run_id, year, site, kind, is_open, db::null_if_empty(size)});
    copy.finish();
}

model::HorizonPlan match_sites(const KeptSites& kept, const model::Horizon& horizon) {
    model::HorizonPlan plans;
    std::vector<model::Problem> problems;
    std::set<std::string> said;
    for (const model::Period& period : horizon.periods()) {
        model::Plan& plan = plans.emplace_back();
        for (const KeptSites::Row& row : open_in_year(kept, horizon.years()[period.year].number)) {
            auto problem = match_site(row, kept.run_id, horizon.base(), plan);
            if (problem && said.insert(row.site).second) problems.push_back(std::move(*problem));
        }
        put_in_order(plan);
    }
    if (!problems.empty()) throw model::InputError(std::move(problems));
    return plans;
}

bool is_on_sites(const model::Horizon& horizon, const model::HorizonPlan& plans, const model::HorizonPlan& sites) {
    const auto chosen_sites = [&](const model::Plan& plan) {
        std::set<model::SiteId> ids(plan.open_sites.begin(), plan.open_sites.end());
        std::erase_if(ids, [&](model::SiteId id) { return horizon.base().site(id).status == model::SiteStatus::open; });
        return ids;
    };
    return std::ranges::equal(plans, sites, [&](const model::Plan& plan, const model::Plan& kept) {
        const auto is_taken = [&](const model::ChosenSize& size) {
            const auto found = std::ranges::find(plan.sizes, size.site, &model::ChosenSize::site);
            return found != plan.sizes.end() && found->size == size.size;
        };
        return chosen_sites(plan) == chosen_sites(kept) && std::ranges::all_of(kept.sizes, is_taken);
    });
}

std::vector<model::Problem> doubt_other_network(db::Connection& connection, RunId kept_run_id,
                                                const std::string& network) {
    const std::string other = load_run(connection, kept_run_id).network;
    if (other == network) return {};
    return {
        model::doubt({.message = fmt::format("--keep-sites {} is a run of network \"{}\", not of \"{}\", so its sites "
                                             "are matched by their codes alone. To list the runs: entrepot status",
                                             kept_run_id, other, network)})};
}

std::vector<model::Problem> overruled_sites(const KeptSites& kept, const model::Horizon& horizon) {
    std::map<std::string, std::size_t> years_open;
    for (const model::Year& year : horizon.years()) {
        for (const KeptSites::Row& row : open_in_year(kept, year.number)) ++years_open[row.site];
    }
    std::vector<model::Problem> warnings;
    const std::optional<int> last_year = horizon.years().back().number;
    if (!kept.rows.empty() && kept.rows.front().year != kept.rows.back().year && last_year < kept.rows.front().year) {
        warnings.push_back(
            model::doubt({.table = "periods",
                          .column = "year",
                          .message = fmt::format("no year is one of those of run {}, which begin in {}, so its first "
                                                 "year's sites are kept throughout, and its later changes are not made",
                                                 kept.run_id, kept.rows.front().year.value_or(0))}));
    }
    for (const model::Site& site : horizon.base().sites()) {
        const bool is_added = site.status == model::SiteStatus::open && years_open[site.code] < horizon.years().size();
        const bool is_dropped = site.status == model::SiteStatus::closed && years_open[site.code] > 0;
        if (site.kind == model::SiteKind::customer || (!is_added && !is_dropped)) continue;
        warnings.push_back({model::Severity::warning, "sites", "site=" + site.code, "status",
                            is_added ? "open" : "closed",
                            fmt::format("the sites of run {} are kept {} it", kept.run_id,
                                        is_added ? "with the addition of" : "without")});
    }
    return warnings;
}

}  // namespace entrepot::etl
