#include "etl/files/csv_rows.hpp"

#include <csv.h>
#include <fmt/core.h>

#include <exception>
#include <map>
#include <tuple>
#include <vector>

#include "etl/files/header.hpp"
#include "etl/files/limits.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

/// Gathers libcsv's fields into rows, and counts lines.
class CsvParser {
public:
    CsvParser(char delimiter, const RowSink& sink) : sink_(sink) {
        csv_init(&parser_, strict);
        csv_set_delim(&parser_, delimiter);
        csv_set_blk_size(&parser_, 1 << 20);
    }
    ~CsvParser() { csv_free(&parser_); }
    CsvParser(const CsvParser&) = delete;
    CsvParser& operator=(const CsvParser&) = delete;

    void parse(std::string_view text) {
        while (!text.empty()) {
            const std::string_view block = text.substr(0, 1 << 16);
            const std::size_t used = feed(block);
            text.remove_prefix(used);
            if (parser_.entry_pos > most_cell_bytes) throw Unreadable(too_long(), line_);
            if (used == block.size()) continue;
            if (csv_error(&parser_) != CSV_EPARSE) throw std::bad_alloc();
            if (parser_.quoted != 0) {
                throw Unreadable("has text after a closing quote; write a quote inside quotes twice", line_);
            }
            // A quote inside a bare value, as in 12" pipe, is only a character.
            csv_set_opts(&parser_, CSV_REPALL_NL);
            text.remove_prefix(feed(text.substr(0, 1)));
            csv_set_opts(&parser_, strict);
        }
        const bool unclosed = csv_fini(&parser_, on_field, on_row, this) != 0;
        if (failure_) std::rethrow_exception(failure_);
        if (unclosed) throw Unreadable("has a quote that is never closed", line_);
    }

private:
    static constexpr unsigned char strict = CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL;

    static std::string too_long() {
        return fmt::format("has a value of more than {} bytes, or a quote that is never closed", most_cell_bytes);
    }

    std::size_t feed(std::string_view block) {
        const std::size_t used = csv_parse(&parser_, block.data(), block.size(), on_field, on_row, this);
        if (failure_) std::rethrow_exception(failure_);
        return used;
    }

    /// Exceptions must not pass through the C library.
    template <class Step>
    void guarded(const Step& step) {
        if (failure_) return;
        try {
            step();
        } catch (...) {
            failure_ = std::current_exception();
        }
    }

    static void on_field(void* data, std::size_t size, void* self) {
        auto& parser = *static_cast<CsvParser*>(self);
        parser.guarded([&] { parser.add_field({static_cast<const char*>(data), size}); });
    }

    static void on_row(int ending, void* self) {
        auto& parser = *static_cast<CsvParser*>(self);
        parser.guarded([&] { parser.end_row(ending); });
    }

    void add_field(std::string_view field) {
        if (field.size() > most_cell_bytes) throw Unreadable(too_long(), line_);
        if (ends_.size() == most_columns) throw Unreadable(fmt::format("has over {} columns", most_columns), line_);
        inner_lines_ += count_line_ends(field);
        // ="00123" is how many systems keep Excel from dropping a code's zeros.
        if (field.size() > 2 && field.starts_with("=\"") && field.find('"', 2) == field.size() - 1) {
            field = field.substr(2, field.size() - 3);
        }
        text_.append(field);
        ends_.push_back(text_.size());
    }

    void end_row(int ending) {
        const bool second_half_of_crlf = ending == '\n' && last_ending_ == '\r' && ends_.empty();
        last_ending_ = ending;
        if (second_half_of_crlf) return;
        cells_.clear();
        std::size_t start = 0;
        for (const std::size_t end : ends_) {
            cells_.push_back({std::string_view(text_).substr(start, end - start)});
            start = end;
        }
        if (!cells_.empty()) sink_(line_, cells_);
        line_ += 1 + inner_lines_;
        inner_lines_ = 0;
        text_.clear();
        ends_.clear();
    }

    const RowSink& sink_;
    csv_parser parser_{};
    std::string text_;
    std::vector<std::size_t> ends_;
    std::vector<Cell> cells_;
    std::size_t line_ = 1;
    std::size_t inner_lines_ = 0;
    int last_ending_ = 0;
    std::exception_ptr failure_;
};

constexpr std::string_view delimiters = ",;\t|";

std::optional<char> declared_delimiter(std::string_view text) {
    if (text.starts_with('"')) text.remove_prefix(1);
    if (text.size() < 5 || ascii_lower(text.substr(0, 4)) != "sep=") return std::nullopt;
    const char declared = text[4];
    const bool usable = declared == '\t' || (declared >= ' ' && declared <= '~' && declared != '"');
    return usable ? std::optional(declared) : std::nullopt;
}

std::vector<HeldRow> first_rows(std::string_view text, char delimiter) {
    std::vector<HeldRow> rows;
    const RowSink hold = [&](std::size_t line, std::span<const Cell> cells) {
        if (!is_empty_row(cells) && rows.size() < header_search_rows) rows.emplace_back(line, cells);
    };
    try {
        CsvParser(delimiter, hold).parse(text.substr(0, 1 << 16));
    } catch (const Unreadable&) {
        return rows;  // the wrong delimiter, or the cut, broke a quoted value; the rows before it count
    }
    return rows;
}

/// The most rows that have the same number of values, if that is more than one.
std::size_t rows_of_one_width(const std::vector<HeldRow>& rows) {
    std::map<std::size_t, std::size_t> counts;
    std::size_t most = 0;
    for (const HeldRow& row : rows) {
        if (row.texts.size() > 1) most = std::max(most, ++counts[row.texts.size()]);
    }
    return most;
}

}  // namespace

CsvDialect find_dialect(std::string_view text, const model::TableSpec& table) {
    if (const auto declared = declared_delimiter(text)) return {*declared, true};
    CsvDialect best;
    std::tuple<std::size_t, std::size_t, std::size_t> best_score;
    for (const char delimiter : delimiters) {
        const std::vector<HeldRow> rows = first_rows(text, delimiter);
        const std::size_t names = find_header_row(rows, table).names;
        // One name alone may be a word of a title.
        const auto score = std::tuple(names > 1 ? names : 0, names > 1 ? 0 : rows_of_one_width(rows), names);
        // Where every row has both, a comma is more likely a decimal mark than a semicolon is text.
        if (score > best_score || (score == best_score && std::get<1>(score) > 0)) {
            best_score = score;
            best.delimiter = delimiter;
        }
    }
    return best;
}

void read_csv_rows(std::string_view text, CsvDialect dialect, const RowSink& sink) {
    if (dialect.has_sep_line) text.remove_prefix(std::min(text.size(), text.find_first_of("\r\n")));
    CsvParser(dialect.delimiter, sink).parse(text);
}

}  // namespace entrepot::etl::files
