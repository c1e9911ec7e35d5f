#pragma once

#include "cli/output/context.hpp"
#include "etl/run/run.hpp"
#include "support/ticker.hpp"

namespace entrepot::cli {

/// A run's progress on standard error: on a terminal one line that keeps changing, and in a log a few plain lines.
class ProgressDisplay {
public:
    ProgressDisplay(const Context& context, std::string label);
    ProgressDisplay(const ProgressDisplay&) = delete;
    ProgressDisplay& operator=(const ProgressDisplay&) = delete;
    ~ProgressDisplay();

    void stage(etl::Stage stage);
    void progress(const solver::Progress& progress);
    void note(const std::string& text);

private:
    void redraw() const;
    void erase() const;

    const Context& context_;
    std::string label_;
    bool live_;
    std::mutex mutex_;
    std::string state_;
    double last_logged_seconds_ = 0;
    bool has_plan_ = false;
    std::optional<Ticker> clock_hand_;
};

}  // namespace entrepot::cli
