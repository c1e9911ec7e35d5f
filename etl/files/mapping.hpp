#pragma once

#include <list>

#include "etl/files/read.hpp"
#include "etl/files/rows.hpp"

namespace entrepot::etl::files {

/// What a rule calls the cells of a matrix, which have no header.
inline constexpr std::string_view matrix_cells = "cells";

/// One --map, or one row of a mapping file.
struct MapRule {
    std::string file;    ///< the file, sheet or table that it is limited to, if any
    std::string theirs;  ///< a header, a file or a word; empty for a fixed value
    std::string ours;
    std::string value;     ///< that every row gets
    std::string given_in;  ///< the flag, or the mapping file
    std::size_t line = 0;  ///< 0 for a flag
    bool is_used = false;

    [[nodiscard]] bool ignores() const;

    /// A flag comes before the mapping file, and a rule for one file before a rule for all.
    [[nodiscard]] int precedence() const { return (line == 0 ? 2 : 0) + (file.empty() ? 0 : 1); }
};

/// The user's word on what their names mean, and the mapping to offer if the import fails.
class Mapping {
public:
    /// `is_file` tells FILE:THEIRS from a header that has a colon. Throws Unreadable.
    void add_flags(const ReadOptions& options, const std::function<bool(std::string_view)>& is_file);

    /// Returns false if the rows have no header with theirs and ours. Throws Unreadable.
    bool add_file(const std::string& file, const std::function<void(const RowSink&)>& give_rows);

    [[nodiscard]] std::list<MapRule>& rules() { return rules_; }

    /// A slip in a rule must not pass for a rule that was followed.
    [[nodiscard]] std::vector<FileProblem> unused_rules() const;

    /// Leave `ours` empty where the user has to choose: such a row settles nothing.
    void offer(std::string_view file, std::string_view theirs, std::string_view ours, std::string_view note = "");

    /// The text of a mapping file with the rules that were followed and the rows offered, or nothing without the
    /// latter.
    [[nodiscard]] std::string starting_point() const;

private:
    std::list<MapRule> rules_;
    std::string offered_;
};

/// The part of the mapping that concerns one file or sheet.
struct FileMapping {
    Mapping* whole = nullptr;
    std::string name;  ///< as a rule names the file
    bool is_only_file = false;
    std::vector<MapRule*> rules;

    /// The rules that have precedence among those for a header or a word.
    [[nodiscard]] std::vector<MapRule*> rules_for(std::string_view theirs) const;

    void offer(std::string_view theirs, std::string_view ours, std::string_view note = "") const {
        whole->offer(name, theirs, ours, note);
    }

    /// `--map "FILE:THEIRS=ours"`, ready for a shell.
    [[nodiscard]] std::string flag(std::string_view theirs, std::string_view ours) const;

    /// The flag with the first choice, and the others that could stand in its place.
    [[nodiscard]] std::string flag_with_choices(std::string_view theirs, const std::vector<std::string>& choices) const;
};

/// In double quotes, with what a shell would expand escaped.
[[nodiscard]] std::string quoted_for_shell(std::string_view text);

}  // namespace entrepot::etl::files
