#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "bench/networks.hpp"
#include "bench/table.hpp"
#include "etl/files/read.hpp"
#include "support/errors.hpp"

namespace entrepot::bench {
namespace {

constexpr const char* usage = R"(usage: bench/run [FLAGS] NETWORK... [[FLAGS] NETWORK...]

A NETWORK is a folder, a workbook, or SIZE:SEED[:VARIANT]... for one from entrepot generate, such as l:1:tight:hubs.
The variants are generate's switches, futures[=N], years[=N] and contracts. Each flag holds for the networks that follow it.
  --from DIR              a NETWORK may also be a family, such as delmaire: the folders DIR/delmaire-*; or all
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
    std::string directory;
    bool ends_in_flag = false;
    for (auto word = words.begin(); word != words.end(); ++word) {
        const auto number = [&](double least, double most) {
            const std::string& flag = *word;
            const double value = ++word == words.end() ? -1 : model::parse_number(*word).value_or(-1);
            if (value >= least && value <= most) return value;
            throw UsageError(fmt::format("{} needs a number from {} to {}", flag, least, most));
        };
        ends_in_flag = word->starts_with("-");
        if (*word == "--from") {
            if (++word == words.end()) throw UsageError("--from needs a directory");
            directory = *word;
        } else if (*word == "--gap") {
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
            const bool is_family = !directory.empty() && word->find_first_of(":/") == std::string::npos;
            for (const std::string& network : is_family ? family_members(directory, *word) : std::vector{*word})
                entries.push_back({network, next.limits, next.alone});
        }
    }
    if (ends_in_flag) throw UsageError("name a network after the flags");
    return entries;
}

// Fails if one of entrepot's bounds is shown to be false.
int run_benchmark(const std::vector<Entry>& entries) {
    bool sound = true;
    for (const Entry& entry : entries) {
        const model::Horizon horizon = load_horizon(entry.network);
        if (&entry == entries.data()) fmt::print("{}", table_head());
        std::vector<Result> results{run_entrepot(horizon, entry.limits)};
        if (!entry.alone) results.push_back(run_peer(horizon, entry.limits));
        const std::string name = etl::files::network_name_for(entry.network);
        fmt::print("{}", table_rows(name, horizon, entry.limits.gap, results));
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
