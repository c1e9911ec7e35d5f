#include "etl/db/server_programs.hpp"

#include <unistd.h>

#include <cstdio>
#include <map>
#include <memory>
#include <sstream>

#include "support/process.hpp"

namespace entrepot::etl::db {

std::filesystem::path find_postgres_program(const std::string& name, const std::string& major) {
    namespace fs = std::filesystem;
    std::vector<fs::path> folders{environment_variable("ENTREPOT_PG_BIN")};

    std::map<long, fs::path, std::greater<>> debian;
    std::error_code missing;
    for (const auto& entry : fs::directory_iterator("/usr/lib/postgresql", missing)) {
        const std::string version = entry.path().filename();
        if (major.empty() || version == major) debian[std::strtol(version.c_str(), nullptr, 10)] = entry.path() / "bin";
    }
    for (const auto& [version, folder] : debian) folders.push_back(folder);

    std::istringstream path(environment_variable("PATH"));
    for (std::string folder; std::getline(path, folder, ':');) folders.emplace_back(folder);

    for (const fs::path& folder : folders) {
        if (!folder.empty() && ::access((folder / name).c_str(), X_OK) == 0) return fs::absolute(folder / name);
    }
    return {};
}

std::string major_version_of_program(const std::filesystem::path& program) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> said(std::tmpfile(), &std::fclose);
    if (!said || Process({.arguments = {program, "--version"}, .output = fileno(said.get())}).wait() != 0) return "";
    std::rewind(said.get());
    int major = 0;
    return std::fscanf(said.get(), "%*s (PostgreSQL) %d", &major) == 1 ? std::to_string(major) : "";
}

}  // namespace entrepot::etl::db
