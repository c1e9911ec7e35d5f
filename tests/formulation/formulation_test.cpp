// The exported model against enumeration, solved by Cbc.

#include <gmock/gmock.h>
#include <malloc.h>
#include <unistd.h>

#include <CbcModel.hpp>
#include <CoinLpIO.hpp>
#include <OsiClpSolverInterface.hpp>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "etl/formulation/model_file.hpp"
#include "model/evaluator/evaluate_horizon.hpp"
#include "support/errors.hpp"
#include "tests/oracle/horizon.hpp"

namespace entrepot::etl::formulation {
namespace {

using testing::HasSubstr;
using Writer = decltype(&write_lp);

struct Case {
    model::Horizon horizon;
    std::optional<oracle::HorizonOptimum> optimum;
};

/// Without order costs and variance there is no square root, but reviews, minimum orders and lead times still count.
model::Input without_roots(model::Input input) {
    oracle::Builder builder(std::move(input));
    for (const oracle::Row& row : builder.rows("demand")) row.set({{"std_per_day", 0}});
    for (const oracle::Row& row : builder.rows("stocking")) row.set({{"order_cost", 0}});
    for (const oracle::Row& row : builder.rows("items")) row.set({{"order_cost", 0}, {"common_variation", 0}});
    return builder.input();
}

/// Seeds take turns at tiny, wide and risky networks, and at horizons.
Case draw_case(std::uint64_t seed, bool linear) {
    const auto shaped = [&](model::Input input) { return linear ? without_roots(std::move(input)) : input; };
    if (seed % 4 == 3) {
        oracle::HorizonInput input = oracle::random_horizon(seed);
        input.base = shaped(input.base);
        for (oracle::HorizonInput::Period& period : input.periods) period.input = shaped(period.input);
        return {oracle::horizon_of(input), oracle::enumerate(input)};
    }
    Case drawn{model::Horizon(oracle::network_of(shaped(oracle::random_input(seed))))};
    if (const auto best = oracle::enumerate(drawn.horizon.base()))
        drawn.optimum = {{best->plan}, {}, best->cost, best->lower_bound};
    return drawn;
}

template <class Check>
void for_cases(std::uint64_t first_seed, std::uint64_t count, bool linear, Check check) {
    // Cbc takes and frees megabytes for each tiny solve. Returning them to the system would be most of the time.
    mallopt(M_TRIM_THRESHOLD, 500 << 20);
    mallopt(M_MMAP_THRESHOLD, 30 << 20);
    std::uint64_t undecided = 0;
    for (std::uint64_t seed = first_seed; seed < first_seed + oracle::seed_count(count); ++seed) {
        SCOPED_TRACE(seed);
        try {
            const Case drawn = draw_case(seed, linear);
            check(drawn, formulate(drawn.horizon));
        } catch (const oracle::Undecided&) {
            ++undecided;
        }
    }
    EXPECT_LE(undecided, oracle::seed_count(count) / 20);
}

std::string text_of(const Formulation& formulation, Writer write, const std::vector<std::string>& notes = {}) {
    std::ostringstream out;
    write(formulation, notes, out);
    return out.str();
}

/// The linear part of a model, as Cbc reads it from a file.
class ReadBack {
public:
    ReadBack(Formulation formulation, Writer write) : quadratic_rows_(std::exchange(formulation.quadratic_rows, {})) {
        const std::string path =
            testing::TempDir() + "entrepot-model-" + std::to_string(getpid()) + (write == write_lp ? ".lp" : ".mps");
        std::ofstream(path) << text_of(formulation, write);
        lp_.messageHandler()->setLogLevel(0);
        lp_.setIntParam(OsiNameDiscipline, 1);
        EXPECT_EQ(write == write_lp ? lp_.readLp(path.c_str(), 1e-300) : lp_.readMps(path.c_str(), ""), 0);
        std::filesystem::remove(path);
        std::map<std::string, int> by_name;
        for (int column = 0; column < lp_.getNumCols(); ++column) by_name[lp_.getColName(column)] = column;
        EXPECT_EQ(by_name.size(), formulation.column_names.size());
        EXPECT_EQ(lp_.getNumRows(), std::ssize(formulation.row_names));
        for (const std::string& name : formulation.column_names) places_.push_back(by_name.at(name));
        lp_.setDblParam(OsiPrimalTolerance, 1e-9);
    }

    void fix(int column, double value) { lp_.setColBounds(places_[column], value, value); }

