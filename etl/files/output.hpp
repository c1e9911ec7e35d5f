#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace entrepot::etl::files {

/// Files that are written under hidden names and take their own together, so a failure leaves the old ones whole.
class OutputFiles {
public:
    /// Makes the folder. Throws UsageError if it cannot be written to.
    explicit OutputFiles(const std::filesystem::path& folder);
    OutputFiles(const OutputFiles&) = delete;
    OutputFiles& operator=(const OutputFiles&) = delete;
    ~OutputFiles();

    /// Where to write the file that is to have this name.
    [[nodiscard]] std::filesystem::path draft(const std::filesystem::path& name);
    void add(const std::filesystem::path& name, std::string_view content);

    /// Returns the files' paths.
    std::vector<std::filesystem::path> commit();

private:
    [[nodiscard]] std::filesystem::path draft_of(const std::filesystem::path& name) const;

    std::filesystem::path folder_;
    std::vector<std::filesystem::path> names_;
};

}  // namespace entrepot::etl::files
