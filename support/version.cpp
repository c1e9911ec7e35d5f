#include "support/version.hpp"

namespace entrepot {

std::string_view version() {
    return ENTREPOT_VERSION;
}

}  // namespace entrepot
