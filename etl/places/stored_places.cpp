#include "etl/places/stored_places.hpp"

namespace entrepot::etl::places {

void store_places(db::Connection& connection, std::int64_t run_id, const model::Table& sites, const Placing& placing) {
    db::Transaction transaction(connection);
    if (!connection.query("SELECT FROM entrepot.run_places WHERE run_id = $1 LIMIT 1", {run_id}).empty()) return;
    db::CopyWriter writer(connection, "entrepot.run_places",
                          {"run_id", "site", "latitude", "longitude", "basis", "place", "country", "source", "note"});
    const Location given{.basis = "coordinates"};
    std::set<std::string> stored;  // the input is not yet validated
    for (std::size_t row = 0; row < sites.size(); ++row) {
        const std::string site(sites.cell(row, "site"));
        const auto north = sites.number(row, "latitude");
        const auto east = sites.number(row, "longitude");
        if (!north || !east || site.empty() || !stored.insert(site).second) continue;
        const auto placed = placing.sites.find(site);
        const Location& location = placed == placing.sites.end() ? given : placed->second;
        std::string note;
        for (const Remark& remark : location.remarks)
            note += (note.empty() ? "" : "; ") + remark.column + (remark.column.empty() ? "" : " ") + remark.message;
        writer.add_row({run_id, site, *north, *east, location.basis, db::null_if_empty(location.place),
                        db::null_if_empty(location.country), db::null_if_empty(location.source),
                        db::null_if_empty(note)});
    }
    writer.finish();
    transaction.commit();
}

Placing load_places(db::Connection& connection, std::int64_t run_id) {
    Placing placing;
    for (const db::Row& row :
         connection.query("SELECT * FROM entrepot.run_places WHERE run_id = $1 AND basis <> 'coordinates'", {run_id})) {
        Location& location =
            placing.sites[row["site"].string()] = {{row["latitude"].number(), row["longitude"].number()},
                                                   row["basis"].string(),
                                                   row["place"].string(),
                                                   row["source"].string(),
                                                   row["country"].string()};
        if (!row["note"].is_null()) location.remarks.push_back({.message = row["note"].string()});
    }
    return placing;
}

bool is_in_united_states(db::Connection& connection, std::int64_t run_id) {
    return connection
        .query(
            "SELECT 2 * count(*) FILTER (WHERE country = 'US') > count(country) FROM entrepot.run_places WHERE run_id "
            "= $1",
            {run_id})
        .value()
        .boolean();
}

}  // namespace entrepot::etl::places
