#include "etl/files/source_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "etl/files/csv_rows.hpp"
#include "etl/files/encoding.hpp"
#include "etl/files/limits.hpp"
#include "etl/files/names.hpp"
#include "etl/files/text.hpp"
#include "etl/files/values.hpp"

namespace entrepot::etl::files {
namespace {

namespace fs = std::filesystem;

std::string read_bytes(const fs::path& path) {
    std::error_code fault;
    const std::size_t size = fs::file_size(path, fault);
    if (fault) throw Unreadable("cannot be read: " + fault.message());
    if (size > most_csv_bytes) {
        throw Unreadable(fmt::format("is over the limit of {} MB for a CSV file", most_csv_bytes / megabyte));
    }
    std::string bytes(size, '\0');
    if (!std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size))) {
        throw Unreadable("cannot be read; check its permissions");
    }
    return bytes;
}

std::vector<SourceFile> files_of_folder(const fs::path& folder) {
    std::vector<fs::path> paths;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) paths.push_back(entry.path());
    std::sort(paths.begin(), paths.end());
    std::vector<SourceFile> sources;
    for (const fs::path& path : paths) {
        SourceFile source = csv_source(path);
        if (source.name.starts_with('.') || source.name.starts_with("~$"))
            continue;  // left by macOS and by open editors
        sources.push_back(std::move(source));
    }
    return sources;
}

}  // namespace

bool SourceFile::is_called(std::string_view other) const {
    const std::string key = name_key(other);
    return !key.empty() && (key == name_key(name) || key == name_key(stem));
}

OpenedSource SourceFile::open(const model::TableSpec& table, const ReadOptions& options) const {
    if (workbook) return {sheet_delimiter, "", 0, [this](const RowSink& sink) { workbook->read_sheet(sheet, sink); }};
    try {
        const auto text = std::make_shared<DecodedText>(decode_text(read_bytes(path), options.encoding));
        const CsvDialect dialect = find_dialect(text->utf8, table);
        return {dialect.delimiter, text->doubt, text->doubt_line,
                [text, dialect](const RowSink& sink) { read_csv_rows(text->utf8, dialect, sink); }};
    } catch (const Unreadable& fault) {
        return {',', "", 0, [fault](const RowSink&) { throw fault; }};
    }
}

SourceFile csv_source(const fs::path& path) {
    const std::string name = path.filename().string();
    return {.file = excerpt(name),
            .name = excerpt(name),
            .stem = excerpt(path.stem().string()),
            .path = path,
            .is_readable = is_among(ascii_lower(path.extension().string()), " .csv .tsv .txt ")};
}

std::vector<SourceFile> list_sources(const fs::path& path) {
    if (fs::is_directory(path)) return files_of_folder(path);
    if (!fs::exists(path)) throw Unreadable("there is no such folder or file");
    if (!fs::is_regular_file(path)) throw Unreadable("is not a folder, an .xlsx workbook or a CSV file");
    if (SourceFile only = csv_source(path); only.is_readable) return {std::move(only)};
    const auto workbook = std::make_shared<const WorkbookRows>(path);
    std::vector<SourceFile> sheets;
    for (const std::string& name : workbook->sheet_names()) {
        const std::string file = fmt::format("{}, sheet {}", excerpt(path.filename().string()), excerpt(name));
        sheets.push_back({file, excerpt(name), excerpt(name), path, workbook, sheets.size()});
    }
    return sheets;
}

}  // namespace entrepot::etl::files
