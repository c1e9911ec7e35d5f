#pragma once

#include <map>

#include "etl/formulation/formulation.hpp"

namespace entrepot::etl::formulation {

using solver::Term;
using Terms = std::vector<Term>;

/// One of the ways in which something may be open, and how much it then allows.
struct Allowance {
    int binary = 0;
    double amount = 0;
};

[[nodiscard]] Terms scaled(Terms terms, double factor);
[[nodiscard]] Terms joined(Terms terms, const Terms& more);

/// A formulation in the making. A name is a kind and a subject, as in deliver(W1,C7,road,tea), to which the period or
/// year in hand is added. Costs are weighted for that period.
class Draft {
public:
    Draft(const model::Network& base, std::size_t most_columns);

    void enter(std::string label, double weight);

    /// A user's code as it is spelt in names: the same if it is short and plain, and else cut and numbered.
    const std::string& spelling(const std::string& code);
    [[nodiscard]] const std::string& of(model::SiteId site) const { return sites_[site]; }
    [[nodiscard]] std::string of(model::SiteId site, model::ItemId item) const;
    [[nodiscard]] std::string of(const model::Lane& lane) const;
    [[nodiscard]] std::string of(const model::Lane& lane, model::ItemId item) const;

    int add_column(std::string_view kind, std::string_view subject, double upper, double cost = 0);
    int add_binary(std::string_view kind, std::string_view subject, double cost = 0);
    [[nodiscard]] solver::Column& column(int index) { return made.program.columns[index]; }
    void add_costs(const Terms& terms, double factor);
    /// The sum with every column at its upper bound.
    [[nodiscard]] double most(const Terms& terms) const;

    void at_most(std::string_view kind, std::string_view subject, Terms terms, double limit = 0);
    void at_least(std::string_view kind, std::string_view subject, Terms terms, double limit = 0);
    void equal(std::string_view kind, std::string_view subject, Terms terms, double value = 0);
    /// Keeps a load within the amount of whichever allowance is taken. Adds no row if all of them are ample.
    void limit(std::string_view kind, std::string_view subject, Terms load, const std::vector<Allowance>& allowances);
    void add_quadratic(std::string_view kind, std::string_view subject, QuadraticRow row);

    /// Throws UsageError if the model may not have so many columns.
    void require_room(std::size_t columns) const;

    static constexpr int always = 0;  ///< the column that is fixed at 1
    Formulation made;

private:
    [[nodiscard]] std::string name(std::string_view kind, std::string_view subject) const;
    void add_row(std::string name, Terms terms, double lower, double upper);

    std::size_t most_columns_;
    std::map<std::string, std::string> spellings_;
    std::vector<std::string> sites_;
    std::vector<std::string> items_;
    std::vector<std::string> modes_;
    std::string label_;
    double weight_ = 1;
};

}  // namespace entrepot::etl::formulation
