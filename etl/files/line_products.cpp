// Makes the products that only order lines name.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "etl/files/line_columns.hpp"
#include "etl/files/line_details.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

/// Figures for a unit that are further apart than this are more than rounding.
constexpr double agreeing_ratio = 1.1;

/// What some like lines give for one figure, without the sign of a return.
struct LineFigure {
    std::size_t product = 0;
    double figure = 0;
    double quantity = 0;
    double lines = 0;
};

/// One figure of one product, over all its lines.
struct UnitFigure {
    double total = 0;
    double units = 0;
    double least = 0;
    double most = 0;

    void add(double each, double more_units) {
        least = units > 0 ? std::min(least, each) : each;
        most = std::max(most, each);
        total += each * more_units;
        units += more_units;
    }
};

struct LineProduct {
    std::string code;
    std::string name;
    const LineDetails* first_file = nullptr;
    std::size_t first_line = 0;
    std::vector<UnitFigure> figures{product_figures().size()};
};

/// A blank, a 0 and a line of no units say nothing about a unit.
std::vector<LineFigure> figures_in(const LineDetails& file, std::size_t column,
                                   const std::vector<std::size_t>& products) {
    const LineGroups& groups = file.products();
    std::vector<LineFigure> figures;
    for (std::size_t row = 0; row < products.size(); ++row) {
        const double figure = std::abs(model::parse_number(groups.part->table.cell(row, column)).value_or(0));
        const double quantity = std::abs(file.orders().table.number(groups.orders[row], "quantity").value_or(0));
        if (figure > 0 && quantity > 0) figures.push_back({products[row], figure, quantity, 1.0 * groups.lines[row]});
    }
    return figures;
}

/// Between two lines of a product, a figure for the line follows the quantity, and one for a unit does not.
/// Nothing unless nine such pairs in ten agree.
std::optional<bool> follows_quantity(const std::vector<LineFigure>& figures) {
    std::unordered_map<std::size_t, const LineFigure*> previous;
    std::size_t following = 0;
    std::size_t steady = 0;
    std::size_t pairs = 0;
    for (const LineFigure& one : figures) {
        const LineFigure* other = std::exchange(previous[one.product], &one);
        if (other == nullptr || other->quantity == one.quantity) continue;
        const double power = std::log(one.figure / other->figure) / std::log(one.quantity / other->quantity);
        ++pairs;
        following += power > 0.6 ? 1 : 0;
        steady += power < 0.4 ? 1 : 0;
    }
    if (pairs == 0 || 10 * std::max(following, steady) < 9 * pairs) return std::nullopt;
    return following > steady;
}

/// Whether a column's figures are for the whole line. Says how that was found, or asks.
bool is_for_line(const LineDetails& file, std::size_t column, const std::vector<LineFigure>& figures) {
    TablePart& part = *file.products().part;
    const model::ColumnSpec& spec = part.table.spec().columns[column];
    const Binding& binding = file.products().columns[column];
    if (spec.name.starts_with("line_")) return true;
    if (spec.name.starts_with("unit_") || binding.positions.empty()) return false;
    if (std::ranges::all_of(figures, [](const LineFigure& one) { return one.quantity == 1; })) return false;
    const auto follows = follows_quantity(figures);
    if (follows) {
        part.findings.note(file.header_line(),
                           *follows ? "is read as the whole line's, since it grows with the quantity"
                                    : "is read as one unit's, since it does not grow with the quantity",
                           binding.name);
    } else {
        const std::string name = name_in(spec, part.values.conversions().header_measure(column));
        part.findings.at_line(model::Severity::error, file.header_line(),
                              "may be for one unit or for the whole line; give " +
                                  part.mapping.flag_with_choices(binding.name, {"unit_" + name, "line_" + name}),
                              binding.name);
    }
    return follows.value_or(false);
}

