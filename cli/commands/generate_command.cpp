#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/commands/commands.hpp"
#include "cli/output/text.hpp"
#include "etl/files/write_input.hpp"
#include "etl/generate/generate.hpp"
#include "model/input/period_rows.hpp"

namespace entrepot::cli {
namespace {

using etl::generate::Shape;

struct CountFlag {
    const char* name;
    int Shape::*count;
    double least;
    double most;
};

constexpr std::array<CountFlag, 6> count_flags{{{"suppliers", &Shape::suppliers, 0, 2000},
                                                {"plants", &Shape::plants, 0, 2000},
                                                {"warehouses", &Shape::warehouses, 1, 5000},
                                                {"customers", &Shape::customers, 1, 1e6},
                                                {"products", &Shape::products, 1, 1e5},
                                                {"materials", &Shape::materials, 0, 1e5}}};

constexpr int usual_periods = 3;

struct GenerateFlags {
    std::string to;
    std::string size = "m";
    std::int64_t seed = 1;
    std::array<std::optional<int>, count_flags.size()> counts;
    Shape given;  // all but its counts
    bool futures = false;
    bool years = false;
    std::optional<int> periods;
    bool overwrite = false;

    [[nodiscard]] Shape shape() const {
        const Shape preset = etl::generate::preset(size);
        Shape shape = given;
        for (std::size_t c = 0; c < counts.size(); ++c) {
            shape.*count_flags[c].count = counts[c].value_or(preset.*count_flags[c].count);
        }
        if (!shape.products_per_customer) shape.products_per_customer = preset.products_per_customer;
        if (!shape.inventory_share) shape.inventory_share = preset.inventory_share;
        if (years) shape.years = futures ? usual_periods : periods.value_or(usual_periods);
        if (futures || (periods && !years)) shape.futures = periods.value_or(usual_periods);
        return shape;
    }
};

// The folder might hold someone's real network.
void refuse_to_replace_tables(const std::filesystem::path& to) {
    const auto has_file = [&](const model::TableSpec& table) { return exists(to / fmt::format("{}.csv", table.name)); };
    if (is_regular_file(to) || std::ranges::any_of(model::input_tables(), has_file)) {
        throw UsageError(fmt::format("{} is already there; choose a new path, or add --overwrite", to.string()));
    }
}

void generate_network(const GenerateFlags& flags, const Context& context) {
    if (flags.to.empty()) throw UsageError("--to needs a path");
    if (!flags.overwrite) refuse_to_replace_tables(flags.to);
    const model::Input input = etl::generate::make_network(flags.shape(), flags.seed);
    etl::files::write_input(input, flags.to);
    nlohmann::ordered_json rows;
    for (const model::Table& table : input.tables()) {
        if (!table.empty()) rows[std::string(table.spec().name)] = table.size();
    }
    context.say(fmt::format("Wrote an invented network of {}, {} and {} to {}.", counted(input["sites"].size(), "site"),
                            counted(input["items"].size(), "item"), counted(input["demand"].size(), "demand row"),
                            flags.to));
    context.say_json({{"path", flags.to}, {"seed", flags.seed}, {"rows", rows}});
}

std::string describe_sizes() {
    std::vector<std::vector<std::string>> rows{{"size"}};
    for (const CountFlag& flag : count_flags) rows[0].emplace_back(flag.name);
    for (const auto& [name, shape] : etl::generate::presets()) {
        rows.push_back({std::string(name)});
        for (const CountFlag& flag : count_flags) rows.back().push_back(grouped(shape.*flag.count));
    }
    return "The same flags give the same files on every machine, and the network always has a plan.\n\n" +
           columns(rows, "lrrrrrr") +
           "\n\nIn many-products each customer buys 50 products. In costly-stock inventory is about half of the cost.";
}

}  // namespace

void add_generate_command(Command root, Context& context) {
    const auto flags = std::make_shared<GenerateFlags>();
    std::vector<std::string> sizes;
    for (const auto& preset : etl::generate::presets()) sizes.emplace_back(preset.name);

    const Command command = root.add_command("generate", "Write an invented network of any size", describe_sizes());
    command.option("--to", flags->to, "PATH", "Folder to write, or a workbook if it ends in .xlsx").required();
    command.option("--size", flags->size, "SIZE", "Counts to start from").one_of(sizes).with_default();
    command.option("--seed", flags->seed, "N", "Another seed gives another network").between(0, 1e15).with_default();
    for (std::size_t c = 0; c < count_flags.size(); ++c) {
        const CountFlag& flag = count_flags[c];
        command
            .option(fmt::format("--{}", flag.name), flags->counts[c], "N",
                    fmt::format("Number of {} [the size's]", flag.name))
            .between(flag.least, flag.most);
    }
    Shape& shape = flags->given;
    command
        .option("--products-per-customer", shape.products_per_customer, "N", "Products that each customer buys [all]")
        .between(1, 1e5);
    command.option("--inventory-share", shape.inventory_share, "SHARE", "Make inventory roughly this share of the cost")
        .between(0.05, 0.9);
    for (const etl::generate::Variant& variant : etl::generate::variants())
        command.flag(fmt::format("--{}", variant.name), shape.*variant.is_on, std::string(variant.meaning));
    command.flag("--futures", flags->futures, "Add futures: the usual one, booms, and fires that each take a site");
    command.flag("--years", flags->years, "Add years in which demand moves west, and opening and closing costs");
    command.option("--periods", flags->periods, "N", "Number of futures or, with --years alone, of years [3]")
        .between(1, model::most_periods);
    command.flag("--overwrite", flags->overwrite, "Replace the network that is at PATH");
    command.action([flags, &context] { generate_network(*flags, context); });
}

}  // namespace entrepot::cli
