#include <fmt/format.h>

#include <iostream>

#include "cli/commands/commands.hpp"
#include "embedded/manual_parts.hpp"
#include "support/version.hpp"

namespace entrepot::cli {
namespace {

using Flag = CommandDescription::Flag;

std::string roff(std::string_view text) {
    std::string escaped = "\\&";  // so that no line starts with a dot
    for (const char letter : text) {
        const char* special = letter == '\\' ? "\\e" : letter == '-' ? "\\-" : letter == '\n' ? "\n.br\n\\&" : nullptr;
        escaped += special == nullptr ? std::string(1, letter) : special;
    }
    return escaped;
}

std::string roff_flags(const CommandDescription& command) {
    std::string text;
    for (const Flag& flag : command.flags) {
        text += fmt::format(".TP\n\\fB{}\\fR{}\\fI{}\\fR\n{}\n", roff(fmt::format("{}", fmt::join(flag.names, ", "))),
                            flag.names.empty() ? "" : " ", roff(flag.placeholder),
                            roff(flag.help + (flag.required ? " (required)" : "") +
                                 (flag.default_value.empty() ? "" : " [" + flag.default_value + "]")));
    }
    return text;
}

std::string manual_page(const CommandDescription& program) {
    std::string commands;
    for (const CommandDescription& command : program.commands) {
        commands += fmt::format(".SS entrepot {}\n{}.\n{}{}", command.name, roff(command.summary),
                                command.details.empty() ? "" : roff(command.details) + "\n", roff_flags(command));
    }
    return fmt::format(fmt::runtime(content_of(embedded::manual_parts(), "entrepot.1.in")),
                       fmt::arg("version", version()), fmt::arg("options", roff_flags(program)),
                       fmt::arg("commands", commands));
}

// The script's tables: each command's flags, and what follows each flag that takes a value.
void add_completions(const CommandDescription& command, const std::string& key, std::string& flags,
                     std::string& values) {
    std::vector<std::string> names;
    for (const Flag& flag : command.flags) {
        names.insert(names.end(), flag.names.begin(), flag.names.end());
        if (flag.placeholder.empty()) continue;
        const bool path = flag.placeholder == "PATH" || flag.placeholder == "FILE" || flag.placeholder == "DIR";
        const std::string value = path ? flag.placeholder : fmt::format("{}", fmt::join(flag.choices, " "));
        values += fmt::format("        [\"{} {}\"]=\"{}\"\n", key, flag.names.empty() ? "argument" : flag.names.back(),
                              value);
    }
    flags += fmt::format("        [{}]=\"{}\"\n", key, fmt::join(names, " "));
}

std::string bash_completion(const CommandDescription& program) {
    std::vector<std::string> names;
    std::string flags;
    std::string values;
    add_completions(program, "entrepot", flags, values);
    for (const CommandDescription& command : program.commands) {
        names.push_back(command.name);
        add_completions(command, command.name, flags, values);
    }
    constexpr std::string_view marker = "    # TABLES\n";
    std::string script(content_of(embedded::manual_parts(), "completion.bash"));
    return script.replace(script.find(marker), marker.size(),
                          fmt::format("    commands=\"{}\"\n    flags=(\n{}    )\n    values=(\n{}    )\n",
                                      fmt::join(names, " "), flags, values));
}

}  // namespace

void add_manual_commands(const Program& program) {
    const auto add = [&](const char* name, const char* summary, std::string (*write)(const CommandDescription&)) {
        const Command command = program.root().add_command(name, summary);
        command.hide();
        command.action([&program, write] { std::cout << write(program.describe()); });
    };
    add("manual-page", "Print the manual page, in roff", manual_page);
    add("bash-completion", "Print the script for bash completion", bash_completion);
}

}  // namespace entrepot::cli
