// Known optima and an independent checker, from a folder beside the checkout. Without it these tests are skipped.

#include <sstream>

#include "tests/support/database.hpp"

namespace entrepot::support {
namespace {

const std::string reference_folder = source_path("../shared");

std::vector<std::string> split_words(const std::string& text, char separator) {
    std::istringstream stream(text);
    std::vector<std::string> words;
    for (std::string word; std::getline(stream, word, separator);) words.push_back(word);
    return words;
}

class ReferenceTest : public DatabaseTest {
protected:
    void SetUp() override {
        if (!std::filesystem::exists(reference_folder + "/reference-costs.csv"))
            GTEST_SKIP() << "no " << reference_folder;
    }

    static void run_tool(const std::string& tool, std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(), {"python3", "-B", reference_folder + "/tools/" + tool});
        const Finished finished = run_program({.arguments = arguments});
        EXPECT_EQ(finished.exit_code, 0) << finished;
    }

    void plan_and_check(const std::string& name, const std::string& network, const std::string& gap) {
        succeed({"plan", network, "--network", name, "--to", folder / (name + "-plan"), "--gap", gap});
        run_tool("check_plan.py", {network, folder / (name + "-plan")});
    }

    void expect_optima(const std::string& file, const std::function<bool(const std::string&)>& wanted) {
        int checked = 0;
        const std::string costs = read_file(reference_folder + "/" + file);
        for (const std::string& line : split_words(costs, '\n')) {
            const std::vector<std::string> fields = split_words(line, ',');
            if (fields.empty() || !wanted(fields[0])) continue;
            const std::string& name = fields[0];
            SCOPED_TRACE(name);
            if (name.starts_with("xs-")) {
                std::vector<std::string> arguments = split_words(name, '-');
                arguments.insert(arguments.begin() + 2, folder / name);
                run_tool("make_network.py", arguments);
            } else {
                run_tool("public_network.py", {name, folder / name});
            }
            const bool is_optimum = fields.at(2) != "best_known";
            plan_and_check(name, folder / name, is_optimum ? "1e-6" : "1e-5");
            const double optimum = std::stod(fields[1]);
            const std::string run = " FROM entrepot.runs WHERE network = '" + name + "'";
            EXPECT_EQ(sql("SELECT status" + run), "optimal");
            EXPECT_LE(number("SELECT total_cost" + run), optimum * (1 + (is_optimum ? 1e-5 : 2e-5)));
            EXPECT_GE(number("SELECT total_cost" + run), is_optimum ? optimum * (1 - 1e-5) : 0);
            EXPECT_LE(number("SELECT lower_bound" + run), optimum * (1 + 1e-6));
            ++checked;
        }
        EXPECT_GT(checked, 0);
    }
};

TEST_F(ReferenceTest, SmallGeneratedNetworksAreProvenOptimal) {
    expect_optima("reference-costs.csv", [](const std::string& name) { return name.starts_with("xs-"); });
}

TEST_F(ReferenceTest, PublicInstancesAreProvenOptimal) {
    expect_optima("reference-costs.csv", [](const std::string& name) {
        return name == "supplychain" || name.starts_with("orlib-cap7") || name == "holmberg-p1" ||
               name == "us88-0.005-0.1";
    });
}

TEST_F(ReferenceTest, SmallNetworksWithHubsSizesAndTheRestAreProvenOptimal) {
    expect_optima("reference-costs-next.csv", [](const std::string& name) { return name.starts_with("xs-"); });
}

TEST_F(ReferenceTest, PublicInstancesWithTightCapacitiesAreProvenOptimal) {
    expect_optima("reference-costs-next.csv", [](const std::string& name) {
        return name == "delmaire-p7" || name == "delmaire-p33" || name == "delmaire-p49" || name == "delmaire-p55";
    });
}

TEST_F(ReferenceTest, PublicInstancesWithSplitDemandOrDirectDeliveryAreProvenOptimal) {
    expect_optima("reference-costs-next.csv", [](const std::string& name) {
        return name.starts_with("williams-") || name == "saci" || name == "orlib-cap41-split" ||
               (name.starts_with("beasley-") && name != "beasley-p25-split");
    });
}

TEST_F(ReferenceTest, TheBrazilianNetworkGetsACheckedPlan) {
    plan_and_check("brazil", reference_folder + "/public/brazil", "0.1");
}

}  // namespace
}  // namespace entrepot::support
