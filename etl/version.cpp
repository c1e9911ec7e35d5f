#include "etl/version.hpp"

namespace entrepot::etl {

std::string_view version() {
    return ENTREPOT_VERSION;
}

}  // namespace entrepot::etl
