#pragma once

#include <string>

namespace entrepot::etl::files {

struct DecodedText {
    std::string utf8;
    std::string doubt;           ///< for a warning, when the encoding was a guess
    std::size_t doubt_line = 0;  ///< the first line that depends on the guess
};

/// Decodes by byte-order mark, else as UTF-16 or UTF-8 if the bytes are that, else as `fallback`. With no fallback,
/// Western text is taken for Windows-1252, and anything else throws Unreadable.
[[nodiscard]] DecodedText decode_text(std::string bytes, const std::string& fallback);

[[nodiscard]] bool is_known_encoding(const std::string& name);

}  // namespace entrepot::etl::files
