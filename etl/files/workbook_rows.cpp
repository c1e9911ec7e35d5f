#include "etl/files/workbook_rows.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <set>

#include "etl/files/limits.hpp"
#include "etl/files/spelling.hpp"
#include "etl/files/text.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl::files {
namespace {

std::optional<std::uint32_t> whole_number(std::string_view digits, int base = 10) {
    std::uint32_t value = 0;
    const auto [stop, error] = std::from_chars(digits.begin(), digits.end(), value, base);
    return error == std::errc() && stop == digits.end() ? std::optional(value) : std::nullopt;
}

struct Link {
    std::string type;
    std::string part;
};

/// The parts that a part refers to, by the id of the reference.
std::map<std::string, Link> links_of(const Package& package, const std::filesystem::path& part) {
    const auto folder = part.parent_path();
    const auto list = package.open(folder / "_rels" / (part.filename().string() + ".rels"));
    std::map<std::string, Link> links;
    for (const pugi::xml_node link : list->root().children()) {
        const std::string_view type = attribute_named(link, "Type");
        links[std::string(attribute_named(link, "Id"))] = {
            std::string(type.substr(type.rfind('/') + 1)),
            (folder / attribute_named(link, "Target")).lexically_normal().relative_path()};
    }
    return links;
}

std::string linked_part(const std::map<std::string, Link>& links, std::string_view type) {
    const auto found =
        std::find_if(links.begin(), links.end(), [&](const auto& one) { return one.second.type == type; });
    return found == links.end() ? "" : found->second.part;
}

std::string utf8_of(std::uint32_t code) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
    return {bytes.begin(), bytes.begin() + size};
}

/// Some programs write a character past U+FFFF as its two halves in UTF-16: _xD842__xDFB7_, or &#xD842;&#xDFB7;.
std::string with_surrogates_joined(std::string text) {
    for (std::size_t at = 0; (at = text.find('\xED', at)) != std::string::npos && at + 6 <= text.size(); ++at) {
        const auto byte = [&](std::size_t index) -> std::uint32_t {
            return static_cast<unsigned char>(text[at + index]);
        };
        if ((byte(1) & 0xF0) != 0xA0 || byte(3) != 0xED || (byte(4) & 0xF0) != 0xB0) continue;
        const auto ten_bits = [&](std::size_t index) { return (byte(index) & 0x0F) << 6 | (byte(index + 1) & 0x3F); };
        text.replace(at, 6, utf8_of(0x10000 + (ten_bits(1) << 10 | ten_bits(4))));
    }
    return text;
}

/// Excel writes a character that XML cannot hold as _x000D_.
std::string unescaped(std::string_view text) {
    std::string plain;
    for (std::size_t at = 0; (at = text.find("_x")) != std::string_view::npos;) {
        const bool shaped = text.size() >= at + 7 && text[at + 6] == '_';
        const auto code = shaped ? whole_number(text.substr(at + 2, 4), 16) : std::nullopt;
        plain += text.substr(0, code ? at : at + 2);
        if (code) plain += utf8_of(*code);
        text.remove_prefix(at + (code ? 7 : 2));
    }
    plain += text;
    return with_surrogates_joined(std::move(plain));
}

/// The runs of a text, without its phonetic guide.
std::string rich_text(pugi::xml_node holder) {
    std::string text;
    for (const pugi::xml_node child : holder.children()) {
        if (is_named(child, "t")) text += child.text().get();
        if (is_named(child, "r")) text += child_named(child, "t").text().get();
    }
    return unescaped(text);
}

/// A format code without its quoted text, escaped characters and [colours].
std::string format_symbols(std::string_view code) {
    std::string symbols;
    for (std::size_t at = 0; at < code.size(); ++at) {
        if (code[at] == '"' || code[at] == '[') {
            at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
        } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
            ++at;
        } else {
            symbols += code[at];
        }
    }
    return ascii_lower(symbols);
}

bool is_built_in_date(std::uint32_t id) {
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
}

struct Address {
    std::size_t column = 0;  ///< from 0
    std::size_t line = 0;
};

Address read_address(std::string_view reference, std::size_t line) {
    std::size_t column = 0;
    std::size_t letters = 0;
    for (; letters < std::min<std::size_t>(reference.size(), 3) && is_letter(reference[letters]); ++letters) {
        column = column * 26 + (reference[letters] & 0x1F);
    }
    const auto row = whole_number(reference.substr(letters));
    if (!row || column == 0) throw Unreadable(fmt::format("is damaged: {} is no cell", excerpt(reference)), line);
    return {column - 1, *row};
}

