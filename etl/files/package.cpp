#include "etl/files/package.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <fstream>

#include "etl/files/limits.hpp"
#include "etl/files/rows.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

std::string_view without_prefix(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

std::string why_no_archive(const std::filesystem::path& path) {
    std::ifstream file(path, std::ios::binary);
    if (!file) return "cannot be opened; check its permissions";
    std::array<char, 4> start{};
    file.read(start.data(), start.size());
    if (std::string_view(start.data(), start.size()) == "\xD0\xCF\x11\xE0") {
        return "is an old .xls workbook or has a password; save it as .xlsx without one";
    }
    return "is not an .xlsx workbook, or is damaged";
}

Unreadable damaged_part(const std::string& name, std::string_view fault) {
    return Unreadable(fmt::format("is damaged or is no .xlsx workbook: {} {}", excerpt(name), fault));
}

}  // namespace

Package::Package(const std::filesystem::path& path) : archive_(nullptr, &zip_discard) {
    const std::string too_large = fmt::format(
        "is over the limit of {} MB for a workbook, once unpacked; save its "
        "tables as CSV files",
        most_workbook_bytes / megabyte);
    std::error_code unknown;
    if (const auto size = std::filesystem::file_size(path, unknown); !unknown && size > most_workbook_bytes) {
        throw Unreadable(too_large);
    }
    archive_.reset(zip_open(path.c_str(), ZIP_RDONLY, nullptr));
    if (!archive_) throw Unreadable(why_no_archive(path));
    zip_uint64_t room = most_workbook_bytes;
    for (zip_int64_t index = 0; index < zip_get_num_entries(archive_.get(), 0); ++index) {
        zip_stat_t entry;
        if (zip_stat_index(archive_.get(), index, 0, &entry) != 0) throw Unreadable(why_no_archive(path));
        if (entry.size > room) throw Unreadable(too_large);
        room -= entry.size;
    }
}

std::unique_ptr<Part> Package::find(const std::string& name) const {
    zip_stat_t entry;
    if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &entry) != 0) return nullptr;
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), entry.index, 0),
                                                                 &zip_fclose);
    auto part = std::make_unique<Part>();
    std::string& bytes = part->bytes;
    bytes.resize(entry.size);
    // The stated size may be false. Reading past it finds that out, and makes the library check the checksum.
    char beyond = 0;
    if (!file || zip_fread(file.get(), bytes.data(), bytes.size()) != static_cast<zip_int64_t>(bytes.size()) ||
        zip_fread(file.get(), &beyond, 1) != 0) {
        throw damaged_part(name, "cannot be unpacked");
    }
    if (static_cast<std::size_t>(std::count(bytes.begin(), bytes.end(), '<')) > most_tags_in_part) {
        throw Unreadable(fmt::format("has more than {} XML tags; save it as CSV", most_tags_in_part));
    }
    constexpr unsigned flags = pugi::parse_default | pugi::parse_ws_pcdata_single | pugi::parse_embed_pcdata;
    if (!part->document.load_buffer_inplace(bytes.data(), bytes.size(), flags)) throw damaged_part(name, "is not XML");
    return part;
}

std::unique_ptr<Part> Package::open(const std::string& name) const {
    auto part = find(name);
    if (!part) throw damaged_part(name, "is missing");
    return part;
}

bool is_named(pugi::xml_node node, std::string_view name) {
    return without_prefix(node.name()) == name;
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([&](pugi::xml_node child) { return is_named(child, name); });
}

std::string_view attribute_named(pugi::xml_node node, std::string_view name) {
    return node.find_attribute([&](pugi::xml_attribute one) { return without_prefix(one.name()) == name; }).value();
}

}  // namespace entrepot::etl::files
