#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace entrepot {

/// An open file, closed with its owner.
class Descriptor {
public:
    Descriptor() = default;
    /// As open(2), and always close-on-exec. Throws Error.
    Descriptor(const std::filesystem::path& path, int flags, mode_t mode = 0600);
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor();

    [[nodiscard]] int number() const { return number_; }

private:
    int number_ = -1;
};

/// Changes to an environment. Nothing removes the variable.
using Environment = std::map<std::string, std::optional<std::string>>;

struct Launch {
    std::vector<std::string> arguments;  ///< the program, found on PATH, and its arguments; no shell reads them
    Environment environment;
    bool inherit_environment = true;
    std::filesystem::path directory;  ///< empty for the caller's
    int input = -1;                   ///< descriptors for the standard streams; -1 for the caller's
    int output = -1;
    int errors = -1;
    std::function<void()> before_exec;  ///< runs in the child, where only system calls are safe
};

/// Another program. One that cannot be started ends with code 127. One that still runs is killed with its owner.
class Process {
public:
    explicit Process(const Launch& launch);
    Process(Process&& other) noexcept : id_(std::exchange(other.id_, -1)), code_(other.code_) {}
    Process& operator=(Process&& other) noexcept;
    ~Process();

    [[nodiscard]] pid_t id() const { return id_; }
    void signal(int number) const;

    /// The exit code, or 128 plus the signal that ended it.
    int wait();
    /// The same, or nothing while it runs.
    std::optional<int> poll();

private:
    void reap(int flags);

    pid_t id_ = -1;
    std::optional<int> code_;
};

/// A variable's value; empty if it is unset.
[[nodiscard]] std::string environment_variable(const char* name);

/// The text as one word of a POSIX shell, quoted only if it needs to be.
[[nodiscard]] std::string shell_word(std::string_view text);

}  // namespace entrepot
