#include "support/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

#include "support/errors.hpp"

namespace entrepot {
namespace {

constexpr int cannot_start = 127;

std::vector<std::string> child_environment(const Launch& launch) {
    std::vector<std::string> entries;
    for (char** entry = environ; launch.inherit_environment && *entry != nullptr; ++entry) {
        const std::string text = *entry;
        if (!launch.environment.contains(text.substr(0, text.find('=')))) entries.push_back(text);
    }
    for (const auto& [name, value] : launch.environment) {
        if (value) entries.push_back(name + "=" + *value);
    }
    return entries;
}

std::vector<char*> null_terminated(std::vector<std::string>& texts) {
    std::vector<char*> pointers;
    pointers.reserve(texts.size() + 1);
    for (std::string& text : texts) pointers.push_back(text.data());
    pointers.push_back(nullptr);
    return pointers;
}

}  // namespace

Descriptor::Descriptor(const std::filesystem::path& path, int flags, mode_t mode)
    : number_(::open(path.c_str(), flags | O_CLOEXEC, mode)) {
    if (number_ < 0) throw Error(fmt::format("cannot open {}: {}", path.string(), std::strerror(errno)));
}

Descriptor::~Descriptor() {
    if (number_ >= 0) ::close(number_);
}

Process::Process(const Launch& launch) {
    std::vector<std::string> arguments = launch.arguments;
    std::vector<std::string> environment = child_environment(launch);
    const std::vector<char*> argv = null_terminated(arguments);
    const std::vector<char*> envp = null_terminated(environment);

    id_ = ::fork();
    if (id_ < 0) throw Error(fmt::format("cannot start {}: {}", arguments.at(0), std::strerror(errno)));
    if (id_ > 0) return;

    std::signal(SIGPIPE, SIG_DFL);
    if (launch.input >= 0) ::dup2(launch.input, STDIN_FILENO);
    if (launch.output >= 0) ::dup2(launch.output, STDOUT_FILENO);
    if (launch.errors >= 0) ::dup2(launch.errors, STDERR_FILENO);
    if (!launch.directory.empty() && ::chdir(launch.directory.c_str()) != 0) ::_exit(cannot_start);
    if (launch.before_exec) launch.before_exec();
    ::execvpe(argv[0], argv.data(), envp.data());
    ::_exit(cannot_start);
}

Process& Process::operator=(Process&& other) noexcept {
    std::swap(id_, other.id_);
    std::swap(code_, other.code_);
    return *this;
}

Process::~Process() {
    signal(SIGKILL);
    reap(0);
}

void Process::signal(int number) const {
    if (id_ > 0 && !code_) ::kill(id_, number);
}

void Process::reap(int flags) {
    if (id_ <= 0 || code_) return;
    int status = 0;
    pid_t ended = 0;
    do {
        ended = ::waitpid(id_, &status, flags);
    } while (ended < 0 && errno == EINTR);
    if (ended < 0) code_ = cannot_start;
    if (ended > 0) code_ = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

int Process::wait() {
    reap(0);
    return code_.value_or(cannot_start);
}

std::optional<int> Process::poll() {
    reap(WNOHANG);
    return code_;
}

std::string environment_variable(const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? "" : value;
}

std::string shell_word(std::string_view text) {
    constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@";
    if (!text.empty() && text.find_first_not_of(plain) == std::string_view::npos) return std::string(text);
    std::string word = "'";
    for (const char letter : text) word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    return word + "'";
}

}  // namespace entrepot
