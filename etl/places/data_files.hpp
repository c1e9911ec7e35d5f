#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "support/errors.hpp"

namespace entrepot::etl::places {

/// The variable that names the user's own GeoNames files, with colons between them.
inline constexpr const char* gazetteer_variable = "ENTREPOT_GAZETTEER";

/// Place names that are not installed, or a file of them that cannot be read.
class GazetteerError : public UsageError {
public:
    using UsageError::UsageError;
};

/// The user's files are told apart by their number of columns.
enum class FileKind : std::uint8_t { regions = 4, postcodes = 12, towns = 19 };

/// Where the place names are.
struct DataFiles {
    std::filesystem::path share = "/usr/share";
    std::vector<std::filesystem::path> own;

    /// Debian's, and those that the variable names.
    [[nodiscard]] static DataFiles usual();

    /// These throw GazetteerError, which names the package to install.
    [[nodiscard]] std::filesystem::path geonames(std::string_view name) const;
    [[nodiscard]] std::filesystem::path census(std::string_view name) const;
    [[nodiscard]] std::filesystem::path iso_codes(std::string_view name) const;

    /// Throws GazetteerError if any of the user's files is of no kind.
    [[nodiscard]] std::vector<std::filesystem::path> own_files(FileKind kind) const;
};

using Fields = std::span<const std::string_view>;

/// Visits each line of a file, which may be gzipped, but for blank lines and comments.
void read_lines(const std::filesystem::path& file, const std::function<void(std::string_view)>& visit);

/// The same for a file with tabs. A row with fewer columns than this is an error.
void read_rows(const std::filesystem::path& file, std::size_t columns, const std::function<void(Fields)>& visit);

/// Takes the text up to a separator, and the separator, off the front.
[[nodiscard]] std::string_view take_until(std::string_view& text, char separator);

}  // namespace entrepot::etl::places
