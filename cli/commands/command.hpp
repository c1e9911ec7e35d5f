#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {  // NOLINT(readability-identifier-naming): CLI11's own name
class App;
class Option;
}  // namespace CLI

namespace entrepot::cli {

/// A flag or an argument of a command.
class Option {
public:
    explicit Option(CLI::Option& option) : option_(&option) {}

    Option required() const;
    Option one_of(const std::vector<std::string>& words) const;
    /// Refuses anything but a number in this range, NaN included.
    Option between(double least, double most) const;
    /// Refuses anything but a number above 0.
    Option positive() const;
    Option excludes(Option other) const;
    Option needs(Option other) const;
    /// Shows the variable's present value in the help.
    Option with_default() const;
    /// Sets the variable to false if this option is given. Options take effect in the order in which they were added.
    Option turns_off(bool& variable) const;

    /// Once the command line is parsed: whether it has this option.
    [[nodiscard]] bool given() const;

private:
    CLI::Option* option_;
};

/// A command. This is the part of CLI11 that we use, kept in one file because that header takes long to compile.
/// The help, the manual page and bash completion all come from these definitions.
class Command {
public:
    explicit Command(CLI::App& app) : app_(&app) {}

    /// The summary is one line with no full stop. The details follow the flags in the help.
    Command add_command(const std::string& name, const std::string& summary, const std::string& details = "") const;

    /// "--name" is a flag that takes a value, and "name" an argument. The variable must outlive the parse: keep it in a
    /// shared_ptr that the action holds. Value is std::string, double, int or std::int64_t, or an optional or vector
    /// of one. The placeholders PATH, FILE and DIR get file names in bash completion.
    template <class Value>
    Option option(const std::string& name, Value& variable, const std::string& placeholder,
                  const std::string& help) const;
    Option option_with(const std::string& name, const std::function<void(const std::string&)>& take,
                       const std::string& placeholder, const std::string& help) const;
    Option flag(const std::string& name, bool& variable, const std::string& help) const;

    /// What the command does. It may throw Error, or set Context::exit_code.
    void action(std::function<void()> work) const;

    /// Leaves it out of the help.
    void hide() const;

private:
    CLI::App* app_;
};

/// A command as the manual page and bash completion see it.
struct CommandDescription {
    struct Flag {
        std::vector<std::string> names;  ///< with their dashes; empty for an argument
        std::string placeholder;         ///< empty if it takes no value
        std::vector<std::string> choices;
        std::string help;
        std::string default_value;
        bool required = false;
    };

    std::string name;
    std::string summary;
    std::string details;
    std::vector<Flag> flags;
    std::vector<CommandDescription> commands;
};

/// The program's command line. Flags of the root may come before or after a command's name.
class Program {
public:
    Program(const std::string& name, const std::string& summary, const std::string& version);
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;
    ~Program();

    [[nodiscard]] Command root() const { return Command(*app_); }
    [[nodiscard]] CommandDescription describe() const;

    /// Runs the command's action, or prints the help or version asked for. Throws UsageError.
    void run(std::vector<std::string> arguments) const;

private:
    std::unique_ptr<CLI::App> app_;
};

}  // namespace entrepot::cli
