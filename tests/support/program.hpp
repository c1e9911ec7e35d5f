#pragma once

#include <ostream>

#include "support/process.hpp"
#include "tests/support/files.hpp"

namespace entrepot::support {

struct Finished {
    int exit_code = 0;  ///< 128 plus the signal, if one ended it
    std::string output;
    std::string errors;
};

/// For `EXPECT_EQ(result.exit_code, 0) << result`.
std::ostream& operator<<(std::ostream& stream, const Finished& finished);

/// A program that runs while the test goes on. It inherits no PG* or ENTREPOT_* variable that names a database.
class Running {
public:
    explicit Running(Launch launch);

    [[nodiscard]] pid_t id() const { return process_.id(); }
    void signal(int number) const { process_.signal(number); }
    [[nodiscard]] bool has_ended() { return process_.poll().has_value(); }
    [[nodiscard]] std::string errors_so_far() const { return read_file(streams_ / "errors"); }
    Finished wait();

private:
    TempFolder streams_;
    Process process_;
};

[[nodiscard]] Finished run_program(Launch launch);

/// The path of the entrepot binary under test.
[[nodiscard]] std::string entrepot_binary();

/// How to run it with these arguments.
[[nodiscard]] Launch entrepot_command(std::vector<std::string> arguments, Environment environment = {});

/// Polls until the condition holds, and says whether it did. The limit only keeps a broken test from hanging.
[[nodiscard]] bool eventually(const std::function<bool()>& condition, double seconds = 120);

}  // namespace entrepot::support
