#include "tests/cli/processes.hpp"

#include <grp.h>
#include <unistd.h>

#include <algorithm>
#include <sstream>

namespace entrepot::support {
namespace {

constexpr uid_t nobody = 65534;

struct ProcessState {
    char state = 'X';
    pid_t parent = 0;
};

ProcessState state_of(pid_t process) {
    const std::string line = read_file("/proc/" + std::to_string(process) + "/stat");
    ProcessState found;
    if (!line.empty()) std::istringstream(line.substr(line.rfind(')') + 1)) >> found.state >> found.parent;
    return found;
}

}  // namespace

bool is_alive(pid_t process) {
    const char state = state_of(process).state;
    return state != 'X' && state != 'Z';
}

std::vector<pid_t> descendants_of(pid_t ancestor) {
    std::multimap<pid_t, pid_t> children;
    for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
        const auto process = static_cast<pid_t>(std::strtol(entry.path().filename().c_str(), nullptr, 10));
        if (process > 0 && is_alive(process)) children.emplace(state_of(process).parent, process);
    }
    std::vector<pid_t> family{ancestor};
    for (std::size_t next = 0; next < family.size(); ++next) {
        for (auto [child, end] = children.equal_range(family[next]); child != end; ++child)
            family.push_back(child->second);
    }
    return {family.begin() + 1, family.end()};
}

std::string command_line_of(pid_t process) {
    std::string line = read_file("/proc/" + std::to_string(process) + "/cmdline");
    std::replace(line.begin(), line.end(), '\0', ' ');
    return line;
}

std::size_t bytes_written_by(pid_t process) {
    std::istringstream counts(read_file("/proc/" + std::to_string(process) + "/io"));
    std::size_t count = 0;
    for (std::string name; counts >> name >> count;) {
        if (name == "wchar:") return count;
    }
    return 0;
}

bool has_first_plan(Running& run) {
    const auto logged = [&] { return run.errors_so_far().find("solve: cost") != std::string::npos; };
    return eventually([&] { return logged() || run.has_ended(); }) && !run.has_ended();
}

Launch as_ordinary_user(Launch launch) {
    if (::geteuid() != 0) return launch;
    launch.before_exec = [] {
        if (::setgroups(0, nullptr) != 0 || ::setgid(nobody) != 0 || ::setuid(nobody) != 0) ::_exit(126);
    };
    return launch;
}

void give_to_ordinary_user(const std::filesystem::path& folder) {
    if (::geteuid() == 0 && ::chown(folder.c_str(), nobody, nobody) != 0) {
        throw std::runtime_error("cannot give away " + folder.string());
    }
}

}  // namespace entrepot::support
