#include "etl/files/output.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>

#include "support/errors.hpp"

namespace entrepot::etl::files {

OutputFiles::OutputFiles(const std::filesystem::path& folder) : folder_(folder) {
    const std::filesystem::path place = folder.empty() ? "." : folder;
    std::error_code fault;
    std::filesystem::create_directories(place, fault);
    if (!fault && access(place.c_str(), W_OK | X_OK) != 0) fault = {errno, std::generic_category()};
    if (fault) throw UsageError(fmt::format("cannot write to the folder {}: {}", place.string(), fault.message()));
}

OutputFiles::~OutputFiles() {
    std::error_code ignored;
    for (const auto& name : names_) std::filesystem::remove(draft_of(name), ignored);
}

std::filesystem::path OutputFiles::draft_of(const std::filesystem::path& name) const {
    return folder_ / fmt::format(".{}.{}.part", name.string(), getpid());
}

std::filesystem::path OutputFiles::draft(const std::filesystem::path& name) {
    const auto status = std::filesystem::status(folder_ / name);
    // Renaming over a device such as /dev/null would replace the device.
    if (std::filesystem::exists(status) && !std::filesystem::is_regular_file(status)) {
        throw UsageError(fmt::format("cannot write {}: it exists and is not a file", (folder_ / name).string()));
    }
    names_.push_back(name);
    return draft_of(name);
}

void OutputFiles::add(const std::filesystem::path& name, std::string_view content) {
    std::ofstream file(draft(name), std::ios::binary);
    file.write(content.data(), static_cast<std::streamsize>(content.size()));
    file.close();
    if (!file) {
        throw Error(
            fmt::format("cannot write {}: {}", (folder_ / name).string(), std::generic_category().message(errno)));
    }
}

std::vector<std::filesystem::path> OutputFiles::commit() {
    std::vector<std::filesystem::path> paths;
    for (const auto& name : names_) std::filesystem::rename(draft_of(name), paths.emplace_back(folder_ / name));
    names_.clear();
    return paths;
}

}  // namespace entrepot::etl::files
