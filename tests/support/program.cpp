#include "tests/support/program.hpp"

#include <fcntl.h>

#include <thread>

#include "support/deadline.hpp"

namespace entrepot::support {
namespace {

Process start_captured(Launch launch, const TempFolder& streams) {
    for (const char* name : {"ENTREPOT_DB", "PGHOST", "PGHOSTADDR", "PGPORT", "PGSERVICE", "PGDATABASE", "PGUSER",
                             "PGPASSWORD", "PGOPTIONS"}) {
        launch.environment.emplace(name, std::nullopt);
    }
    // A test must never reach the private database of whoever runs it.
    if (launch.inherit_environment) launch.environment.emplace("ENTREPOT_HOME", streams / "home");
    const Descriptor nothing("/dev/null", O_RDONLY);
    const Descriptor output(streams / "output", O_WRONLY | O_CREAT | O_APPEND);
    const Descriptor errors(streams / "errors", O_WRONLY | O_CREAT | O_APPEND);
    if (launch.input < 0) launch.input = nothing.number();
    if (launch.output < 0) launch.output = output.number();
    if (launch.errors < 0) launch.errors = errors.number();
    return Process(launch);
}

}  // namespace

std::ostream& operator<<(std::ostream& stream, const Finished& finished) {
    return stream << "exit code " << finished.exit_code << "\n-- output:\n"
                  << finished.output << "-- errors:\n"
                  << finished.errors;
}

Running::Running(Launch launch) : process_(start_captured(std::move(launch), streams_)) {}

Finished Running::wait() {
    const int exit_code = process_.wait();
    return {exit_code, read_file(streams_ / "output"), errors_so_far()};
}

Finished run_program(Launch launch) {
    return Running(std::move(launch)).wait();
}

std::string entrepot_binary() {
    return ENTREPOT_BINARY;
}

Launch entrepot_command(std::vector<std::string> arguments, Environment environment) {
    arguments.insert(arguments.begin(), entrepot_binary());
    return {.arguments = std::move(arguments), .environment = std::move(environment)};
}

bool eventually(const std::function<bool()>& condition, double seconds) {
    for (const Deadline deadline(seconds); !deadline.passed();) {
        if (condition()) return true;
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    return false;
}

}  // namespace entrepot::support
