#include "etl/batch/local.hpp"

#include <sched.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "support/process.hpp"

namespace entrepot::etl {
namespace {

int threads_for_each(int jobs) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? std::max(1, CPU_COUNT(&cores) / jobs) : 1;
}

}  // namespace

std::map<int, int> run_tasks_locally(std::int64_t batch, const std::vector<int>& tasks, const LocalJobs& options) {
    const int jobs = std::max(1, std::min(options.jobs, static_cast<int>(tasks.size())));
    const auto launch = [&](int task) {
        Launch command{task_command(batch)};
        command.arguments.insert(command.arguments.end(),
                                 {std::to_string(task), "--cores", std::to_string(threads_for_each(jobs))});
        command.arguments.insert(command.arguments.end(), options.task_flags.begin(), options.task_flags.end());
        command.before_exec = [] {
            prctl(PR_SET_PDEATHSIG, SIGKILL);
            // Out of the terminal's group, so that Ctrl-C reaches a task once, from here.
            setpgid(0, 0);
        };
        return command;
    };
    std::map<int, Process> running;
    std::map<int, int> exit_codes;
    bool is_stopping = false;
    for (auto next = tasks.begin(); !running.empty() || (next != tasks.end() && !is_stopping);) {
        if (!is_stopping && options.stop != nullptr && options.stop->load()) {
            is_stopping = true;
            for (const auto& [task, process] : running) process.signal(SIGTERM);
        }
        for (; !is_stopping && next != tasks.end() && std::ssize(running) < jobs; ++next) {
            running.emplace(*next, launch(*next));
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
        for (auto& [task, process] : running) {
            if (const std::optional<int> code = process.poll()) exit_codes[task] = *code;
        }
        std::erase_if(running, [&](const auto& entry) { return exit_codes.contains(entry.first); });
    }
    return exit_codes;
}

}  // namespace entrepot::etl
