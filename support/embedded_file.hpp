#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace entrepot {

/// A file built into the binary by entrepot_embed, in cmake/embed.cmake.
struct EmbeddedFile {
    std::string_view name;  ///< without its folder
    std::string_view content;
};

[[nodiscard]] inline std::string_view content_of(std::span<const EmbeddedFile> files, std::string_view name) {
    for (const EmbeddedFile& file : files) {
        if (file.name == name) return file.content;
    }
    throw std::out_of_range("no file is built in as " + std::string(name));
}

}  // namespace entrepot
