#pragma once

#include <utility>

#include "model/input/problem.hpp"
#include "support/errors.hpp"

namespace entrepot::model {

/// Input that cannot be used, with everything that is wrong with it.
class InputError : public Error {
public:
    explicit InputError(std::vector<Problem> problems, const std::string& message = "the input has errors")
        : Error(message, ExitCode::invalid), problems_(std::move(problems)) {}

    [[nodiscard]] const std::vector<Problem>& problems() const { return problems_; }

private:
    std::vector<Problem> problems_;
};

[[nodiscard]] inline std::vector<Problem> problems_of(const std::exception& error) {
    const auto* input = dynamic_cast<const InputError*>(&error);
    return input == nullptr ? std::vector<Problem>() : input->problems();
}

}  // namespace entrepot::model
