#include <gmock/gmock.h>

#include <cmath>

#include "tests/support/database.hpp"

namespace entrepot::etl::db {
namespace {

using testing::HasSubstr;
using testing::Not;
using ConnectionTest = support::DatabaseTest;

const std::vector<std::string> awkward_texts{"tab\there",  "line\nend\r", "back\\slash", "\\N", "\\.",
                                             "it's \"q\"", "São 東京",    "$1; --",      ""};

TEST_F(ConnectionTest, TextSurvivesParametersLiteralsAndCopy) {
    sql("CREATE TABLE t (n integer, a text)");
    Transaction transaction(connection);
    CopyWriter writer(connection, "t", {"n", "a"});
    for (std::size_t n = 0; n < awkward_texts.size(); ++n) writer.add_row({n, awkward_texts[n]});
    writer.add_row({99, std::nullopt});
    writer.finish();
    transaction.commit();

    for (std::size_t n = 0; n < awkward_texts.size(); ++n) {
        const std::string& text = awkward_texts[n];
        EXPECT_EQ(connection.query("SELECT n FROM t WHERE a = $1", {text}).value().integer(), n);
        EXPECT_EQ(connection.query("SELECT " + quote_text(text)).value().text(), text);
        std::string line;
        append_copy_field(line, text);
        EXPECT_THAT(split_copy_line(line + "\t\\N"), testing::ElementsAre(text, ""));
    }
    EXPECT_TRUE(connection.query("SELECT a FROM t WHERE n = 99").value().is_null());
    EXPECT_TRUE(connection.query("SELECT $1::text IS NULL", {std::optional<double>()}).value().boolean());
}

TEST_F(ConnectionTest, NumbersComeBackExactlyWhateverTheDatabaseSets) {
    sql("ALTER DATABASE " + test_database.name() + " SET extra_float_digits = 0");
    Connection fresh = database.connect();
    for (const double number : {0.1 + 0.2, 1e-300, -1.0 / 3, 123456789012345.67, HUGE_VAL}) {
        EXPECT_EQ(fresh.query("SELECT $1::float8", {number}).value().number(), number);
    }
}

// A function that comes first on the search path gives the answer of a server on Windows.
TEST_F(ConnectionTest, AServerThatCannotCheckForKilledClientsWillDo) {
    sql(R"(CREATE FUNCTION public.set_config(text, text, boolean) RETURNS text LANGUAGE plpgsql AS
           $$ BEGIN RAISE invalid_parameter_value USING MESSAGE = $1 || ' must be set to 0 on this platform'; END $$)");
    const std::string settings = "SELECT current_setting('client_connection_check_interval'), current_setting('jit')";
    EXPECT_EQ(sql(settings), "200ms|off");
    sql("ALTER DATABASE " + test_database.name() + " SET search_path = public, pg_catalog");
    connection = database.connect();
    EXPECT_EQ(sql(settings), "0|off");
}

TEST_F(ConnectionTest, RefusesNulRatherThanCuttingTextShort) {
    EXPECT_THROW(connection.query("SELECT $1::text", {std::string("a\0b", 3)}), UsageError);
}

TEST_F(ConnectionTest, AnAbandonedCopyLeavesNoRowsAndAUsableConnection) {
    sql("CREATE TABLE t (n integer)");
    {
        const Transaction transaction(connection);
        CopyWriter writer(connection, "t", {"n"});
        writer.add_row({1});
    }
    EXPECT_EQ(sql("SELECT count(*) FROM t"), "0");
}

TEST_F(ConnectionTest, ErrorsCarryTheirStateEvenFromCopyAndCommit) {
    sql("CREATE TABLE t (n integer UNIQUE DEFERRABLE INITIALLY DEFERRED)");
    const auto state_after_copying = [&](const Value& second) -> std::string {
        try {
            Transaction transaction(connection);
            CopyWriter writer(connection, "t", {"n"});
            writer.add_row({1});
            writer.add_row({second});
            writer.finish();
            transaction.commit();
        } catch (const SqlError& error) {
            return error.state();
        }
        return "";
    };
    EXPECT_EQ(state_after_copying("x"), "22P02");
    EXPECT_EQ(state_after_copying(1), "23505");
    EXPECT_EQ(state_after_copying(2), "");
}

TEST_F(ConnectionTest, ALostSessionStaysLost) {
    Connection victim = database.connect();
    sql("SELECT pg_terminate_backend(" + victim.query("SELECT pg_backend_pid()").value().string() + ", 60000)");
    for (int attempt = 0; attempt < 4; ++attempt) EXPECT_THROW(victim.query("SELECT 1"), ConnectionLost);
    EXPECT_THROW(Transaction{victim}, ConnectionLost);
}

TEST_F(ConnectionTest, ASessionLostDuringCopyIsNotTakenForABadRow) {
    sql("CREATE TABLE t (n integer)");
    Connection victim = database.connect();
    const std::string process = victim.query("SELECT pg_backend_pid()").value().string();
    const Transaction transaction(victim);
    CopyWriter writer(victim, "t", {"n"});
    writer.add_row({1});
    sql("SELECT pg_terminate_backend(" + process + ", 60000)");
    EXPECT_THROW(writer.finish(), ConnectionLost);
}

TEST_F(ConnectionTest, ACommitAfterAFailedStatementDoesNotPassForSuccess) {
    sql("CREATE TABLE t (n integer)");
    Transaction transaction(connection);
    sql("INSERT INTO t VALUES (1)");
    EXPECT_THROW(sql("SELECT 1 / 0"), SqlError);
    EXPECT_THROW(transaction.commit(), SqlError);
    EXPECT_EQ(sql("SELECT count(*) FROM t"), "0");
}

TEST(Conninfo, ReadsPairsUrisAndBareNames) {
    EXPECT_EQ(parse_conninfo("sales"), (ConnectionOptions{{"dbname", "sales"}}));
    const ConnectionOptions options = parse_conninfo("postgresql://ann:p%40%27%5C@localhost:6/sales");
    EXPECT_EQ(options.at("password"), "p@'\\");
    EXPECT_EQ(parse_conninfo(format_conninfo(options)), options);
}

TEST(Conninfo, AMalformedStringIsNotQuoted) {
    for (const char* text : {"password=top secret", "postgresql://ann:a@secret@localhost/x", "postgres://a:secret%zz@h",
                             "postgresql://ann:secret/x@localhost/x", "postgresql://ann:12/secret@localhost/x",
                             "pgsql://ann:secret@localhost/x"}) {
        try {
            (void)parse_conninfo(text);
            ADD_FAILURE() << text;
        } catch (const UsageError& error) {
            EXPECT_THAT(error.what(), Not(HasSubstr("secret")));
        }
    }
}

}  // namespace
}  // namespace entrepot::etl::db
