#include "etl/formulation/model_file.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <ostream>

namespace entrepot::etl::formulation {
namespace {

constexpr std::array legend{
    "The objective is total_cost, in money a year. A name ends in its period or year, if there are any.",
    "  open(site), size(site,size), stock(warehouse,product): 1 if so",
    "  deliver(origin,customer,mode,product), unserved(customer,product): shares of that demand",
    "  ship(origin,destination,mode,item): a share of all that demand calls for of the item",
    "  root_mean, root_var: 100 times the root of the stock's share of its product's mean and variance",
    "Limits are exact here, whereas entrepot lets a plan pass one by a share of 1e-7."};

/// Users' text must neither end the comment nor overrun a reader's line.
void write_comment(char mark, std::string text, std::ostream& out) {
    constexpr std::size_t longest = 200;
    text.resize(std::min(text.size(), longest));
    for (char& letter : text) letter = letter < ' ' || letter > '~' ? '?' : letter;
    out << mark << ' ' << text << '\n';
}

void write_header(char mark, const Formulation& formulation, const std::vector<std::string>& notes, std::ostream& out) {
    for (const std::string& note : notes) write_comment(mark, note, out);
    write_comment(mark, fmt::format("It is {}.", describe_kind(formulation)), out);
    for (const char* line : legend) write_comment(mark, line, out);
    for (const auto& [spelt, code] : formulation.renamed)
        write_comment(mark, fmt::format("{} stands for {}", spelt, code), out);
}

bool is_free_binary(const solver::Column& column) {
    return column.integer && column.lower != column.upper;
}

struct Sense {
    std::string_view sign;
    char letter;
    double side;
};

Sense sense_of(const solver::Row& row) {
    if (row.lower == row.upper) return {"=", 'E', row.lower};
    return std::isfinite(row.upper) ? Sense{"<=", 'L', row.upper} : Sense{">=", 'G', row.lower};
}

/// One expression of an LP file, on lines that are short enough for every reader.
class LpExpression {
public:
    LpExpression(const std::string& name, const std::vector<std::string>& columns, std::ostream& out)
        : columns_(columns), out_(out) {
        put(name + ":");
    }

    void put(std::string_view words) {
        constexpr std::size_t widest = 120;
        if (width_ > 0 && width_ + words.size() >= widest) {
            out_ << "\n  ";
            width_ = 2;
        }
        out_ << ' ' << words;
        width_ += 1 + words.size();
    }

    void put(const solver::Term& term, std::string_view times = "") {
        const std::string_view sign = term.coefficient < 0 ? "- " : is_first_ ? "" : "+ ";
        const double size = std::abs(term.coefficient);
        put(size == 1 ? fmt::format("{}{}{}", sign, columns_[term.column], times)
                      : fmt::format("{}{} {}{}", sign, size, columns_[term.column], times));
        is_first_ = false;
    }