    /// By outer approximation, with a cost of about this much. A row's linear terms must be fixed.
    /// The point keeps every row, and no other costs less. Empty if there is none.
    std::vector<double> cheapest_point(double about) {
        for (int column = 0; column < lp_.getNumCols(); ++column)
            lp_.setObjCoeff(column, lp_.getObjCoefficients()[column] * 1e4 / (about > 0 ? about : 1));
        for (int round = 0; round < 200; ++round) {
            CbcModel cbc(lp_);
            cbc.setLogLevel(0);
            cbc.setIntegerTolerance(1e-9);
            cbc.branchAndBound();
            if (cbc.bestSolution() == nullptr) return {};
            std::vector<double> point = in_our_order(cbc.bestSolution());
            if (!add_cuts(point)) return point;
            cut_with_integers_of(point);
        }
        ADD_FAILURE() << "the cuts do not converge";
        return {};
    }

private:
    [[nodiscard]] std::vector<double> in_our_order(const double* values) const {
        std::vector<double> point(places_.size());
        for (std::size_t column = 0; column < point.size(); ++column) point[column] = values[places_[column]];
        return point;
    }

    void cut_with_integers_of(const std::vector<double>& point) {
        const OsiClpSolverInterface free = lp_;
        for (int column = 0; column < std::ssize(point); ++column) {
            if (lp_.isInteger(places_[column])) fix(column, std::round(point[column]));
        }
        lp_.initialSolve();
        for (int round = 0; round < 100 && lp_.isProvenOptimal() && add_cuts(in_our_order(lp_.getColSolution()));
             ++round)
            lp_.resolve();
        lp_.setColLower(free.getColLower());
        lp_.setColUpper(free.getColUpper());
    }

    /// Each row is the cone: length of (2 * roots of its terms, left - right) <= left + right.
    bool add_cuts(const std::vector<double>& point) {
        const int rows = lp_.getNumRows();
        for (const QuadraticRow& row : quadratic_rows_) {
            const double fixed = 4 * solver::activity(row.linear, point);
            const double difference = point[row.left] - point[row.right];
            double sum = fixed + difference * difference;
            for (const auto& [column, factor] : row.squares) sum += 4 * factor * point[column] * point[column];
            const double length = std::sqrt(sum);
            if (length <= point[row.left] + point[row.right] + 1e-6) continue;
            std::map<int, double> slopes{{row.left, difference / length - 1}};
            slopes[row.right] += -difference / length - 1;
            for (const auto& [column, factor] : row.squares) slopes[column] += 4 * factor * point[column] / length;
            CoinPackedVector cut;
            for (const auto& [column, slope] : slopes) cut.insert(places_[column], slope);
            lp_.addRow(cut, -lp_.getInfinity(), -fixed / length);
        }
        return lp_.getNumRows() > rows;
    }

