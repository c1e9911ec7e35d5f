#pragma once

#include "model/input/problem.hpp"

namespace entrepot::model {

/// Gathers the rows that one warning is about, so that a slip in a million rows is said once.
class LikeRows {
public:
    /// The key is a function, as only the first few are ever written out.
    template <class KeyOf>
    void add(const KeyOf& key_of) {
        if (++count_ <= most_named) keys_.push_back(key_of());
    }

    /// Adds the warning about the first row, which names the next few and counts the rest. Nothing if there is no row.
    void report(Problem warning, std::vector<Problem>& problems) const;

private:
    static constexpr std::size_t most_named = 6;

    std::vector<std::string> keys_;
    std::size_t count_ = 0;
};

/// The problems as a reader should get them: errors, then warnings that may have changed the plan, then the others.
/// Of like warnings only the first three are listed, and one more line counts the rest.
[[nodiscard]] std::vector<Problem> grouped_for_reading(const std::vector<Problem>& problems);

}  // namespace entrepot::model
