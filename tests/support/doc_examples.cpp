#include "tests/support/doc_examples.hpp"

#include <sstream>

namespace entrepot::support {
namespace {

std::string script_of(const std::string& markdown) {
    std::istringstream lines(markdown);
    std::string script;
    std::string language;
    bool in_block = false;
    for (std::string line; std::getline(lines, line);) {
        if (!line.starts_with("```")) {
            if (in_block && (language == "sh" || language == "sql")) script += line + "\n";
            continue;
        }
        in_block = !in_block;
        if (in_block) language = line.substr(3);
        if (language != "sql") continue;
        script += in_block ? "entrepot psql -X -v ON_ERROR_STOP=1 <<'END_OF_EXAMPLE'\n" : "END_OF_EXAMPLE\n";
    }
    return script;
}

}  // namespace

Finished run_doc_examples(std::string_view page, const std::string& conninfo) {
    const std::string script = script_of(read_file(source_path(page)));
    if (script.empty()) throw std::runtime_error(std::string(page) + " has no example to run");
    const TempFolder folder;
    for (const char* name : {"examples", "sql", "cron"})
        std::filesystem::create_symlink(source_path(name), folder / name);
    const std::string programs = std::filesystem::path(entrepot_binary()).parent_path();
    return run_program(
        {.arguments = {"bash", "-euxo", "pipefail", "-c", script},
         .environment = {{"ENTREPOT_DB", conninfo}, {"PATH", programs + ":" + environment_variable("PATH")}},
         .directory = folder.path()});
}

}  // namespace entrepot::support
