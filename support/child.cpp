#include "support/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <fstream>
#include <system_error>

namespace entrepot {
namespace {

constexpr int child_pipe = 3;
constexpr int exit_out_of_memory = 71;
constexpr int exit_exception = 70;

// Each frame starts with its length, and with whether it is the text of an exception in place of a message.
struct FrameHead {
    std::size_t length = 0;
    std::size_t is_exception = 0;
};

void write_fully(const char* data, std::size_t size) {
    while (size > 0) {
        const ssize_t written = write(child_pipe, data, size);
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) _exit(exit_exception);
        data += written;
        size -= written;
    }
}

void write_frame(std::string_view bytes, bool is_exception) {
    const FrameHead head{bytes.size(), is_exception ? 1U : 0U};
    write_fully(reinterpret_cast<const char*>(&head), sizeof head);
    write_fully(bytes.data(), bytes.size());
}

void detach_from(pid_t parent, int pipe) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(exit_exception);
    // Ctrl-C reaches the whole process group, but only the parent decides when to stop.
    for (const int ignored : {SIGINT, SIGTERM, SIGHUP}) std::signal(ignored, SIG_IGN);
    const rlimit no_core{0, 0};
    setrlimit(RLIMIT_CORE, &no_core);
    // When memory runs out, the kernel should pick this process and spare the one that publishes.
    std::ofstream("/proc/self/oom_score_adj") << 1000;

    dup2(pipe, child_pipe);
    const int nowhere = open("/dev/null", O_RDWR);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
    closefrom(child_pipe + 1);
}

[[noreturn]] void work_and_exit(const std::function<void(const Child::Send&)>& work) {
    // Always _exit: destructors here would close the parent's database session.
    try {
        work([](const Message& message) { write_frame(message.bytes(), false); });
        _exit(0);
    } catch (const std::bad_alloc&) {
        _exit(exit_out_of_memory);
    } catch (const std::exception& error) {
        write_frame(error.what(), true);
    } catch (...) {
        write_frame("a solver library failed", true);
    }
    _exit(exit_exception);
}

}  // namespace

Child::Child(const std::function<void(const Send&)>& work) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
    const pid_t parent = getpid();
    pid_ = fork();
    if (pid_ == 0) {
        detach_from(parent, ends[1]);
        work_and_exit(work);
    }
    const int fork_error = errno;
    close(ends[1]);
    pipe_ = ends[0];
    if (pid_ < 0) {
        close(pipe_);
        throw std::system_error(fork_error, std::generic_category(), "cannot start a solver process");
    }
}

Child::~Child() {
    if (pid_ > 0) {
        kill(pid_, SIGKILL);
        reap();
    }
    close(pipe_);
}

void Child::reap() {
    int status = 0;
    while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
    }
    pid_ = -1;
    if (WIFSIGNALED(status)) {
        failure_ = WTERMSIG(status) == SIGKILL ? "it was killed, perhaps for lack of memory"
                                               : std::string("it died of the signal ") + strsignal(WTERMSIG(status));
    } else if (WEXITSTATUS(status) == exit_out_of_memory) {
        failure_ = "it ran out of memory";
    } else if (WEXITSTATUS(status) != 0 && failure_.empty()) {
        failure_ = "it exited with code " + std::to_string(WEXITSTATUS(status));
    }
}

std::optional<Message> Child::take_message() {
    FrameHead head;
    if (received_.size() < sizeof head) return std::nullopt;
    std::memcpy(&head, received_.data(), sizeof head);
    if (received_.size() < sizeof head + head.length) return std::nullopt;
    std::string bytes = received_.substr(sizeof head, head.length);
    received_.erase(0, sizeof head + head.length);
    if (head.is_exception == 0) return Message(std::move(bytes));
    failure_ = bytes;
    return std::nullopt;
}

std::optional<Message> Child::receive(const Deadline& deadline, const std::atomic<bool>* stop) {
    constexpr double stop_check_seconds = 0.05;
    std::array<char, 1 << 16> buffer;
    while (true) {
        if (auto message = take_message()) return message;
        if (pid_ < 0) return std::nullopt;
        const bool over = deadline.passed() || (stop != nullptr && *stop);
        const double wait_seconds = over ? 0 : std::clamp(deadline.seconds_left(), 0.0, stop_check_seconds);
        pollfd readable{pipe_, POLLIN, 0};
        if (poll(&readable, 1, static_cast<int>(std::ceil(wait_seconds * 1000))) <= 0) {
            if (over) return std::nullopt;
            continue;
        }
        const ssize_t size = read(pipe_, buffer.data(), buffer.size());
        if (size > 0) received_.append(buffer.data(), size);
        if (size == 0) reap();
    }
}

}  // namespace entrepot
