#include "etl/batch/slurm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <memory>
#include <thread>

#include "etl/scenario/filter.hpp"
#include "support/process.hpp"

namespace entrepot::etl {
namespace {

struct Answer {
    int code = 0;
    std::string output;
    std::string errors;
};

class Capture {
public:
    Capture() : file_(std::tmpfile(), &std::fclose) {
        if (!file_) throw Error("cannot make a temporary file for Slurm's answer");
    }

    [[nodiscard]] int descriptor() const { return fileno(file_.get()); }
    [[nodiscard]] std::string text() const {
        std::rewind(file_.get());
        std::string all;
        for (int letter = 0; (letter = std::fgetc(file_.get())) != EOF;) all += static_cast<char>(letter);
        return std::string(trimmed(all));
    }

private:
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

Answer ask_slurm(Launch launch) {
    const Capture output;
    const Capture errors;
    launch.output = output.descriptor();
    launch.errors = errors.descriptor();
    const int code = Process(launch).wait();
    if (code == 127)
        throw Error(fmt::format("cannot run {}: is Slurm's client installed and on PATH?", launch.arguments[0]));
    return {code, output.text(), errors.text()};
}

/// sbatch reads % in a file name as a placeholder.
std::string log_pattern(const std::filesystem::path& folder, std::int64_t batch) {
    std::string pattern;
    for (const char letter : folder.string()) pattern.append(letter == '%' ? 2 : 1, letter);
    return fmt::format("{}/entrepot-{}-%a.log", pattern, batch);
}

std::filesystem::path write_script(const std::filesystem::path& folder, std::int64_t batch) {
    std::error_code reported_by_the_write;
    std::filesystem::create_directories(folder, reported_by_the_write);
    std::filesystem::path path = folder / fmt::format("entrepot-{}.sh", batch);
    std::ofstream file(path);
    file << job_script(batch);
    if (!file.flush()) throw Error(fmt::format("cannot write {}: give another --slurm-dir", path.string()));
    return path;
}

}  // namespace

std::string job_script(std::int64_t batch) {
    std::vector<std::string> command = task_command(batch);
    std::ranges::transform(command, command.begin(), shell_word);
    return fmt::format(R"(#!/bin/sh
# A task of entrepot's batch {}. Running it again is safe: a task that has its result does nothing.
# One that crashes, or loses the database, is tried three times.
for pause in 0 2 30; do
    sleep "$pause"
    {} "$SLURM_ARRAY_TASK_ID" --cores "${{SLURM_CPUS_PER_TASK:-1}}" --requeueable
    code=$?
    case $code in 0 | 2 | 3 | 4) break ;; esac
done
exit "$code"
)",
                       batch, fmt::join(command, " "));
}

std::string submit_array(std::int64_t batch, const std::vector<int>& tasks, const SlurmArray& array) {
    const std::filesystem::path folder = std::filesystem::absolute(array.folder);
    Launch sbatch{{"sbatch", "--parsable", "--requeue", "--export=ALL", "--open-mode=append",
                   fmt::format("--job-name=entrepot-{}", batch),
                   fmt::format("--cpus-per-task={}", array.cores_per_task), "--output=" + log_pattern(folder, batch)}};
    sbatch.arguments.insert(sbatch.arguments.end(), array.sbatch_flags.begin(), array.sbatch_flags.end());
    const std::string at_a_time = array.jobs > 0 ? fmt::format("%{}", array.jobs) : "";
    sbatch.arguments.push_back(fmt::format("--array={}{}", fmt::join(tasks, ","), at_a_time));
    sbatch.arguments.push_back(write_script(folder, batch));
    const Answer answer = ask_slurm(sbatch);
    if (answer.code != 0 || answer.output.empty()) throw Error("Slurm did not take the job: " + answer.errors);
    return answer.output.substr(0, answer.output.find(';'));
}

void wait_for_array(const std::string& job_id) {
    constexpr int most_failures = 20;
    std::chrono::milliseconds pause(500);
    for (int failures = 0;; pause = std::min(pause * 5 / 4, std::chrono::milliseconds(30'000))) {
        std::this_thread::sleep_for(pause);
        const Answer queue = ask_slurm({{"squeue", "--noheader", "--format=%i", "--jobs=" + job_id}});
        // Slurm forgets a job some minutes after it has ended.
        if (queue.code == 0 ? queue.output.empty() : queue.errors.find("Invalid job id") != std::string::npos) return;
        failures = queue.code == 0 ? 0 : failures + 1;
        if (failures == most_failures) throw Error(fmt::format("cannot follow job {}: {}", job_id, queue.errors));
    }
}

}  // namespace entrepot::etl
