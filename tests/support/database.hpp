#pragma once

#include <gtest/gtest.h>

#include "etl/db/database.hpp"
#include "tests/support/program.hpp"

namespace entrepot::support {

/// A new database on the test program's own PostgreSQL, which starts on first use.
/// With ENTREPOT_KEEP_TEST_DATABASES set, the databases and the server's files stay, and their place is printed.
class TestDatabase {
public:
    enum class Schema : std::uint8_t { ready, none };

    explicit TestDatabase(Schema schema = Schema::ready);
    TestDatabase(const TestDatabase&) = delete;
    TestDatabase& operator=(const TestDatabase&) = delete;
    ~TestDatabase();

    [[nodiscard]] const std::string& name() const { return name_; }
    /// The default user is the superuser. Any other needs no password.
    [[nodiscard]] std::string conninfo(const std::string& user = "entrepot") const;

private:
    std::string name_;
};

/// A test with a database of its own, with the schema in it, and a folder of its own.
class DatabaseTest : public testing::Test {
protected:
    /// Runs statements. The last one's rows come back as psql -At prints them: "a|b\nc|d", with no line end after.
    std::string sql(const std::string& script);
    /// The first field of a query's result.
    double number(const std::string& query);

    /// Runs the binary on this database, in this folder.
    Finished entrepot(std::vector<std::string> arguments);
    /// The same, failing the test unless the exit code is 0. It returns standard output.
    std::string succeed(std::vector<std::string> arguments);
    /// How to do so, for Running.
    [[nodiscard]] Launch command(std::vector<std::string> arguments) const;

    TempFolder folder;
    TestDatabase test_database;
    etl::db::Database database{test_database.conninfo()};
    etl::db::Connection connection = database.connect();
};

}  // namespace entrepot::support
