#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <latch>
#include <mutex>
#include <thread>

namespace entrepot {

/// Calls a function on a thread of its own, at intervals, for as long as it lives. The function must not throw.
class Ticker {
public:
    Ticker(std::chrono::milliseconds interval, std::function<void()> tick)
        : thread_([this, interval, tick = std::move(tick)](const std::stop_token& ended) {
              std::mutex mutex;
              std::condition_variable_any sleeper;
              std::unique_lock lock(mutex);
              started_.count_down();
              while (!sleeper.wait_for(lock, ended, interval, [&] { return ended.stop_requested(); })) tick();
          }) {
        // A thread that is starting allocates, and a fork at that moment can hang under AddressSanitizer.
        started_.wait();
    }

private:
    std::latch started_{1};
    std::jthread thread_;
};

}  // namespace entrepot
