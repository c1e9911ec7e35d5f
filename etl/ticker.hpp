#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace entrepot::etl {

/// Calls a function on a thread of its own, at intervals, for as long as it lives. The function must not throw.
class Ticker {
public:
    Ticker(std::chrono::milliseconds interval, std::function<void()> tick)
        : thread_([interval, tick = std::move(tick)](const std::stop_token& ended) {
              std::mutex mutex;
              std::condition_variable_any sleeper;
              std::unique_lock lock(mutex);
              while (!sleeper.wait_for(lock, ended, interval, [&] { return ended.stop_requested(); })) tick();
          }) {}

private:
    std::jthread thread_;
};

}  // namespace entrepot::etl
