#pragma once

#include "etl/files/source_files.hpp"
#include "etl/files/table_part.hpp"

namespace entrepot::etl::files {

/// Reads the mapping, and settles which table each file or sheet is.
class TableChooser {
public:
    TableChooser(std::vector<SourceFile>& sources, Mapping& mapping, const ReadOptions& options,
                 std::vector<FileProblem>& problems)
        : sources_(sources), mapping_(mapping), options_(options), problems_(problems) {}

    /// By the user's rules, the tables' own names, usual names, and last by the header of order lines.
    /// Throws Unreadable for a flag that makes no sense.
    void choose();

    /// A file such as customers.csv is read beside sites.csv only if that has no customers. Call this once it is read.
    void choose_by_missing_kind(std::string_view table, const TableParts& parts);

    [[nodiscard]] FileMapping mapping_of(const SourceFile& source) const;

    /// One that may stand for a table which is absent is an error: the plan would change without it.
    void report_strangers();

private:
    void read_mapping();
    void choose_by_rule_or_own_name(SourceFile& source);
    void choose_by_usual_name();
    void choose_order_lines();
    void take(SourceFile& source, TableChoice choice, std::string_view reason);
    [[nodiscard]] bool has(std::string_view table) const;
    [[nodiscard]] bool is_open(const SourceFile& source) const;
    void report(model::Severity severity, const SourceFile& source, std::string message);

    std::vector<SourceFile>& sources_;
    Mapping& mapping_;
    const ReadOptions& options_;
    std::vector<FileProblem>& problems_;
    std::map<std::string_view, const SourceFile*> by_own_name_;
    std::set<const MapRule*> table_rules_;
};

}  // namespace entrepot::etl::files
