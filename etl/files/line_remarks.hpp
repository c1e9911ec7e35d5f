#pragma once

#include "etl/files/header.hpp"

namespace entrepot::etl::files {

/// Watches the columns of order lines or demand that are left out but can change what a line means: a status or a type
/// that says it is no sale, or a unit or a currency that differs between lines.
class LineRemarks {
public:
    LineRemarks() = default;
    LineRemarks(const Header& header, const ReadOptions& options);

    void read(std::size_t line, std::span<const Cell> cells);

    /// Once all rows are read.
    void report(Findings& findings) const;

private:
    struct Watched {
        std::size_t position = 0;
        std::string name;
        bool is_status = false;
        std::string usual;  // the first value of a unit or a currency
        std::string odd;    // the first that differs, or that is no sale
        std::size_t first_line = 0;
        std::size_t last_line = 0;  // a line with months across comes once for each
        std::size_t lines = 0;
    };

    std::vector<Watched> watched_;
};

}  // namespace entrepot::etl::files
