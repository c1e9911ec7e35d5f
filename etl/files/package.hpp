#pragma once

#include <filesystem>
#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>

struct zip;

namespace entrepot::etl::files {

/// One XML file of a workbook, parsed.
struct Part {
    std::string bytes;  // the document points into it
    pugi::xml_document document;

    [[nodiscard]] pugi::xml_node root() const { return document.document_element(); }
};

/// The zip archive that an .xlsx file is. Faults are thrown as Unreadable.
class Package {
public:
    /// Refuses an archive that would unpack to more than the limit, before unpacking any of it.
    explicit Package(const std::filesystem::path& path);

    /// Null if there is no such part.
    [[nodiscard]] std::unique_ptr<Part> find(const std::string& name) const;
    [[nodiscard]] std::unique_ptr<Part> open(const std::string& name) const;

private:
    std::unique_ptr<zip, void (*)(zip*)> archive_;
};

/// Programs differ in the namespace prefixes that they write, so these go by the name after the prefix.
[[nodiscard]] bool is_named(pugi::xml_node node, std::string_view name);
[[nodiscard]] pugi::xml_node child_named(pugi::xml_node parent, std::string_view name);
[[nodiscard]] std::string_view attribute_named(pugi::xml_node node, std::string_view name);

}  // namespace entrepot::etl::files
