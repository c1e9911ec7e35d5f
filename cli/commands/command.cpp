#include "cli/commands/command.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "etl/db/conninfo.hpp"
#include "support/errors.hpp"

namespace entrepot::cli {
namespace {

template <class Number>
std::optional<Number> whole_text_as(const std::string& text) {
    Number number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

// CLI11's own conversions read 010 as 8, "" as 0 and [a,b] as a list.
template <class Value>
void assign(Value& variable, const std::string& flag, const std::string& text) {
    if constexpr (std::is_same_v<Value, std::string>) {
        variable = text;
    } else if constexpr (std::is_arithmetic_v<Value>) {
        const std::optional<Value> number = whole_text_as<Value>(text);
        if (!number) {
            throw CLI::ValidationError(
                flag, fmt::format("\"{}\" is not a {}number", text, std::is_integral_v<Value> ? "whole " : ""));
        }
        variable = *number;
    } else if constexpr (requires { variable.emplace_back(); }) {
        assign(variable.emplace_back(), flag, text);
    } else {
        assign(variable.emplace(), flag, text);
    }
}

void check_number(CLI::Option& option, const std::function<bool(double)>& allowed, const std::string& rule) {
    option.check([=](const std::string& text) {
        const std::optional<double> number = whole_text_as<double>(text);
        return number && allowed(*number) ? "" : fmt::format("must be {}, not \"{}\"", rule, text);
    });
}

CommandDescription::Flag describe_flag(const CLI::Option& option) {
    CommandDescription::Flag flag{
        .help = option.get_description(), .default_value = option.get_default_str(), .required = option.get_required()};
    for (const std::string& name : option.get_snames()) flag.names.push_back("-" + name);
    for (const std::string& name : option.get_lnames()) flag.names.push_back("--" + name);
    if (option.get_expected_max() > 0) flag.placeholder = option.get_type_name();
    if (flag.placeholder.find('|') != std::string::npos) flag.choices = CLI::detail::split(flag.placeholder, '|');
    return flag;
}

CommandDescription describe_command(const CLI::App& app) {
    CommandDescription command{app.get_name(), app.get_description(), app.get_footer()};
    for (const CLI::Option* option : app.get_options()) {
        if (option != app.get_help_ptr() || app.get_parent() == nullptr)
            command.flags.push_back(describe_flag(*option));
    }
    for (const CLI::App* below : app.get_subcommands({})) {
        if (!below->get_group().empty()) command.commands.push_back(describe_command(*below));
    }
    return command;
}

/// Leaves out CLI11's "Excludes:" and "Needs:", and adds the root's flags to each command's help.
class HelpFormatter : public CLI::Formatter {
public:
    std::string make_option_opts(const CLI::Option* option) const override {
        return option->get_expected_max() > 0 && option->nonpositional() ? " " + option->get_type_name() : "";
    }

    std::string make_option_desc(const CLI::Option* option) const override {
        const std::string& value = option->get_default_str();
        return option->get_description() + (option->get_required() ? " (required)" : "") +
               (value.empty() ? "" : " [" + value + "]");
    }

    std::string make_footer(const CLI::App* app) const override {
        const CLI::App* root = app->get_parent();
        const auto shared = [&](const CLI::Option* option) {
            return option != root->get_help_ptr() && option != root->get_version_ptr();
        };
        return (root == nullptr ? "" : make_group("Options of every command", false, root->get_options(shared))) +
               (app->get_footer().empty() ? "" : "\n" + app->get_footer() + "\n");
    }
};

}  // namespace

Option Option::required() const {
    return Option(*option_->required());
}

Option Option::one_of(const std::vector<std::string>& words) const {
    option_->type_name(fmt::format("{}", fmt::join(words, "|")));
    return Option(*option_->check([words](const std::string& text) {
        const bool known = std::find(words.begin(), words.end(), text) != words.end();
        return known ? "" : fmt::format("must be one of {}, not \"{}\"", fmt::join(words, ", "), text);
    }));
}

Option Option::between(double least, double most) const {
    check_number(
        *option_, [=](double number) { return number >= least && number <= most; },
        fmt::format("a number from {:g} to {:g}", least, most));
    return *this;
}

Option Option::positive() const {
    check_number(
        *option_, [](double number) { return number > 0; }, "a number above 0");
    return *this;
}

Option Option::excludes(Option other) const {
    return Option(*option_->excludes(other.option_));
}

Option Option::needs(Option other) const {
    return Option(*option_->needs(other.option_));
}

Option Option::with_default() const {
    return Option(*option_->capture_default_str());
}

Option Option::turns_off(bool& variable) const {
    return Option(*option_->each([&variable](const std::string&) { variable = false; }));
}

bool Option::given() const {
    return option_->count() > 0;
}

Command Command::add_command(const std::string& name, const std::string& summary, const std::string& details) const {
    return Command(*app_->add_subcommand(name, summary)->footer(details)->group("Commands"));
}

template <class Value>
Option Command::option(const std::string& name, Value& variable, const std::string& placeholder,
                       const std::string& help) const {
    const auto take = [&variable, name](const CLI::results_t& texts) {
        if constexpr (requires { variable.emplace_back(); }) variable.clear();
        for (const std::string& text : texts) assign(variable, name, text);
        return true;
    };
    CLI::Option* added = app_->add_option(name, take, help)->type_name(placeholder);
    if constexpr (requires { variable.emplace_back(); }) {
        // A flag takes one value each time that it is given, so that it cannot swallow an argument.
        added->take_all()->allow_extra_args(added->get_positional());
    } else if constexpr (!requires { variable.has_value(); }) {
        added->default_function([&variable] { return fmt::format("{}", variable); });
    }
    return Option(*added);
}

Option Command::option_with(const std::string& name, const std::function<void(const std::string&)>& take,
                            const std::string& placeholder, const std::string& help) const {
    const auto take_first = [take](const CLI::results_t& texts) {
        take(texts.at(0));
        return true;
    };
    return Option(*app_->add_option(name, take_first, help)->type_name(placeholder));
}

Option Command::flag(const std::string& name, bool& variable, const std::string& help) const {
    return Option(*app_->add_flag(name, variable, help));
}

void Command::action(std::function<void()> work) const {
    app_->callback(std::move(work));
}

void Command::hide() const {
    app_->group("");
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define ENTREPOT_OPTION(Value) \
    template Option Command::option(const std::string&, Value&, const std::string&, const std::string&) const;
#define ENTREPOT_OPTIONS(Value) \
    ENTREPOT_OPTION(Value) ENTREPOT_OPTION(std::optional<Value>) ENTREPOT_OPTION(std::vector<Value>)
// NOLINTEND(bugprone-macro-parentheses)
ENTREPOT_OPTIONS(std::string)
ENTREPOT_OPTIONS(double)
ENTREPOT_OPTIONS(int)
ENTREPOT_OPTIONS(std::int64_t)

Program::Program(const std::string& name, const std::string& summary, const std::string& version)
    : app_(std::make_unique<CLI::App>(summary, name)) {
    app_->formatter(std::make_shared<HelpFormatter>());
    app_->get_formatter()->label("SUBCOMMAND", "COMMAND");
    app_->set_help_flag("-h,--help", "Print this help");
    app_->set_version_flag("--version", name + " " + version, "Print the version");
    app_->fallthrough();
    app_->require_subcommand(0, 1);
}

Program::~Program() = default;

CommandDescription Program::describe() const {
    return describe_command(*app_);
}

void Program::run(std::vector<std::string> arguments) const {
    const bool may_quote_password = std::any_of(arguments.begin(), arguments.end(), etl::db::may_hold_password);
    std::reverse(arguments.begin(), arguments.end());
    try {
        app_->parse(arguments);
    } catch (const CLI::Success& request) {
        app_->exit(request);
        return;
    } catch (const CLI::ParseError& error) {
        const auto chosen = app_->get_subcommands();
        const bool quotes_words = error.get_name() == "ExtrasError" || etl::db::may_hold_password(error.what());
        throw UsageError(fmt::format(
            "{}. See: {}{} --help",
            may_quote_password && quotes_words ? "an argument was not expected, and may hold a password" : error.what(),
            app_->get_name(), chosen.empty() ? "" : " " + chosen.front()->get_name()));
    }
    if (app_->get_subcommands().empty()) throw UsageError("a command is needed\n\n" + app_->help());
}

}  // namespace entrepot::cli
