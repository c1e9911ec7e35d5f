#pragma once

#include <filesystem>

#include "etl/candidates/proposal.hpp"

namespace entrepot::etl::candidates {

/// A source's tables as they are written, from a snapshot of their own, without the order lines.
[[nodiscard]] model::Input read_tables_but_orders(db::Connection& connection, const InputSource& source);

/// Changes the network's input tables, all or nothing. Other rows stay as they are.
void store_proposal(db::Connection& connection, const std::string& network, const Proposal& proposal);

/// Makes the same changes to an input.
void apply_proposal(const Proposal& proposal, model::Input& input);

/// The proposed rows of sites as a CSV file. Throws UsageError rather than replace a file that has other rows.
void write_proposed_sites(const Proposal& proposal, const std::filesystem::path& file);

/// How many of the network's proposed warehouses an import of this input would remove.
[[nodiscard]] std::size_t count_proposed_missing_from(db::Connection& connection, const std::string& network,
                                                      const model::Input& input);

}  // namespace entrepot::etl::candidates
