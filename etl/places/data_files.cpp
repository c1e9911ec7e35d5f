#include "etl/places/data_files.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <memory>

#include "etl/places/name_key.hpp"
#include "support/process.hpp"

namespace entrepot::etl::places {
namespace {

namespace fs = std::filesystem;

fs::path installed(const fs::path& file, std::string_view package) {
    std::error_code ignored;
    if (fs::exists(file, ignored)) return file;
    throw GazetteerError(
        fmt::format("the place names are not installed, as there is no {}. As root, run: apt-get install {}",
                    file.string(), package));
}

/// Stops when visit returns false.
void read_lines_while(const fs::path& file, const std::function<bool(std::string_view)>& visit) {
    const std::unique_ptr<gzFile_s, int (*)(gzFile)> stream(gzopen(file.c_str(), "rbe"), gzclose);
    const auto unreadable = [&] { return GazetteerError(fmt::format("cannot read the gazetteer {}", file.string())); };
    if (!stream) throw unreadable();
    constexpr unsigned block = 1 << 18;
    std::string buffer;
    for (bool at_end = false; !at_end;) {
        const std::size_t kept = buffer.size();
        buffer.resize(kept + block);
        const int count = gzread(stream.get(), buffer.data() + kept, block);
        int fault = Z_OK;
        gzerror(stream.get(), &fault);
        if (count < 0 || fault != Z_OK) throw unreadable();
        buffer.resize(kept + count);
        at_end = count == 0;
        const std::size_t whole = at_end ? buffer.size() : buffer.rfind('\n') + 1;
        for (std::string_view rest(buffer.data(), whole); !rest.empty();) {
            std::string_view line = take_until(rest, '\n');
            if (line.ends_with('\r')) line.remove_suffix(1);
            if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
            if (!line.empty() && line.front() != '#' && !visit(line)) return;
        }
        buffer.erase(0, whole);
    }
}

FileKind kind_of_file(const fs::path& file) {
    std::string first;
    read_lines_while(file, [&](std::string_view line) {
        first = line;
        return false;
    });
    if (first.starts_with("PK\3\4"))
        throw GazetteerError(fmt::format("the gazetteer {} must be unzipped", file.string()));
    for (const FileKind kind : {FileKind::regions, FileKind::postcodes, FileKind::towns}) {
        if (std::ranges::count(first, '\t') + 1 == static_cast<int>(kind)) return kind;
    }
    throw GazetteerError(
        fmt::format("the gazetteer {} is no GeoNames file of towns, postal codes or regions, which have 19, 12 and 4 "
                    "columns with tabs between",
                    file.string()));
}

}  // namespace

DataFiles DataFiles::usual() {
    DataFiles files;
    const std::string named = environment_variable(gazetteer_variable);
    for (std::string_view rest = named; !rest.empty();) {
        if (const std::string_view path = take_until(rest, ':'); !path.empty()) files.own.emplace_back(path);
    }
    return files;
}

fs::path DataFiles::geonames(std::string_view name) const {
    return installed(share / "libtimezonemap/ui" / name, "libtimezonemap-data");
}

fs::path DataFiles::census(std::string_view name) const {
    return installed(share / "weather-util" / name, "weather-util-data");
}

fs::path DataFiles::iso_codes(std::string_view name) const {
    return installed(share / "iso-codes/json" / name, "iso-codes");
}

std::vector<fs::path> DataFiles::own_files(FileKind kind) const {
    std::vector<fs::path> files = own;
    std::erase_if(files, [&](const fs::path& file) { return kind_of_file(file) != kind; });
    return files;
}

void read_lines(const fs::path& file, const std::function<void(std::string_view)>& visit) {
    read_lines_while(file, [&](std::string_view line) {
        visit(line);
        return true;
    });
}

void read_rows(const fs::path& file, std::size_t columns, const std::function<void(Fields)>& visit) {
    std::vector<std::string_view> fields;
    read_lines(file, [&](std::string_view line) {
        fields.clear();
        for (std::string_view rest = line; !rest.empty();) fields.push_back(take_until(rest, '\t'));
        if (line.ends_with('\t')) fields.emplace_back();
        if (fields.size() < columns) {
            throw GazetteerError(fmt::format("the gazetteer {} has a row of {} columns where {} are needed: {}",
                                             file.string(), fields.size(), columns, plain_words(line.substr(0, 40))));
        }
        visit(fields);
    });
}

std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view front = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(front.size() + 1, text.size()));
    return front;
}

}  // namespace entrepot::etl::places
