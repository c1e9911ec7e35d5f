#pragma once

#include "etl/candidates/proposal.hpp"

namespace entrepot::etl::candidates {

/// Adds the outbound rate, the weights and the lead time that a request gives. Throws UsageError if deliveries would
/// have no price, or if the price needs a weight that the network lacks.
void add_delivery_terms(const model::Input& tables, const Extract& extract, const DeliveryRequest& request,
                        Proposal& proposal);

}  // namespace entrepot::etl::candidates
