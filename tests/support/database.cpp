#include "tests/support/database.hpp"

#include <iostream>

#include "etl/db/private_server.hpp"
#include "etl/db/schema.hpp"

namespace entrepot::support {
namespace {

bool keep_databases() {
    return !environment_variable("ENTREPOT_KEEP_TEST_DATABASES").empty();
}

class TestServer {
public:
    TestServer() : server_(home_->path()), admin_(conninfo("postgres", "entrepot")) {
        for (const char* statement :
             {"ALTER SYSTEM SET fsync = off", "SELECT pg_reload_conf()", "CREATE DATABASE with_schema"}) {
            admin_.execute(statement);
        }
        etl::db::Connection connection(conninfo("with_schema", "entrepot"));
        etl::migrate(connection);
        if (keep_databases())
            std::cerr << "The test databases stay in ENTREPOT_HOME=" << home_.release()->path() << "\n";
    }

    [[nodiscard]] std::string conninfo(const std::string& database, const std::string& user) const {
        etl::db::ConnectionOptions options = server_.connection_options();
        options["dbname"] = database;
        options["user"] = user;
        return etl::db::format_conninfo(options);
    }

    std::string create(const std::string& original) {
        std::string name = "test_" + std::to_string(++created_);
        admin_.execute("CREATE DATABASE " + name + " TEMPLATE " + original);
        return name;
    }

    void drop(const std::string& name) { admin_.execute("DROP DATABASE " + name + " WITH (FORCE)"); }

private:
    std::unique_ptr<TempFolder> home_ = std::make_unique<TempFolder>();
    etl::db::PrivateServer server_;
    etl::db::Connection admin_;
    int created_ = 0;
};

TestServer& test_server() {
    static TestServer server;
    return server;
}

}  // namespace

TestDatabase::TestDatabase(Schema schema)
    : name_(test_server().create(schema == Schema::ready ? "with_schema" : "template0")) {}

TestDatabase::~TestDatabase() {
    try {
        if (!keep_databases()) test_server().drop(name_);
    } catch (const std::exception& error) {
        ADD_FAILURE() << error.what();
    }
}

std::string TestDatabase::conninfo(const std::string& user) const {
    return test_server().conninfo(name_, user);
}

std::string DatabaseTest::sql(const std::string& script) {
    const etl::db::Result result = connection.execute(script);
    std::string text;
    for (std::size_t row = 0; row < result.size(); ++row) {
        for (std::size_t column = 0; column < result.column_names().size(); ++column) {
            text += column > 0 ? "|" : row > 0 ? "\n" : "";
            text += result[row][column].text();
        }
    }
    return text;
}

double DatabaseTest::number(const std::string& query) {
    return connection.execute(query).value().number();
}

Launch DatabaseTest::command(std::vector<std::string> arguments) const {
    Launch launch = entrepot_command(std::move(arguments), {{"ENTREPOT_DB", test_database.conninfo()}});
    launch.directory = folder.path();
    return launch;
}

Finished DatabaseTest::entrepot(std::vector<std::string> arguments) {
    return run_program(command(std::move(arguments)));
}

std::string DatabaseTest::succeed(std::vector<std::string> arguments) {
    const std::string words = testing::PrintToString(arguments);
    const Finished finished = entrepot(std::move(arguments));
    EXPECT_EQ(finished.exit_code, 0) << "entrepot " << words << ": " << finished;
    return finished.output;
}

}  // namespace entrepot::support