    void open_bracket() {
        put(is_first_ ? "[" : "+ [");
        is_first_ = true;
    }

private:
    const std::vector<std::string>& columns_;
    std::ostream& out_;
    std::size_t width_ = 0;
    bool is_first_ = true;
};

void write_lp_rows(const Formulation& formulation, std::ostream& out) {
    const std::vector<std::string>& names = formulation.column_names;
    for (std::size_t index = 0; index < formulation.row_names.size(); ++index) {
        const solver::Row& row = formulation.program.rows[index];
        LpExpression line(formulation.row_names[index], names, out);
        for (const solver::Term& term : row.terms) line.put(term);
        if (row.terms.empty()) line.put(solver::Term{0, 0});
        line.put(fmt::format("{} {}\n", sense_of(row).sign, sense_of(row).side));
    }
    for (const QuadraticRow& row : formulation.quadratic_rows) {
        LpExpression line(row.name, names, out);
        for (const solver::Term& term : row.linear) line.put(term);
        line.open_bracket();
        for (const solver::Term& term : row.squares) line.put(term, " ^2");
        line.put({row.left, -1}, row.left == row.right ? " ^2" : " * " + names[row.right]);
        line.put("] <= 0\n");
    }
}

/// Short names keep the places of fixed MPS, since readers guess from a line's blanks which of the two it is in.
void write_mps_line(std::string_view code, std::string_view first, std::string_view second, double value,
                    std::ostream& out) {
    out << fmt::format(" {:<2} {:<8}  {:<8}  {}\n", code, first, second, value);
}

void write_mps_columns(const Formulation& formulation, std::ostream& out) {
    const std::vector<solver::Column>& columns = formulation.program.columns;
    std::vector<std::vector<std::pair<const std::string*, double>>> entries(columns.size());
    const auto add = [&](const std::string& row, const std::vector<solver::Term>& terms) {
        for (const solver::Term& term : terms) entries[term.column].emplace_back(&row, term.coefficient);
    };
    for (std::size_t row = 0; row < formulation.row_names.size(); ++row)
        add(formulation.row_names[row], formulation.program.rows[row].terms);
    for (const QuadraticRow& row : formulation.quadratic_rows) add(row.name, row.linear);

    for (const bool integer : {false, true}) {
        if (integer) out << "    MARKER    'MARKER'                 'INTORG'\n";
        for (std::size_t column = 0; column < columns.size(); ++column) {
            if (columns[column].integer != integer) continue;
            const std::string& name = formulation.column_names[column];
            write_mps_line("", name, "total_cost", columns[column].cost, out);
            for (const auto& [row, coefficient] : entries[column]) write_mps_line("", name, *row, coefficient, out);
        }
    }
    out << "    MARKER    'MARKER'                 'INTEND'\n";
}

/// The matrix is symmetric, and unlike an objective's it is not halved.
void write_mps_matrix(const QuadraticRow& row, const std::vector<std::string>& names, std::ostream& out) {
    out << "QCMATRIX      " << row.name << '\n';
    for (const solver::Term& term : row.squares)
        write_mps_line("", names[term.column], names[term.column], term.coefficient, out);
    write_mps_line("", names[row.left], names[row.right], row.left == row.right ? -1 : -0.5, out);
    if (row.left != row.right) write_mps_line("", names[row.right], names[row.left], -0.5, out);
}

}  // namespace

std::string_view describe_kind(const Formulation& formulation) {
    if (formulation.quadratic_rows.empty()) return "a mixed-integer linear program";
    if (formulation.is_convex()) return "a mixed-integer second-order cone program, for SCIP, Gurobi or CPLEX";
    return "not convex, as split demand pools stock: SCIP solves it, and Gurobi with NonConvex=2, but CPLEX does not";
}

void write_lp(const Formulation& formulation, const std::vector<std::string>& notes, std::ostream& out) {
    const std::vector<solver::Column>& columns = formulation.program.columns;
    const std::vector<std::string>& names = formulation.column_names;
    write_header('\\', formulation, notes, out);
    out << "Minimize\n";
    // Columns that cost nothing are listed too, so that every reader knows them all, and in this order.
    LpExpression objective("total_cost", names, out);
    for (int column = 0; column < std::ssize(columns); ++column) objective.put({column, columns[column].cost});
    out << "\nSubject To\n";
    write_lp_rows(formulation, out);
    out << "Bounds\n";
    for (std::size_t index = 0; index < columns.size(); ++index) {
        const solver::Column& column = columns[index];
        if (is_free_binary(column) || std::isinf(column.upper)) continue;
        out << fmt::format(" {} {} {}\n", names[index], column.lower == column.upper ? "=" : "<=", column.upper);
    }
    // Some readers reset the bounds of a binary, so one that is fixed is left continuous.
    out << "Binaries\n";
    for (std::size_t index = 0; index < columns.size(); ++index) {
        if (is_free_binary(columns[index])) out << ' ' << names[index] << '\n';
    }
    out << "End\n";
}

void write_mps(const Formulation& formulation, const std::vector<std::string>& notes, std::ostream& out) {
    const solver::LinearProgram& program = formulation.program;
    write_header('*', formulation, notes, out);
    out << "NAME          entrepot FREE\nROWS\n N  total_cost\n";
    for (std::size_t row = 0; row < program.rows.size(); ++row)
        out << ' ' << sense_of(program.rows[row]).letter << "  " << formulation.row_names[row] << '\n';
    for (const QuadraticRow& row : formulation.quadratic_rows) out << " L  " << row.name << '\n';
    out << "COLUMNS\n";
    write_mps_columns(formulation, out);
    out << "RHS\n";
    for (std::size_t row = 0; row < program.rows.size(); ++row) {
        const double side = sense_of(program.rows[row]).side;
        if (side != 0) write_mps_line("", "RHS", formulation.row_names[row], side, out);
    }
    out << "BOUNDS\n";
    for (std::size_t index = 0; index < program.columns.size(); ++index) {
        const solver::Column& column = program.columns[index];
        if (std::isinf(column.upper)) continue;
        write_mps_line(column.lower == column.upper ? "FX" : "UP", "BOUND", formulation.column_names[index],
                       column.upper, out);
    }
    for (const QuadraticRow& row : formulation.quadratic_rows) write_mps_matrix(row, formulation.column_names, out);
    out << "ENDATA\n";
}

}  // namespace entrepot::etl::formulation
