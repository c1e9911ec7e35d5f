#pragma once

#include <concepts>

namespace entrepot::model {

/// An index into one of a network's lists. It reads as an int, but neither an int nor an index into another list can
/// stand in for it by accident.
template <class List>
class Id {
public:
    constexpr Id() = default;
    template <std::integral Index>
    constexpr explicit Id(Index index) : index_(static_cast<int>(index)) {}

    constexpr operator int() const { return index_; }  // NOLINT(google-explicit-constructor)

    constexpr Id& operator++() {
        ++index_;
        return *this;
    }

    /// Ids of one list compare as ints. Ids of two lists do not compare at all.
    template <class Other>
    requires(!std::same_as<Other, List>) bool operator==(Id<Other>) const = delete;
    template <class Other>
    requires(!std::same_as<Other, List>) bool operator<=>(Id<Other>) const = delete;

private:
    int index_ = 0;
};

using SiteId = Id<struct SiteList>;
using ItemId = Id<struct ItemList>;
using ModeId = Id<struct ModeList>;

}  // namespace entrepot::model
