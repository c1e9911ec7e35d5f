#pragma once

#include "model/input/table.hpp"

namespace entrepot::etl::files {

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
