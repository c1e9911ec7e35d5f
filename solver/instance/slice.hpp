#pragma once

namespace entrepot::solver {

inline constexpr int none = -1;

/// Consecutive indexes into one of an instance's lists.
struct Slice {
    int first = 0;
    int last = 0;  ///< one past the end

    struct Iterator {
        int index;
        int operator*() const { return index; }
        void operator++() { ++index; }
        bool operator!=(Iterator other) const { return index != other.index; }
    };
    [[nodiscard]] Iterator begin() const { return {first}; }
    [[nodiscard]] Iterator end() const { return {last}; }
    [[nodiscard]] int size() const { return last - first; }
    [[nodiscard]] bool empty() const { return last == first; }
    [[nodiscard]] bool contains(int index) const { return index >= first && index < last; }
};

template <class List>
[[nodiscard]] Slice indexes(const List& list) {
    return {0, static_cast<int>(list.size())};
}

}  // namespace entrepot::solver
