#include "cli/output/progress.hpp"

#include <fmt/chrono.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <iostream>

#include "cli/output/text.hpp"
#include "support/process.hpp"

namespace entrepot::cli {
namespace {

constexpr double seconds_between_log_lines = 5;
constexpr const char* erase_line = "\r\x1b[K";

std::size_t terminal_width() {
    winsize size{};
    return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string describe_progress(const solver::Progress& progress) {
    const double scale = progress.best_cost.value_or(progress.lower_bound);
    const std::string bound = std::isfinite(progress.lower_bound) ? money(progress.lower_bound, scale) : "none";
    if (!progress.best_cost) return fmt::format("solve: no plan yet, bound {} ({})", bound, progress.phase);
    return fmt::format("solve: cost {}, bound {}, gap {} ({})", money(scale, scale), bound,
                       percent(solver::relative_gap(scale, progress.lower_bound)), progress.phase);
}

}  // namespace

ProgressDisplay::ProgressDisplay(const Context& context, std::string label)
    : context_(context),
      label_(std::move(label)),
      live_(!context.quiet && ::isatty(STDERR_FILENO) == 1 && environment_variable("TERM") != "dumb") {
    if (!live_) return;
    clock_hand_.emplace(std::chrono::milliseconds(100), [this] {
        const std::lock_guard lock(mutex_);
        redraw();
    });
}

ProgressDisplay::~ProgressDisplay() {
    clock_hand_.reset();
    erase();
}

void ProgressDisplay::stage(etl::Stage stage) {
    if (!live_) return note(std::string(name(stage)));
    const std::lock_guard lock(mutex_);
    state_ = name(stage);
    redraw();
}

void ProgressDisplay::progress(const solver::Progress& progress) {
    if (live_) {
        const std::lock_guard lock(mutex_);
        state_ = describe_progress(progress);
        return;
    }
    const bool first_plan = progress.best_cost && !has_plan_;
    if (!first_plan && progress.seconds < last_logged_seconds_ + seconds_between_log_lines) return;
    has_plan_ = progress.best_cost.has_value();
    last_logged_seconds_ = progress.seconds;
    note(describe_progress(progress));
}

void ProgressDisplay::note(const std::string& text) {
    const std::lock_guard lock(mutex_);
    erase();
    context_.note(fmt::format("{:%Y-%m-%d %H:%M:%S} {}: {}", fmt::localtime(std::time(nullptr)), label_, text));
}

// A line that wraps could not be erased, so it is cut. The label is left out: the state is ASCII, and can be cut
// anywhere.
void ProgressDisplay::redraw() const {
    const std::string line = fmt::format("{:5.1f} s  {}", context_.clock.elapsed_seconds(), state_);
    std::cerr << erase_line + line.substr(0, terminal_width() - 1) << std::flush;
}

void ProgressDisplay::erase() const {
    if (live_) std::cerr << erase_line << std::flush;
}

}  // namespace entrepot::cli
