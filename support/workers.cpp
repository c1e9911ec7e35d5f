#include "support/workers.hpp"

#include <sched.h>

#include <algorithm>
#include <chrono>
#include <utility>

namespace entrepot {
namespace {

/// Rounds follow each other within microseconds, which is less than it takes to sleep and wake.
template <class Value>
void wait_for_change(const std::atomic<Value>& value, Value old) {
    const auto until = std::chrono::steady_clock::now() + std::chrono::microseconds(100);
    while (value == old && std::chrono::steady_clock::now() < until) {
    }
    value.wait(old);
}

}  // namespace

int available_cores() {
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0) return std::max(1, CPU_COUNT(&cores));
    return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

Workers::Workers(int threads) {
    for (int thread = 1; thread < threads; ++thread) helpers_.emplace_back([this, thread] { serve(thread); });
}

Workers::~Workers() {
    closing_ = true;
    ++round_;
    round_.notify_all();
    for (std::thread& helper : helpers_) helper.join();
}

void Workers::serve(int thread) {
    unsigned seen = 0;
    while (true) {
        wait_for_change(round_, seen);
        seen = round_;
        if (closing_) return;
        work(thread);
    }
}

void Workers::work(int thread) {
    int left = unclaimed_;
    while (left > 0) {
        if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
        try {
            (*task_)(left - 1, thread);
        } catch (...) {
            const std::lock_guard lock(failure_mutex_);
            failure_ = std::current_exception();
        }
        if (--unfinished_ == 0) unfinished_.notify_one();
        left = unclaimed_;
    }
}

void Workers::run(int count, const Task& task) {
    if (helpers_.empty() || count <= 1 || is_running_) {
        for (int index = 0; index < count; ++index) task(index, 0);
        return;
    }
    is_running_ = true;
    task_ = &task;
    unfinished_ = count;
    unclaimed_ = count;
    ++round_;
    round_.notify_all();
    work(0);
    for (int left = unfinished_; left > 0; left = unfinished_) wait_for_change(unfinished_, left);
    is_running_ = false;
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

}  // namespace entrepot
