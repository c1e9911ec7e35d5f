#include "etl/formulation/draft.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/errors.hpp"

namespace entrepot::etl::formulation {
namespace {

// Five codes and a kind must fit the 100 characters that the strictest reader, Cbc's, allows a name.
constexpr std::size_t longest_spelling = 15;

bool is_plain_letter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || (letter >= '0' && letter <= '9') ||
           letter == '_' || letter == '.';
}

/// Each column once, and none with a coefficient of 0.
Terms merged(Terms terms) {
    std::stable_sort(terms.begin(), terms.end(), [](const Term& a, const Term& b) { return a.column < b.column; });
    Terms sums;
    for (const Term& term : terms) {
        if (sums.empty() || sums.back().column != term.column) sums.push_back({term.column, 0});
        sums.back().coefficient += term.coefficient;
    }
    std::erase_if(sums, [](const Term& term) { return term.coefficient == 0; });
    return sums;
}

}  // namespace

Terms scaled(Terms terms, double factor) {
    for (Term& term : terms) term.coefficient *= factor;
    return terms;
}

Terms joined(Terms terms, const Terms& more) {
    terms.insert(terms.end(), more.begin(), more.end());
    return terms;
}

Draft::Draft(const model::Network& base, std::size_t most_columns) : most_columns_(most_columns) {
    for (const model::Site& site : base.sites()) sites_.push_back(spelling(site.code));
    for (const model::Item& item : base.items()) items_.push_back(spelling(item.code));
    for (const std::string& mode : base.modes()) modes_.push_back(spelling(mode));
    column(add_column("constant", "", 1)).lower = 1;
}

void Draft::enter(std::string label, double weight) {
    label_ = std::move(label);
    weight_ = weight;
}

const std::string& Draft::spelling(const std::string& code) {
    const auto [entry, is_new] = spellings_.try_emplace(code, code);
    std::string& spelt = entry->second;
    if (!is_new || (code.size() <= longest_spelling && std::all_of(code.begin(), code.end(), is_plain_letter)))
        return spelt;
    const std::string number = fmt::format("#{}", made.renamed.size() + 1);
    spelt.resize(std::min(spelt.size(), longest_spelling - number.size()));
    for (char& letter : spelt) letter = is_plain_letter(letter) ? letter : '_';
    spelt += number;
    made.renamed.emplace_back(spelt, code);
    return spelt;
}

std::string Draft::of(model::SiteId site, model::ItemId item) const {
    return sites_[site] + "," + items_[item];
}

std::string Draft::of(const model::Lane& lane) const {
    return sites_[lane.origin] + "," + sites_[lane.destination] + "," + modes_[lane.mode];
}

std::string Draft::of(const model::Lane& lane, model::ItemId item) const {
    return of(lane) + "," + items_[item];
}

std::string Draft::name(std::string_view kind, std::string_view subject) const {
    if (subject.empty() && label_.empty()) return std::string(kind);
    return fmt::format("{}({}{}{})", kind, subject, subject.empty() || label_.empty() ? "" : ",", label_);
}

void Draft::require_room(std::size_t columns) const {
    if (columns <= most_columns_) return;
    throw UsageError(
        fmt::format("the model is too large to write: it has at least {} columns, and the limit is {}. It has one for "
                    "each demand, lane and period, so try fewer customers or products, or a max_km in rates",
                    columns, most_columns_));
}

int Draft::add_column(std::string_view kind, std::string_view subject, double upper, double cost) {
    require_room(made.column_names.size() + 1);
    made.column_names.push_back(name(kind, subject));
    return made.program.add_column(0, upper, weight_ * cost);
}

int Draft::add_binary(std::string_view kind, std::string_view subject, double cost) {
    const int index = add_column(kind, subject, 1, cost);
    column(index).integer = true;
    return index;
}

void Draft::add_costs(const Terms& terms, double factor) {
    for (const Term& term : terms) column(term.column).cost += weight_ * factor * term.coefficient;
}

double Draft::most(const Terms& terms) const {
    double sum = 0;
    for (const Term& term : terms) sum += term.coefficient * made.program.columns[term.column].upper;
    return sum;
}

void Draft::add_row(std::string name, Terms terms, double lower, double upper) {
    terms = merged(std::move(terms));
    if (terms.empty() && lower <= 0 && upper >= 0) return;
    double largest = 0;
    for (const Term& term : terms) largest = std::max(largest, std::abs(term.coefficient));
    // Solvers' tolerances are absolute, so a row in awkward units is put in others. The rest keep their own figures.
    const bool is_awkward = largest > 0 && (largest < 1 || largest > 1e6);
    const double factor = is_awkward ? std::pow(10, 2 - std::floor(std::log10(largest))) : 1;
    made.program.add_row(scaled(std::move(terms), factor), lower * factor, upper * factor);
    made.row_names.push_back(std::move(name));
}

void Draft::at_most(std::string_view kind, std::string_view subject, Terms terms, double limit) {
    add_row(name(kind, subject), std::move(terms), -solver::infinity, limit);
}

void Draft::at_least(std::string_view kind, std::string_view subject, Terms terms, double limit) {
    add_row(name(kind, subject), std::move(terms), limit, solver::infinity);
}

void Draft::equal(std::string_view kind, std::string_view subject, Terms terms, double value) {
    add_row(name(kind, subject), std::move(terms), value, value);
}

void Draft::limit(std::string_view kind, std::string_view subject, Terms load,
                  const std::vector<Allowance>& allowances) {
    const double ample = most(load);
    bool binds = false;
    for (const Allowance& allowance : allowances) {
        load.push_back({allowance.binary, -std::min(allowance.amount, ample)});
        binds = binds || allowance.amount < ample;
    }
    if (binds) at_most(kind, subject, std::move(load));
}

void Draft::add_quadratic(std::string_view kind, std::string_view subject, QuadraticRow row) {
    row.name = name(kind, subject);
    row.squares = merged(std::move(row.squares));
    row.linear = merged(std::move(row.linear));
    if (!row.squares.empty() || !row.linear.empty()) made.quadratic_rows.push_back(std::move(row));
}

}  // namespace entrepot::etl::formulation
