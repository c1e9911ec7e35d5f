#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "bench/table.hpp"
#include "etl/files/read.hpp"
#include "etl/generate/generate.hpp"
#include "model/input/assemble.hpp"
#include "support/errors.hpp"

namespace entrepot::bench {
namespace {

constexpr const char* usage = R"(usage: bench/run [FLAGS] NETWORK... [[FLAGS] NETWORK...]

A NETWORK is a folder, a workbook, or SIZE:SEED[:VARIANT]... for one from entrepot generate, such as l:1:tight:hubs.
Each flag holds for the networks that follow it.
  --gap SHARE             gap to reach [1e-4]
  --time-limit SECONDS    for each solver on each network [60]
  --threads N             entrepot's threads [the cores available]
  --alone, --with-peers   whether to run the peers too [--with-peers]
)";

struct Entry {
    std::string network;
    Limits limits;
    bool alone = false;
};

std::vector<Entry> parse_entries(const std::vector<std::string>& words) {
    std::vector<Entry> entries;
    Entry next;
    for (auto word = words.begin(); word != words.end(); ++word) {
        const auto number = [&](double least, double most) {
            const std::string& flag = *word;
            const double value = ++word == words.end() ? -1 : model::parse_number(*word).value_or(-1);
            if (value >= least && value <= most) return value;
            throw UsageError(fmt::format("{} needs a number from {} to {}", flag, least, most));
        };
        if (*word == "--gap") {
            next.limits.gap = number(0, 1);
        } else if (*word == "--time-limit") {
            next.limits.seconds = number(0.001, 1e6);
        } else if (*word == "--threads") {
            next.limits.threads = static_cast<int>(number(1, 1024));
        } else if (*word == "--alone" || *word == "--with-peers") {
            next.alone = *word == "--alone";
        } else if (word->starts_with("-")) {
            throw UsageError("unknown flag " + *word);
        } else {
            entries.push_back({*word, next.limits, next.alone});
        }
    }
    if (entries.empty() || entries.back().network != words.back()) throw UsageError("name a network after the flags");
    return entries;
}

model::Input generated(const std::string& recipe) {
    std::vector<std::string> parts(1);
    for (const char letter : recipe) {
        if (letter == ':') {
            parts.emplace_back();
        } else {
            parts.back() += letter;
        }
    }
    const double seed = parts.size() > 1 ? model::parse_number(parts[1]).value_or(-1) : -1;
    if (seed < 0 || seed > 1e15) throw UsageError(recipe + " is neither a path nor SIZE:SEED");
    etl::generate::Shape shape = etl::generate::preset(parts[0]);
    for (const std::string& variant : std::span(parts).subspan(2)) {
        const auto found = std::ranges::find(etl::generate::variants(), variant, &etl::generate::Variant::name);
        if (found == etl::generate::variants().end()) throw UsageError("unknown variant " + variant);
        shape.*found->is_on = true;
    }
    return etl::generate::make_network(shape, static_cast<std::uint64_t>(seed));
}

model::Input input_of(const std::string& network) {
    if (!std::filesystem::exists(network)) return generated(network);
    etl::files::ReadResult read = etl::files::read_input(network);
    if (read.ok()) return std::move(read.input);
    std::string message = network + " cannot be read:";
    for (const auto& problem : read.problems) message += "\n  " + describe(problem);
    throw Error(message, ExitCode::invalid);
}

model::Network load_network(const std::string& network) {
    const model::Input input = input_of(network);
    std::vector<model::Problem> problems = model::validate(input);
    if (!input["orders"].empty())
        problems.push_back({.table = "orders", .message = "the benchmark needs demand rows instead"});
    if (!model::has_errors(problems)) return model::assemble(input);
    std::string message = network + " is invalid:";
    for (const model::Problem& problem : problems) message += "\n  " + describe(problem);
    throw Error(message, ExitCode::invalid);
}

// Fails if one of entrepot's bounds is shown to be false.
int run_benchmark(const std::vector<Entry>& entries) {
    bool sound = true;
    for (const Entry& entry : entries) {
        const model::Network network = load_network(entry.network);
        if (&entry == entries.data()) fmt::print("{}", table_head());
        std::vector<Result> results{run_entrepot(network, entry.limits)};
        if (!entry.alone) results.push_back(run_peer(network, entry.limits));
        const std::string name = etl::files::network_name_for(entry.network);
        fmt::print("{}", table_rows(name, network, entry.limits.gap, results));
        std::fflush(stdout);
        sound = sound && !has_false_bound(results.front(), results);
    }
    return sound ? 0 : 1;
}

}  // namespace
}  // namespace entrepot::bench

int main(int argc, char** argv) try {
    using namespace entrepot;
    if (argc == 1 || argv[1] == std::string_view("--help")) {
        std::fputs(bench::usage, argc == 1 ? stderr : stdout);
        return argc == 1 ? 2 : 0;
    }
    return bench::run_benchmark(bench::parse_entries({argv + 1, argv + argc}));
} catch (const std::exception& error) {
    std::fprintf(stderr, "bench: %s\n", error.what());
    const auto* known = dynamic_cast<const entrepot::Error*>(&error);
    return known == nullptr ? 1 : static_cast<int>(known->code());
}
