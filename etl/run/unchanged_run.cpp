#include "etl/run/unchanged_run.hpp"

#include "etl/results/policies.hpp"
#include "etl/results/saving.hpp"

namespace entrepot::etl {

std::optional<RunRecord> unchanged_run(db::Connection& connection, const RunRequest& request,
                                       const std::string& fingerprint, const std::optional<KeptSites>& kept) {
    if (!request.options.if_changed) return std::nullopt;
    auto standing = find_current_run(connection, request.network, request.scenario);
    if (!standing || standing->input_fingerprint != fingerprint) return std::nullopt;
    const std::optional<KeptSites> kept_then = load_kept_sites(connection, standing->run_id);
    if (kept && kept_then ? kept->rows != kept_then->rows : kept || kept_then) return std::nullopt;
    if (lacks_policies(connection, standing->run_id)) return std::nullopt;
    // Otherwise a plan that was published without --strict would pass it from then on.
    if (request.options.strict && standing->flags.find(" --strict") == std::string::npos) return std::nullopt;
    if (!request.options.sequential) return standing;
    for (const Saving& saving : load_savings(connection, standing->run_id)) {
        if (saving.alternative == "sequential") return standing;
    }
    return std::nullopt;
}

}  // namespace entrepot::etl
