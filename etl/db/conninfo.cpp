#include "etl/db/conninfo.hpp"

#include <libpq-fe.h>

#include <cstdlib>
#include <memory>
#include <set>

#include "support/errors.hpp"

namespace entrepot::etl::db {
namespace {

// An @ or a / in a URI's password moves the rest of it into the host, port or database, which errors then quote.
bool password_has_spilt(const ConnectionOptions& options) {
    const auto value = [&](const char* keyword) { return options.contains(keyword) ? options.at(keyword) : ""; };
    const std::string host = value("host");
    return (!host.starts_with('/') && host.find('@', 1) != std::string::npos) ||
           value("port").find_first_not_of("0123456789,") != std::string::npos ||
           value("dbname").find('@') != std::string::npos;
}

}  // namespace

ConnectionOptions parse_conninfo(const std::string& conninfo) {
    if (conninfo.empty()) return {};
    const bool is_uri = conninfo.find("://") < conninfo.find('=');
    if (!is_uri && conninfo.find_first_of("=@:") == std::string::npos) return {{"dbname", conninfo}};

    const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> parsed(
        PQconninfoParse(conninfo.c_str(), nullptr), PQconninfoFree);
    ConnectionOptions options;
    for (const PQconninfoOption* option = parsed.get(); option != nullptr && option->keyword != nullptr; ++option) {
        if (option->val != nullptr) options[option->keyword] = option->val;
    }
    if (!parsed || (is_uri && password_has_spilt(options))) {
        throw UsageError(
            "cannot read the connection string, which is not shown as it may hold a password. Write it as "
            "\"host=HOST dbname=NAME user=USER\", with single quotes around a value that has spaces, or as "
            "postgresql://USER@HOST/NAME, with %40 for an @ and %2F for a / within a part");
    }
    return options;
}

std::string format_conninfo(const ConnectionOptions& options) {
    std::string conninfo;
    for (const auto& [keyword, value] : options) {
        conninfo += (conninfo.empty() ? "" : " ") + keyword + "='";
        for (const char letter : value) {
            if (letter == '\'' || letter == '\\') conninfo += '\\';
            conninfo += letter;
        }
        conninfo += '\'';
    }
    return conninfo;
}

bool may_hold_password(std::string_view word) {
    const auto has_after = [&](std::string_view start, char letter) {
        return word.find(letter, word.find(start)) != std::string_view::npos;
    };
    return has_after("password", '=') || has_after("://", '@');
}

std::vector<ConnectionVariable> variables_about_servers() {
    static const std::set<std::string_view> left_alone{"application_name", "client_encoding", "connect_timeout",
                                                       "service"};
    const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> all(PQconndefaults(), PQconninfoFree);
    std::vector<ConnectionVariable> variables;
    for (const PQconninfoOption* option = all.get(); option != nullptr && option->keyword != nullptr; ++option) {
        if (option->envvar == nullptr || std::getenv(option->envvar) == nullptr || left_alone.contains(option->keyword))
            continue;
        // libpq lists no default for sslcertmode, and refuses an empty value.
        const char* unlisted = std::string_view(option->keyword) == "sslcertmode" ? "allow" : "";
        variables.push_back(
            {option->envvar, option->keyword, option->compiled != nullptr ? option->compiled : unlisted});
    }
    return variables;
}

bool accepts_connections(const ConnectionOptions& options) {
    return PQping(format_conninfo(options).c_str()) == PQPING_OK;
}

}  // namespace entrepot::etl::db
