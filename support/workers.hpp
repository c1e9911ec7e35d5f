#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace entrepot {

/// The cores that this process may run on.
[[nodiscard]] int available_cores();

/// Threads that share out numbered tasks. Results do not depend on the number of threads as long as each task
/// writes only to its own place.
class Workers {
public:
    /// The second argument is the thread's number, from 0, for choosing scratch space.
    using Task = std::function<void(int, int)>;

    explicit Workers(int threads);
    ~Workers();
    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;

    [[nodiscard]] int threads() const { return static_cast<int>(helpers_.size()) + 1; }

    /// Runs tasks 0 to count - 1 and waits for them. The caller works too, so a thread slow to wake delays nothing.
    /// A task may call it too. Its own tasks then run in turn on its thread, which they know as number 0.
    void run(int count, const Task& task);

private:
    void serve(int thread);
    void work(int thread);

    std::vector<std::thread> helpers_;
    const Task* task_ = nullptr;
    std::atomic<int> unclaimed_ = 0;
    std::atomic<int> unfinished_ = 0;
    std::atomic<unsigned> round_ = 0;
    std::atomic<bool> closing_ = false;
    bool is_running_ = false;  // only changes while no task runs
    std::mutex failure_mutex_;
    std::exception_ptr failure_;
};

}  // namespace entrepot
