#pragma once

#include "etl/db/connection.hpp"
#include "model/input/table.hpp"
#include "model/policy/history.hpp"

namespace entrepot::etl {

/// An input in the form in which runs keep it: each table as text that does not depend on the order of its rows.
class RecordedInput {
public:
    /// The history is kept with it, as a table called order_days, so that a replay gives the same policies.
    explicit RecordedInput(const model::Input& input, const model::policy::History& history = {});

    /// Covers everything that can change a plan, its policies or its baseline. Of scenario_changes that is only what
    /// periods use, as a run's input has already had its own scenario applied.
    [[nodiscard]] const std::string& fingerprint() const { return fingerprint_; }

    /// Stores what is not yet stored. The same transaction must make a run refer to it, or prune may remove it.
    void store(db::Transaction& transaction) const;

private:
    struct TableText {
        std::string_view name;
        std::string columns;
        std::size_t rows = 0;
        std::string content;
        std::string digest;
    };

    std::vector<TableText> tables_;
    std::string fingerprint_;
};

/// Throws Error if nothing is stored under the fingerprint.
[[nodiscard]] model::Input load_recorded_input(db::Connection& connection, const std::string& fingerprint);

/// The order lines that a run's policies rest on. Empty if there were none.
[[nodiscard]] model::policy::History load_recorded_history(db::Connection& connection, const std::string& fingerprint);

/// Removes the recorded input that no run refers to.
void remove_unused_recordings(db::Transaction& transaction);

}  // namespace entrepot::etl
