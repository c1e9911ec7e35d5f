#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace entrepot::support {

/// A new folder, removed with all that it holds.
class TempFolder {
public:
    TempFolder();
    TempFolder(const TempFolder&) = delete;
    TempFolder& operator=(const TempFolder&) = delete;
    ~TempFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] std::string operator/(std::string_view name) const { return path_ / name; }

private:
    std::filesystem::path path_;
};

/// Empty if there is no such file.
[[nodiscard]] std::string read_file(const std::filesystem::path& path);

/// Makes the folders above it too.
void write_file(const std::filesystem::path& path, std::string_view content);

/// A path in the checkout, such as "examples".
[[nodiscard]] std::string source_path(std::string_view relative);

}  // namespace entrepot::support
