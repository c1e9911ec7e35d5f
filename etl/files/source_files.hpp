#pragma once

#include <memory>

#include "etl/files/mapping.hpp"
#include "etl/files/usual_names.hpp"
#include "etl/files/workbook_rows.hpp"

namespace entrepot::etl::files {

/// A file's rows, ready to be given out.
struct OpenedSource {
    char delimiter = ',';
    std::string encoding_doubt;
    std::size_t doubt_line = 0;
    std::function<void(const RowSink&)> give_rows;  ///< it throws Unreadable for whatever is wrong with the file
};

/// A file of a folder, or a sheet of a workbook.
struct SourceFile {
    std::string file;  ///< as messages name it
    std::string name;  ///< the file's, or the sheet's
    std::string stem;  ///< the same without an extension
    std::filesystem::path path;
    std::shared_ptr<const WorkbookRows> workbook;  ///< of a sheet
    std::size_t sheet = 0;
    bool is_readable = true;  ///< false for a file that is no CSV file

    TableChoice choice;       ///< which table it is, if any
    bool is_settled = false;  ///< it is a table, the mapping, or left out as the user asked

    [[nodiscard]] bool is_called(std::string_view other) const;

    /// The table helps to find the delimiter.
    [[nodiscard]] OpenedSource open(const model::TableSpec& table, const ReadOptions& options) const;
};

[[nodiscard]] SourceFile csv_source(const std::filesystem::path& path);

/// The files of a folder, the sheets of a workbook, or one CSV file. Throws Unreadable.
[[nodiscard]] std::vector<SourceFile> list_sources(const std::filesystem::path& path);

}  // namespace entrepot::etl::files
