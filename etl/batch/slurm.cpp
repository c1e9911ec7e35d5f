#include "etl/batch/slurm.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <limits>
#include <memory>
#include <span>
#include <sstream>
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
std::string log_pattern(const std::filesystem::path& folder, std::int64_t batch, int offset) {
    std::string pattern;
    for (const char letter : folder.string()) pattern.append(letter == '%' ? 2 : 1, letter);
    return fmt::format("{}/entrepot-{}-{}%a.log", pattern, batch, offset == 0 ? "" : fmt::format("{}+", offset));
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

/// One array of the tasks, whose indexes are their numbers less the offset. It follows the earlier jobs.
Launch sbatch_command(std::int64_t batch, std::span<const int> tasks, int offset, const SlurmArray& array,
                      const std::filesystem::path& script, const SlurmJobs& earlier) {
    std::vector<std::string> words{"sbatch",
                                   "--parsable",
                                   "--requeue",
                                   "--export=ALL",
                                   "--open-mode=append",
                                   fmt::format("--job-name=entrepot-{}", batch),
                                   fmt::format("--cpus-per-task={}", array.cores_per_task),
                                   "--output=" + log_pattern(script.parent_path(), batch, offset)};
    // Slurm limits the tasks at a time of each array by itself, so they take turns.
    if (array.jobs > 0 && !earlier.ids.empty()) words.push_back("--dependency=afterany:" + earlier.ids.back());
    words.insert(words.end(), array.sbatch_flags.begin(), array.sbatch_flags.end());
    if (!earlier.cluster.empty()) words.push_back("--clusters=" + earlier.cluster);  // sbatch may have had a choice
    std::vector<int> indexes(tasks.begin(), tasks.end());
    for (int& index : indexes) index -= offset;
    const std::string at_a_time = array.jobs > 0 ? fmt::format("%{}", array.jobs) : "";
    words.push_back(fmt::format("--array={}{}", fmt::join(indexes, ","), at_a_time));
    words.push_back(script);
    if (offset > 0) words.push_back(std::to_string(offset));
    return {std::move(words)};
}

Launch squeue_command(const std::string& job_id, const std::string& cluster) {
    Launch squeue{{"squeue", "--noheader", "--all", "--format=%i", "--jobs=" + job_id}};
    if (!cluster.empty()) squeue.arguments.push_back("--clusters=" + cluster);
    // The user's own filters, such as SQUEUE_STATES, would hide tasks that are still to run.
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view variable(*entry);
        if (variable.starts_with("SQUEUE_"))
            squeue.environment.emplace(variable.substr(0, variable.find('=')), std::nullopt);
    }
    return squeue;
}

/// With --clusters, squeue prints the cluster's name even when it has no job to list.
bool lists_a_job(const std::string& output) {
    std::istringstream lines(output);
    for (std::string line; std::getline(lines, line);) {
        if (!line.empty() && !line.starts_with("CLUSTER:")) return true;
    }
    return false;
}

void wait_for_array(const std::string& job_id, const std::string& cluster) {
    constexpr int most_failures = 20;
    std::chrono::milliseconds pause(500);
    for (int failures = 0;; pause = std::min(pause * 5 / 4, std::chrono::milliseconds(30'000))) {
        const Answer queue = ask_slurm(squeue_command(job_id, cluster));
        // Slurm forgets a job some minutes after it has ended.
        if (queue.code == 0 ? !lists_a_job(queue.output) : queue.errors.find("Invalid job id") != std::string::npos)
            return;
        failures = queue.code == 0 ? 0 : failures + 1;
        if (failures == most_failures) throw Error(fmt::format("cannot follow job {}: {}", job_id, queue.errors));
        std::this_thread::sleep_for(pause);
    }
}

}  // namespace

std::string job_script(std::int64_t batch) {
    std::vector<std::string> command = task_command(batch);
    std::ranges::transform(command, command.begin(), shell_word);
    return fmt::format(R"(#!/bin/sh
# A task of entrepot's batch {}. Running it again is safe: a task that has its result does nothing.
# One that crashes, or loses the database, is tried three times.
task=$((${{1:-0}} + SLURM_ARRAY_TASK_ID))
for pause in 0 2 30; do
    sleep "$pause"
    {} "$task" --cores "${{SLURM_CPUS_PER_TASK:-1}}" --requeueable
    code=$?
    case $code in 0 | 2 | 3 | 4) break ;; esac
done
exit "$code"
)",
                       batch, fmt::join(command, " "));
}

SlurmJobs submit_arrays(std::int64_t batch, const std::vector<int>& tasks, const SlurmArray& array) {
    constexpr int usual_width = 1000;  // MaxArraySize is 1001 unless the site has set it
    const std::filesystem::path script = write_script(std::filesystem::absolute(array.folder), batch);
    SlurmJobs jobs;
    // Indexes stay below the width. It is found by trying, as more than one setting limits it, on each cluster.
    int width = std::numeric_limits<int>::max();
    for (std::span<const int> rest(tasks); !rest.empty();) {
        const int offset = rest.front() / width * width;
        const std::span<const int> part(rest.begin(), std::ranges::lower_bound(rest, offset + width));
        const Answer answer = ask_slurm(sbatch_command(batch, part, offset, array, script, jobs));
        const int highest = part.back() - offset;
        if (answer.code == 0 && !answer.output.empty()) {
            const std::size_t mark = answer.output.find(';');
            jobs.ids.push_back(answer.output.substr(0, mark));
            if (mark != std::string::npos) jobs.cluster = answer.output.substr(mark + 1);
            rest = rest.subspan(part.size());
        } else if (highest > 0 && answer.errors.find("Invalid job array specification") != std::string::npos) {
            width = highest >= usual_width ? usual_width : (highest + 1) / 2;
        } else if (jobs.ids.empty()) {
            throw Error("Slurm did not take the job: " + answer.errors);
        } else {
            throw Error(fmt::format(
                "Slurm took the tasks before number {} as job {}, but not the rest: {}. Once those have ended, run: "
                "entrepot resume --batch {} --slurm",
                rest.front(), fmt::join(jobs.ids, ", "), answer.errors, batch));
        }
    }
    return jobs;
}

std::string cancel_command(const SlurmJobs& jobs) {
    return fmt::format("scancel {}{}", jobs.cluster.empty() ? "" : "--clusters=" + shell_word(jobs.cluster) + " ",
                       fmt::join(jobs.ids, " "));
}

void wait_for_arrays(const SlurmJobs& jobs) {
    for (const std::string& job_id : jobs.ids) wait_for_array(job_id, jobs.cluster);
}

}  // namespace entrepot::etl
