#include "etl/files/codes.hpp"

#include <map>
#include <set>
#include <unordered_map>

#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

/// The codes of one kind that have letters past ASCII.
class AccentedCodes {
public:
    void define(std::string_view code) {
        if (is_ascii(code)) return;
        spellings_.insert_or_assign(std::string(code), std::string(code));
        by_composed_.try_emplace(composed(code), code);
    }

    void respell(model::Table& table, std::size_t row, std::size_t column) {
        const std::string_view code = table.cell(row, column);
        if (is_ascii(code)) return;
        auto known = spellings_.find(code);
        if (known == spellings_.end()) {
            known = spellings_.emplace(code, by_composed_.try_emplace(composed(code), code).first->second).first;
        }
        if (known->second != code) table.set(row, column, known->second);
    }

private:
    std::map<std::string, std::string, std::less<>> spellings_;
    std::map<std::string, std::string> by_composed_;
};

/// The codes of one table, by their spelling without letter case.
class FoldedCodes {
public:
    explicit FoldedCodes(const model::Table& table) {
        for (std::size_t row = 0; row < table.size(); ++row) {
            const std::string_view code = table.cell(row, 0);
            if (!defined_.insert(code).second) continue;
            const auto [entry, is_new] = by_folded_.try_emplace(case_folded(code), code);
            if (!is_new) entry->second = "";
        }
    }

    /// Empty if the code is defined as it is, or not at all, or in several letter cases.
    [[nodiscard]] std::string_view in_other_case(std::string_view code) const {
        if (defined_.contains(code)) return "";
        const auto found = by_folded_.find(case_folded(code));
        return found == by_folded_.end() ? "" : found->second;
    }

private:
    std::unordered_set<std::string_view> defined_;
    std::unordered_map<std::string, std::string_view> by_folded_;
};

}  // namespace

std::string KnownCodes::key_of(std::string_view code) const {
    return ignore_case_ ? case_folded(code) : composed(code);
}

std::string KnownCodes::key_of(const model::Table& table, std::size_t row) const {
    std::string key;
    for (std::size_t column = 0; column < table.spec().key_columns; ++column) {
        const std::string_view text = table.cell(row, column);
        key += table.spec().columns[column].refers_to.empty() ? composed(text) : key_of(text);
        key += '\0';
    }
    return key;
}

void KnownCodes::add(std::string_view table, std::string_view code) {
    if (keys_[table].insert(key_of(code)).second) folded_[table].insert(case_folded(code));
}

bool KnownCodes::has(std::string_view table, std::string_view code) const {
    return keys_.contains(table) && keys_.at(table).contains(key_of(code));
}

bool KnownCodes::has_in_any_case(std::string_view table, std::string_view code) const {
    return folded_.contains(table) && folded_.at(table).contains(case_folded(code));
}

std::vector<CaseMismatch> match_case(model::Input& input, bool respell) {
    const FoldedCodes sites(input["sites"]);
    const FoldedCodes items(input["items"]);
    std::vector<CaseMismatch> found;
    for (model::Table& table : input.tables()) {
        for (std::size_t column = 0; column < table.spec().columns.size(); ++column) {
            const std::string_view defining = table.spec().columns[column].refers_to;
            if (defining != "sites" && defining != "items") continue;
            CaseMismatch first;
            for (std::size_t row = 0; row < table.size(); ++row) {
                const std::string_view code = table.cell(row, column);
                const std::string_view defined = (defining == "sites" ? sites : items).in_other_case(code);
                if (defined.empty()) continue;
                if (first.cells == 0) first = {table.spec().name, row, column, std::string(code), std::string(defined)};
                ++first.cells;
                if (respell) table.set(row, column, defined);
            }
            if (first.cells > 0) found.push_back(std::move(first));
        }
    }
    return found;
}

void match_accents(model::Input& input) {
    std::map<std::string_view, AccentedCodes> codes;
    for (const std::string_view name : {"sites", "items"}) {
        const model::Table& table = input[name];
        for (std::size_t row = 0; row < table.size(); ++row) codes[name].define(table.cell(row, 0));
    }
    for (model::Table& table : input.tables()) {
        for (std::size_t column = 0; column < table.spec().columns.size(); ++column) {
            const model::ColumnSpec& spec = table.spec().columns[column];
            if (spec.refers_to.empty() && spec.name != "mode" && spec.name != "scenario") continue;
            AccentedCodes& kind = codes[spec.refers_to.empty() ? spec.name : spec.refers_to];
            for (std::size_t row = 0; row < table.size(); ++row) kind.respell(table, row, column);
        }
    }
}

std::vector<SimilarMode> similar_modes(const model::Input& input) {
    std::set<std::string_view> seen;
    std::map<std::string, std::string_view> by_lower_case;
    std::vector<SimilarMode> similar;
    for (const model::Table& table : input.tables()) {
        const auto column = table.spec().find("mode");
        for (std::size_t row = 0; column && row < table.size(); ++row) {
            const std::string_view mode = table.cell(row, *column);
            if (!seen.insert(mode).second) continue;
            const auto [first, is_new] = by_lower_case.try_emplace(ascii_lower(mode), mode);
            if (!is_new) similar.push_back({table.spec().name, row, *column, std::string(first->second)});
        }
    }
    return similar;
}

}  // namespace entrepot::etl::files
