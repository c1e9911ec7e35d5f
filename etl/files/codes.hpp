#pragma once

#include <map>
#include <unordered_set>

#include "model/input/table.hpp"

namespace entrepot::etl::files {

/// The sites and items that have been read so far.
class KnownCodes {
public:
    explicit KnownCodes(bool ignore_case) : ignore_case_(ignore_case) {}

    /// The same for all the spellings that will be matched to one definition.
    [[nodiscard]] std::string key_of(std::string_view code) const;

    /// Likewise for the key of a row.
    [[nodiscard]] std::string key_of(const model::Table& table, std::size_t row) const;

    void add(std::string_view table, std::string_view code);
    [[nodiscard]] bool has(std::string_view table, std::string_view code) const;
    [[nodiscard]] bool has_in_any_case(std::string_view table, std::string_view code) const;

private:
    bool ignore_case_;
    std::map<std::string_view, std::unordered_set<std::string>> keys_;  // by table
    std::map<std::string_view, std::unordered_set<std::string>> folded_;
};

/// The first cell of a column whose code is defined only in another letter case, and how many such cells there are.
struct CaseMismatch {
    std::string_view table;
    std::size_t row = 0;
    std::size_t column = 0;
    std::string written;
    std::string defined;
    std::size_t cells = 0;
};

/// Finds the codes that differ from exactly one definition only in letter case, and may give them its spelling.
[[nodiscard]] std::vector<CaseMismatch> match_case(model::Input& input, bool respell);

/// An accent can be stored with its letter or after it, and files from two programs may differ in that.
/// Gives each use of a site, item or mode the form of its definition, so that codes which look the same are the same.
void match_accents(model::Input& input);

struct SimilarMode {
    std::string_view table;
    std::size_t row = 0;
    std::size_t column = 0;
    std::string other;
};

/// The first use of each mode that differs from an earlier one only in letter case.
[[nodiscard]] std::vector<SimilarMode> similar_modes(const model::Input& input);

}  // namespace entrepot::etl::files
