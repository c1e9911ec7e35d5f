#include "model/network/ids.hpp"

#include <type_traits>

namespace entrepot::model {

template <class A, class B>
constexpr bool can_compare = requires(A a, B b) {
    a == b;
}
|| requires(A a, B b) {
    a != b;
}
|| requires(A a, B b) {
    a < b;
};

static_assert(can_compare<SiteId, SiteId> && can_compare<SiteId, int>);
static_assert(!can_compare<SiteId, ItemId> && !can_compare<ModeId, SiteId> && !can_compare<ItemId, ModeId>);
static_assert(!std::is_convertible_v<SiteId, ItemId> && !std::is_convertible_v<int, SiteId>);
static_assert(std::is_trivially_copyable_v<SiteId>, "plans pass between processes as bytes");

}  // namespace entrepot::model