void gather_figures(const LineDetails& file, const std::vector<std::size_t>& product_of_row,
                    std::vector<LineProduct>& products) {
    TablePart& part = *file.products().part;
    for (std::size_t index = 0; index < product_figures().size(); ++index) {
        for (const std::string_view name : product_figures()[index].line_columns) {
            const std::size_t column = line_product_columns().find(name).value_or(0);
            const Binding& binding = file.products().columns[column];
            const std::vector<LineFigure> figures =
                binding.is_bound() ? figures_in(file, column, product_of_row) : std::vector<LineFigure>();
            if (figures.empty()) continue;
            const bool for_line = is_for_line(file, column, figures);
            for (const auto& [product, figure, quantity, lines] : figures)
                products[product].figures[index].add(for_line ? figure / quantity : figure, quantity * lines);
            if (!name.ends_with("price") || binding.is_mapped) continue;
            part.findings.doubt_line(
                file.header_line(),
                fmt::format("gives unit_value, so stock is valued at its price and not at its "
                            "cost. If that is meant, give {}",
                            part.mapping.flag(binding.name, for_line ? "line_value" : "unit_value")),
                binding.name);
        }
    }
}

std::vector<LineProduct> gather_products(const std::vector<LineDetails>& details, const KnownCodes& codes) {
    std::vector<LineProduct> products;
    std::unordered_map<std::string, std::size_t> index;
    for (const LineDetails& file : details) {
        const TablePart& part = *file.products().part;
        std::vector<std::size_t> product_of_row;
        for (std::size_t row = 0; row < part.table.size(); ++row) {
            const std::string_view code = part.table.cell(row, 0);
            const auto [entry, is_new] = index.try_emplace(codes.key_of(code), products.size());
            if (is_new) products.push_back({std::string(code), "", &file, part.findings.line_of(row)});
            product_of_row.push_back(entry->second);
            if (products[entry->second].name.empty())
                products[entry->second].name = part.table.cell(row, "product_name");
        }
        gather_figures(file, product_of_row, products);
    }
    return products;
}

/// Prices differ from line to line as a matter of course. Weights and volumes do not.
void say_spread(const std::vector<const LineProduct*>& products, std::size_t index, TablePart& made) {
    const auto spread = [&](const LineProduct* product) {
        const UnitFigure& figure = product->figures[index];
        return figure.units > 0 ? figure.most / figure.least : 1;
    };
    const auto count =
        std::ranges::count_if(products, [&](const LineProduct* one) { return spread(one) > agreeing_ratio; });
    if (count == 0) return;
    const LineProduct& widest = **std::ranges::max_element(products, {}, spread);
    const std::string_view column = product_figures()[index].column;
    const std::string message = fmt::format(
        "the lines disagree for {}, most of all for {}: from {:.6g} to {:.6g}. Each gets the mean over its units",
        count_of(count, "product"), excerpt(widest.code), widest.figures[index].least, widest.figures[index].most);
    if (column == "unit_value")
        return made.findings.at_line(model::Severity::warning, widest.first_line, message, column);
    made.findings.doubt_line(widest.first_line, message + "; list a product in items to give it another figure",
                             column);
}

}  // namespace

void make_products(const std::vector<LineDetails>& details, const KnownCodes& codes, TableParts& parts) {
    const std::vector<LineProduct> products = gather_products(details, codes);
    for (const LineDetails& file : details) {
        TablePart& made = add_part_beside(parts, file.orders(), *model::find_table("items"));
        made.is_made_from_lines = true;
        std::vector<const LineProduct*> own;
        for (const LineProduct& product : products) {
            if (product.first_file != &file) continue;
            own.push_back(&product);
            const std::size_t row = made.table.add_row();
            made.findings.note_row(product.first_line);
            made.table.set(row, "item", product.code);
            made.table.set(row, "kind", "product");
            if (product.name != product.code) made.table.set(row, "name", product.name);
            for (std::size_t index = 0; index < product.figures.size(); ++index) {
                const UnitFigure& figure = product.figures[index];
                if (figure.units > 0)
                    made.table.set(row, product_figures()[index].column, format_converted(figure.total / figure.units));
            }
        }
        if (own.empty()) continue;
        std::string lacking;
        for (const std::string_view column : {"weight_kg", "unit_value"}) {
            std::size_t blanks = 0;
            for (std::size_t row = 0; row < own.size(); ++row) blanks += made.table.cell(row, column).empty() ? 1 : 0;
            if (blanks > 0)
                lacking += fmt::format("{} no {} for {}", lacking.empty() ? ", which give" : " and", column, blanks);
        }
        made.findings.note(0, fmt::format("made {} from the order lines{}", count_of(own.size(), "product"), lacking));
        for (std::size_t index = 0; index < product_figures().size(); ++index) say_spread(own, index, made);
    }
}

}  // namespace entrepot::etl::files