/// The last line of each merged range that runs down from a line and column.
std::map<std::pair<std::size_t, std::size_t>, std::size_t> merges_down(pugi::xml_node sheet) {
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> merges;
    for (const pugi::xml_node merge : child_named(sheet, "mergeCells").children()) {
        const std::string_view range = attribute_named(merge, "ref");
        const std::size_t colon = range.find(':');
        if (colon == std::string_view::npos) continue;
        const Address first = read_address(range.substr(0, colon), 0);
        const Address last = read_address(range.substr(colon + 1), 0);
        if (last.line > first.line && last.column == first.column) merges[{first.line, first.column}] = last.line;
    }
    return merges;
}

bool is_true(std::string_view flag) {
    return flag == "1" || flag == "true";
}

std::size_t column_of(pugi::xml_node cell, std::size_t next, std::size_t line) {
    const std::string_view reference = cell.attribute("r").value();
    return reference.empty() ? next : read_address(reference, line).column;
}

/// A program that cannot work formulas out saves 0 or nothing for each. These are the columns with no other result.
std::set<std::size_t> uncalculated_columns(pugi::xml_node sheet) {
    std::set<std::size_t> with_formulas;
    std::set<std::size_t> with_results;
    std::size_t line = 0;
    for (const pugi::xml_node row : child_named(sheet, "sheetData").children()) {
        line = whole_number(row.attribute("r").value()).value_or(line + 1);
        std::size_t next = 0;
        for (const pugi::xml_node cell : row.children()) {
            if (!is_named(cell, "c")) continue;
            const std::size_t column = column_of(cell, next, line);
            next = column + 1;
            if (child_named(cell, "f").empty()) continue;
            with_formulas.insert(column);
            const std::string_view stored = child_named(cell, "v").text().get();
            if (!stored.empty() && model::parse_number(stored) != 0.0) with_results.insert(column);
        }
    }
    std::erase_if(with_formulas, [&](std::size_t column) { return with_results.contains(column); });
    return with_formulas;
}

void check_text(std::string_view text, std::size_t line) {
    if (text.size() > most_cell_bytes) {
        throw Unreadable(fmt::format("has a value of more than {} bytes", most_cell_bytes), line);
    }
    if (text.find('\0') != std::string_view::npos || first_bad_utf8(text)) {
        throw Unreadable("has a cell with a NUL or a broken character", line);
    }
}

}  // namespace

WorkbookRows::WorkbookRows(const std::filesystem::path& path) : package_(path) {
    if (package_.find("META-INF/manifest.xml")) throw Unreadable("is an OpenDocument file; save it as .xlsx");
    const std::string book_part = linked_part(links_of(package_, ""), "officeDocument");
    const auto book = package_.open(book_part);
    const auto links = links_of(package_, book_part);
    from_1904_ = is_true(attribute_named(child_named(book->root(), "workbookPr"), "date1904"));
    awaits_calculation_ = is_true(attribute_named(child_named(book->root(), "calcPr"), "fullCalcOnLoad"));
    for (const pugi::xml_node sheet : child_named(book->root(), "sheets").children()) {
        if (!is_named(sheet, "sheet")) continue;
        const auto link = links.find(std::string(attribute_named(sheet, "id")));
        if (link == links.end()) throw Unreadable("is damaged: a sheet has no contents");
        check_text(names_.emplace_back(attribute_named(sheet, "name")), 0);
        parts_.push_back(link->second.part);
    }
    if (const auto strings = package_.find(linked_part(links, "sharedStrings"))) {
        for (const pugi::xml_node item : strings->root().children()) {
            if (is_named(item, "si")) strings_.push_back(rich_text(item));
        }
    }
    if (const auto styles = package_.find(linked_part(links, "styles"))) read_formats(*styles);
}

void WorkbookRows::read_formats(const Part& styles) {
    std::map<std::string_view, Format> custom;
    for (const pugi::xml_node format : child_named(styles.root(), "numFmts").children()) {
        const std::string_view code = attribute_named(format, "formatCode");
        const std::string symbols = format_symbols(code);
        const bool padded = code.size() < 30 && code.find_first_not_of('0') == std::string_view::npos;
        custom[attribute_named(format, "numFmtId")] = {
            symbols != "standard" && symbols.find_first_of("ymdhs") != std::string::npos, padded ? code.size() : 0};
    }
    for (const pugi::xml_node style : child_named(styles.root(), "cellXfs").children()) {
        const std::string_view id = attribute_named(style, "numFmtId");
        const auto found = custom.find(id);
        formats_.push_back(found != custom.end() ? found->second
                                                 : Format{is_built_in_date(whole_number(id).value_or(0))});
    }
}

