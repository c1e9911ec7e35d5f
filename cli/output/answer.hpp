#pragma once

#include <nlohmann/json.hpp>

#include "cli/output/context.hpp"
#include "etl/results/stored_run.hpp"

namespace entrepot::cli {

enum class Shown : std::uint8_t {
    text,
    number,  ///< a quantity, with as many decimals as the column's size needs
    money,
    change,  ///< money with its sign
    share,
    flag  ///< yes, or nothing
};

struct AnswerColumn {
    const char* name;
    const char* heading;
    Shown shown = Shown::text;
    bool only_if_used = false;  ///< left out if it is blank, 0 or false in every row
};

inline constexpr AnswerColumn period_column{"period", "period", Shown::text, true};

/// One table of an answer. People see the columns listed here; JSON has every column of the query.
struct AnswerTable {
    const char* key;  ///< in the JSON
    const char* title;
    const char* sql;
    std::vector<AnswerColumn> columns;
    const char* when_empty = nullptr;  ///< else an empty table is left out
};

/// Prints tables as it is given them, and gathers them for --json.
class Answer {
public:
    Answer(Context& context, etl::db::Connection& connection, std::vector<etl::db::Value> parameters)
        : context_(context), connection_(connection), parameters_(std::move(parameters)) {}

    void add(const AnswerTable& table);
    /// Rows of each later table to print; 0 for all.
    void show_at_most(int rows) { most_rows_ = rows; }
    [[nodiscard]] nlohmann::ordered_json& json() { return json_; }

private:
    Context& context_;
    etl::db::Connection& connection_;
    std::vector<etl::db::Value> parameters_;
    int most_rows_ = 0;
    nlohmann::ordered_json json_ = nlohmann::ordered_json::object();
};

/// "run 12 (north, scenario base)".
[[nodiscard]] std::string run_label(const etl::RunRecord& run);

}  // namespace entrepot::cli
