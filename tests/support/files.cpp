#include "tests/support/files.hpp"

#include <fstream>
#include <sstream>

namespace entrepot::support {

TempFolder::TempFolder() {
    std::string pattern = std::filesystem::temp_directory_path() / "entrepot-test-XXXXXX";
    if (::mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
    path_ = pattern;
}

TempFolder::~TempFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string read_file(const std::filesystem::path& path) {
    std::ostringstream content;
    content << std::ifstream(path, std::ios::binary).rdbuf();
    return content.str();
}

void write_file(const std::filesystem::path& path, std::string_view content) {
    std::filesystem::create_directories(path.parent_path());
    if (!(std::ofstream(path, std::ios::binary) << content)) throw std::runtime_error("cannot write " + path.string());
}

std::string source_path(std::string_view relative) {
    return std::filesystem::path(ENTREPOT_SOURCE_DIR) / relative;
}

}  // namespace entrepot::support