    std::vector<QuadraticRow> quadratic_rows_;
    OsiClpSolverInterface lp_;
    std::vector<int> places_;  // of our columns, among those read
};

void expect_the_optimum(const Case& drawn, const Formulation& formulation, Writer write, double error) {
    const std::vector<double> point =
        ReadBack(formulation, write).cheapest_point(drawn.optimum ? drawn.optimum->cost : 1e4);
    ASSERT_EQ(!point.empty(), drawn.optimum.has_value());
    if (!drawn.optimum) return;
    const double cost = formulation.program.objective(point);
    EXPECT_LE(cost, drawn.optimum->cost * (1 + error) + 1e-9);
    EXPECT_GE(cost, drawn.optimum->lower_bound * (1 - error) - 1e-9);
    EXPECT_NEAR(model::evaluate(drawn.horizon, plan_at(drawn.horizon, formulation, point)).costs.total(), cost,
                10 * error * cost + 1e-9);
}

TEST(ModelFile, OfALinearNetworkHasItsOptimumInBothFormats) {
    for_cases(0, 160, true, [](const Case& drawn, const Formulation& formulation) {
        ASSERT_TRUE(formulation.quadratic_rows.empty());
        for (const Writer write : {write_lp, write_mps}) expect_the_optimum(drawn, formulation, write, 1e-6);
    });
}

TEST(Formulation, HasTheOptimumWhereItIsConic) {
    int conic = 0;
    for_cases(100000, 48, false, [&](const Case& drawn, const Formulation& formulation) {
        if (!formulation.is_convex() || formulation.quadratic_rows.empty()) return;
        ++conic;
        expect_the_optimum(drawn, formulation, write_lp, 1e-5);
    });
    EXPECT_GT(conic, 20);
}

/// Fixes the columns of sites and flows at what the plans say.
void fix_plan(const model::Horizon& horizon, const Formulation& formulation, const model::HorizonPlan& plans,
              ReadBack& read) {
    for (std::size_t index = 0; index < plans.size(); ++index) {
        for (const SiteColumn& site : formulation.sites) {
            if (site.year != horizon.periods()[index].year) continue;
            int size = std::ranges::count(plans[index].open_sites, site.site) > 0 ? 0 : -1;
            for (const model::ChosenSize& chosen : plans[index].sizes)
                size = chosen.site == site.site ? chosen.size : size;
            read.fix(site.column, size == site.size ? 1 : 0);
        }
    }
    const auto key = [](const model::Flow& flow) {
        return std::tuple(flow.origin, flow.destination, flow.mode, flow.item);
    };
    for (const auto& [column, period, whole] : formulation.flows) {
        double share = 0;
        for (const model::Flow& flow : plans[period].flows)
            share += key(flow) == key(whole) ? flow.units_per_year / whole.units_per_year : 0;
        read.fix(column, share);
    }
}

TEST(Formulation, AdmitsAnOptimalPlanAtItsCostAndAtNoLess) {
    int not_convex = 0;
    for_cases(200000, 150, false, [&](const Case& drawn, const Formulation& formulation) {
        if (!drawn.optimum) return;
        not_convex += formulation.is_convex() ? 0 : 1;
        ReadBack read(formulation, write_mps);
        fix_plan(drawn.horizon, formulation, drawn.optimum->plan, read);
        const std::vector<double> point = read.cheapest_point(drawn.optimum->cost);
        ASSERT_FALSE(point.empty());
        EXPECT_NEAR(formulation.program.objective(point), drawn.optimum->cost, 1e-5 * drawn.optimum->cost + 1e-9);
    });
    EXPECT_GT(not_convex, 5);
}

oracle::Builder one_stock(std::string_view warehouse = "W") {
    oracle::Builder input;
    input.product("F", {{"unit_value", 10}, {"order_cost", 5}, {"volume_m3", 1}}).customer("C").demand("C", "F", 2);
    return input.warehouse(warehouse, {{"storage_m3", 9}}).lane(warehouse, "C");
}

TEST(ModelFile, SpellsConesAsTheSolversDo) {
    const Formulation formulation = formulate(model::Horizon(one_stock().network()));
    EXPECT_THAT(text_of(formulation, write_lp),
                HasSubstr(" pool_mean(W,F): [ 10000 deliver(W,C,truck,F) ^2 - root_mean(W,F) ^2 ] <= 0\n"
                          " ordering(W,F): [ root_mean(W,F) ^2 - quantity(W,F) * orders(W,F) ] <= 0\n"));
    EXPECT_THAT(text_of(formulation, write_mps),
                testing::AllOf(HasSubstr(" L  ordering(W,F)\n"),
                               testing::EndsWith("QCMATRIX      ordering(W,F)\n"
                                                 "    root_mean(W,F)  root_mean(W,F)  1\n"
                                                 "    quantity(W,F)  orders(W,F)  -0.5\n"
                                                 "    orders(W,F)  quantity(W,F)  -0.5\nENDATA\n")));
}

TEST(ModelFile, SaysThatSplitDemandWithStockIsNotConvex) {
    const Formulation formulation =
        formulate(model::Horizon(one_stock().setting("customer_sourcing", "split").network()));
    EXPECT_THAT(
        text_of(formulation, write_lp),
        testing::AllOf(HasSubstr("\\ It is not convex"),
                       HasSubstr(" pool_mean(W,F): 10000 deliver(W,C,truck,F) + [ - root_mean(W,F) ^2 ] <= 0\n")));
    EXPECT_THAT(text_of(formulation, write_mps), HasSubstr("    deliver(W,C,truck,F)  pool_mean(W,F)  10000\n"));
}

TEST(ModelFile, KeepsAnyCodesApartAndOutOfItsSyntax) {
    oracle::Builder input = one_stock("Köln + 1: [x]");
    for (const std::string& code : {std::string("Köln - 1: [x]"), std::string(300, 'a'), std::string(301, 'a')})
        input.warehouse(code).lane(code, "C");
    const Formulation formulation = formulate(model::Horizon(input.network()));
    for (const auto& names : {formulation.column_names, formulation.row_names}) {
        EXPECT_THAT(names, testing::Each(testing::MatchesRegex("[a-z][A-Za-z0-9_.,#()]{0,99}")));
        EXPECT_EQ(std::set(names.begin(), names.end()).size(), names.size());
    }
    EXPECT_THAT(text_of(formulation, write_lp, {"two\nlines"}),
                testing::AllOf(testing::StartsWith("\\ two?lines\n"),
                               HasSubstr("\\ K__ln___1___x#1 stands for K??ln + 1: [x]\n")));
    for (const Writer write : {write_lp, write_mps})
        EXPECT_FALSE(ReadBack(formulation, write).cheapest_point(100).empty());
}

TEST(Formulation, RefusesAModelThatIsTooLarge) {
    const model::Horizon horizon(one_stock().network());
    EXPECT_THAT([&] { static_cast<void>(formulate(horizon, 3)); },
                testing::ThrowsMessage<UsageError>(
                    HasSubstr("too large to write: it has at least 4 columns, and the limit is 3")));
}

}  // namespace
}  // namespace entrepot::etl::formulation
