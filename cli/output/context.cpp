#include "cli/output/context.hpp"

#include <fmt/core.h>

#include <csignal>
#include <iostream>
#include <nlohmann/json.hpp>

#include "cli/output/text.hpp"
#include "etl/db/schema.hpp"
#include "model/input/input_error.hpp"
#include "model/input/like_problems.hpp"

namespace entrepot::cli {
namespace {

constexpr std::size_t most_errors_shown = 200;
constexpr std::size_t most_warnings_shown = 40;

std::atomic<bool> stop_requested = false;
std::atomic<std::time_t> first_signal_time = 0;

void on_stop_signal(int number) {
    timespec now{};
    ::clock_gettime(CLOCK_MONOTONIC, &now);
    if (!stop_requested.exchange(true)) first_signal_time = now.tv_sec;
    // Not at once: timeout(1) and the like send one signal twice, to the process and then to its group.
    if (number == SIGINT && now.tv_sec - first_signal_time >= 2) {
        std::signal(SIGINT, SIG_DFL);
        std::raise(SIGINT);
    }
}

void write_line(std::ostream& stream, std::string_view text) {
    stream << printable(text) + "\n" << std::flush;
}

}  // namespace

etl::db::Database& Context::database() {
    if (!database_) {
        database_ = std::make_unique<etl::db::Database>(conninfo);
        if (!conninfo.empty()) ::setenv("ENTREPOT_DB", conninfo.c_str(), 1);
    }
    return *database_;
}

etl::db::Connection Context::connect() {
    return etl::open_schema(database());
}

void Context::say(std::string_view text) const {
    if (!quiet && !json) write_line(std::cout, text);
}

void Context::say_json(const nlohmann::ordered_json& result) const {
    if (json) std::cout << result.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) << std::endl;
}

void Context::note(std::string_view text) const {
    if (!quiet) write_line(std::cerr, text);
}

void Context::report(const std::vector<model::Problem>& problems, std::string_view where_the_rest_is) const {
    const std::vector<model::Problem> listed = model::grouped_for_reading(problems);
    const auto list = [&](model::Severity severity, std::string_view label, std::size_t most) {
        std::size_t count = 0;
        for (const model::Problem& problem : listed) {
            const bool hidden = quiet && severity == model::Severity::warning && !problem.may_change_plan;
            if (problem.severity != severity || hidden || ++count > most) continue;
            const bool is_promoted = severity == model::Severity::error && problem.may_change_plan;
            write_line(std::cerr,
                       fmt::format("{}{}: {}", label, is_promoted ? " (--strict)" : "", model::describe(problem)));
        }
        if (count <= most) return;
        write_line(std::cerr, fmt::format("... and {} more {}s{}{}", count - most, label,
                                          where_the_rest_is.empty() ? "" : ", in ", where_the_rest_is));
    };
    list(model::Severity::warning, "warning", most_warnings_shown);
    list(model::Severity::error, "error", most_errors_shown);
}

std::string count_warnings(const std::vector<model::Problem>& warnings) {
    const std::size_t doubts = model::count_doubts(warnings);
    std::string all = counted(warnings.size(), "warning");
    if (doubts == 0) return all;
    return doubts == warnings.size() ? all + ", which may affect the plan"
                                     : fmt::format("{}, of which {} may affect the plan", all, doubts);
}

void alert(std::string_view message) {
    write_line(std::cerr, fmt::format("entrepot: {}", message));
}

void Context::fail(ExitCode code, std::string_view message) {
    alert(message);
    if (exit_code == ExitCode::success) exit_code = code;
}

nlohmann::ordered_json text_or_null(const std::string& text) {
    return text.empty() ? nlohmann::ordered_json() : nlohmann::ordered_json(text);
}

nlohmann::ordered_json failure_json(const std::exception& error) {
    const ExitCode code = exit_code_of(error);
    const char* status = code == ExitCode::invalid           ? "invalid"
                         : code == ExitCode::no_plan         ? "no_plan"
                         : code == ExitCode::already_running ? "running"
                                                             : "failed";
    return {{"status", status},
            {"exit_code", static_cast<int>(code)},
            {"message", message_of(error)},
            {"problems", to_json(model::problems_of(error))}};
}

nlohmann::ordered_json to_json(const std::vector<model::Problem>& problems) {
    auto list = nlohmann::ordered_json::array();
    for (const model::Problem& problem : problems) {
        list.push_back({{"severity", problem.severity == model::Severity::error ? "error" : "warning"},
                        {"table", text_or_null(problem.table)},
                        {"key", text_or_null(problem.key)},
                        {"column", text_or_null(problem.column)},
                        {"value", text_or_null(problem.value)},
                        {"message", problem.message},
                        {"may_change_plan", problem.may_change_plan}});
    }
    return list;
}

const std::atomic<bool>& catch_stop_signals() {
    struct sigaction action {};
    action.sa_handler = on_stop_signal;
    action.sa_flags = SA_RESTART;
    for (const int number : {SIGINT, SIGTERM}) ::sigaction(number, &action, nullptr);
    return stop_requested;
}

}  // namespace entrepot::cli
