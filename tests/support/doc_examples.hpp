#pragma once

#include "tests/support/program.hpp"

namespace entrepot::support {

/// Runs a page's ```sh and ```sql blocks in order, as one bash script that stops at the first failure. SQL goes through
/// `entrepot psql`. The script runs in a new folder that has links to the checkout's examples/, sql/ and cron/, with
/// entrepot on its PATH. A block that is only to be read takes another label, such as ```console or ```text.
/// The page is a path in the checkout. Throws if it has no block to run.
[[nodiscard]] Finished run_doc_examples(std::string_view page, const std::string& conninfo);

}  // namespace entrepot::support
