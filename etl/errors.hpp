#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "model/input/problem.hpp"

namespace entrepot::etl {

enum class ExitCode : std::uint8_t {
    success = 0,
    failed = 1,
    invalid = 2,
    infeasible = 3,
    no_plan = 4,
    database_unreachable = 5,
    already_running = 6,
    stale_plan = 7
};

/// A failure whose message is meant for the user. main prints it and exits with its code.
class Error : public std::runtime_error {
public:
    explicit Error(const std::string& message, ExitCode code = ExitCode::failed)
        : std::runtime_error(message), code_(code) {}

    [[nodiscard]] ExitCode code() const { return code_; }

private:
    ExitCode code_;
};

/// Flags or arguments that make no sense, or that name nothing.
class UsageError : public Error {
public:
    explicit UsageError(const std::string& message) : Error(message, ExitCode::invalid) {}
};

/// Input that cannot be used, with everything that is wrong with it.
class InputError : public Error {
public:
    explicit InputError(std::vector<model::Problem> problems, const std::string& message = "the input has errors")
        : Error(message, ExitCode::invalid), problems_(std::move(problems)) {}

    [[nodiscard]] const std::vector<model::Problem>& problems() const { return problems_; }

private:
    std::vector<model::Problem> problems_;
};

[[nodiscard]] inline ExitCode exit_code_of(const std::exception& error) {
    const auto* known = dynamic_cast<const Error*>(&error);
    return known == nullptr ? ExitCode::failed : known->code();
}

[[nodiscard]] inline std::vector<model::Problem> problems_of(const std::exception& error) {
    const auto* input = dynamic_cast<const InputError*>(&error);
    return input == nullptr ? std::vector<model::Problem>() : input->problems();
}

[[nodiscard]] inline std::string message_of(const std::exception& error) {
    return dynamic_cast<const std::bad_alloc*>(&error) == nullptr ? error.what() : "ran out of memory";
}

}  // namespace entrepot::etl