WorkbookRows::OwnedCell WorkbookRows::read_number_cell(std::string_view stored, std::string_view style) const {
    const auto value = model::parse_number(trim(stored));
    if (!value) return {std::string(stored), CellKind::error};
    const std::size_t index = whole_number(style).value_or(0);
    const Format format = index < formats_.size() ? formats_[index] : Format{};
    if (format.is_date) return {date_of_serial(*value, from_1904_).value_or(std::string(stored)), CellKind::date};
    if (*value >= 0 && *value < 1e20 && *value == std::floor(*value)) {
        return {fmt::format("{:0{}.0f}", *value, std::max<std::size_t>(format.least_digits, 1)), CellKind::number};
    }
    return {model::format_number(*value), CellKind::number};
}

WorkbookRows::OwnedCell WorkbookRows::read_cell(pugi::xml_node cell, std::size_t line) const {
    const std::string_view type = cell.attribute("t").value();
    if (type == "inlineStr") return {rich_text(child_named(cell, "is"))};
    const pugi::xml_node value = child_named(cell, "v");
    const std::string_view stored = value.text().get();
    if (stored.empty()) {
        const pugi::xml_node formula = child_named(cell, "f");
        if (formula.empty() || (type == "str" && !value.empty())) return {};
        return {fmt::format("={}", formula.text().get()), CellKind::error};
    }
    if (type == "s") {
        const auto index = whole_number(stored);
        if (!index || *index >= strings_.size()) throw Unreadable("is damaged: a cell's text is missing", line);
        return {strings_[*index]};
    }
    if (type == "str") return {unescaped(stored)};
    if (type == "b") return {is_true(stored) ? "TRUE" : "FALSE"};
    if (type == "e") return {std::string(stored), CellKind::error};
    if (type == "d") return {std::string(stored.substr(0, 10)), CellKind::date};
    return read_number_cell(stored, cell.attribute("s").value());
}

void WorkbookRows::read_sheet(std::size_t sheet, const RowSink& sink) const {
    const auto part = package_.open(parts_[sheet]);
    const auto merges = merges_down(part->root());
    const bool awaits_calculation =
        awaits_calculation_ || is_true(attribute_named(child_named(part->root(), "sheetCalcPr"), "fullCalcOnLoad"));
    const auto uncalculated = awaits_calculation ? uncalculated_columns(part->root()) : std::set<std::size_t>();
    std::map<std::size_t, std::pair<OwnedCell, std::size_t>> carried;  // by column, with the last line to fill
    std::vector<OwnedCell> owned;
    std::vector<Cell> cells;
    std::size_t line = 0;
    for (const pugi::xml_node row : child_named(part->root(), "sheetData").children()) {
        line = whole_number(row.attribute("r").value()).value_or(line + 1);
        owned.clear();
        std::size_t next = 0;
        for (const pugi::xml_node node : row.children()) {
            if (!is_named(node, "c")) continue;
            const std::size_t column = column_of(node, next, line);
            if (column >= most_columns) throw Unreadable(fmt::format("has over {} columns", most_columns), line);
            next = column + 1;
            const pugi::xml_node formula = uncalculated.contains(column) ? child_named(node, "f") : pugi::xml_node();
            OwnedCell cell = formula.empty() ? read_cell(node, line)
                                             : OwnedCell{fmt::format("={}", formula.text().get()), CellKind::error};
            if (cell.text.empty()) continue;
            check_text(cell.text, line);
            if (const auto merge = merges.find({line, column}); merge != merges.end()) {
                carried[column] = {cell, merge->second};
            }
            owned.resize(std::max(owned.size(), next));
            owned[column] = std::move(cell);
        }
        std::erase_if(carried, [&](const auto& one) { return one.second.second < line; });
        if (owned.empty()) continue;
        cells.clear();
        for (const OwnedCell& cell : owned) cells.push_back({cell.text, cell.kind});
        for (const auto& [column, merged] : carried) {
            cells.resize(std::max(cells.size(), column + 1));
            cells[column] = {merged.first.text, merged.first.kind};
        }
        sink(line, cells);
    }
}

}  // namespace entrepot::etl::files
