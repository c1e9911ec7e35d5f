// entrepot as an operator has it: installed away from the checkout, and run by an ordinary user or by cron.

#include <gmock/gmock.h>
#include <unistd.h>

#include <csignal>
#include <sstream>

#include "tests/cli/processes.hpp"
#include "tests/support/database.hpp"

namespace entrepot::support {
namespace {

using testing::AllOf;
using testing::HasSubstr;

const std::string build_folder = ENTREPOT_BUILD_DIR;

std::string output_of(Launch launch) {
    const std::string words = testing::PrintToString(launch.arguments);
    const Finished finished = run_program(std::move(launch));
    EXPECT_EQ(finished.exit_code, 0) << words << ": " << finished;
    return finished.output;
}

class InstalledTest : public testing::Test {
protected:
    void SetUp() override {
#ifdef __SANITIZE_ADDRESS__
        GTEST_SKIP() << "a build with sanitizers is not for installing";
#endif
        std::filesystem::permissions(folder.path(), std::filesystem::perms(0755));
        std::filesystem::create_directory(home);
        give_to_ordinary_user(home);
    }

    void install() const {
        // Not `cmake --install`, which would overwrite the list of what the developer has installed.
        output_of({.arguments = {ENTREPOT_CMAKE, "-DCMAKE_INSTALL_PREFIX=" + prefix, "-P",
                                 build_folder + "/packaging/cmake_install.cmake"}});
    }

    /// A shell command in the environment that cron gives.
    [[nodiscard]] std::string as_user(const std::string& command) const {
        return output_of(as_ordinary_user({.arguments = {"/bin/sh", "-c", command},
                                           .environment = {{"HOME", home}, {"PATH", prefix + "/bin:/usr/bin:/bin"}},
                                           .inherit_environment = false,
                                           .directory = home}));
    }

    [[nodiscard]] std::string completions(const std::string& typed) const {
        return output_of(
            {.arguments = {"bash", "-c",
                           ". " + prefix + "/share/bash-completion/completions/entrepot; COMP_WORDS=(" + typed +
                               "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _entrepot; echo ${COMPREPLY[*]}"},
             .directory = folder.path()});
    }

    TempFolder folder;
    std::string home = folder / "home";
    std::string prefix = folder / "usr";
};

/// The commands of the example crontab, without their schedules.
std::vector<std::string> crontab_commands() {
    std::istringstream lines(read_file(source_path("cron/crontab.example")));
    std::vector<std::string> commands;
    for (std::string line; std::getline(lines, line);) {
        if (!line.empty() && std::isdigit(line[0]) != 0) commands.push_back(line.substr(line.find("entrepot")));
    }
    return commands;
}

TEST_F(InstalledTest, ThePackageNamesItsDependenciesAndPlansForAnOrdinaryUserInCronsEnvironment) {
    output_of({.arguments = {ENTREPOT_CPACK, "--config", build_folder + "/CPackConfig.cmake", "-B", folder / "package",
                             "-D", "CPACK_PACKAGE_FILE_NAME=entrepot", "-D", "CPACK_DEBIAN_FILE_NAME=entrepot.deb"}});
    const std::string package = folder / "package/entrepot.deb";
    EXPECT_THAT(output_of({.arguments = {"dpkg-deb", "--field", package, "Depends"}}),
                AllOf(HasSubstr("postgresql"), HasSubstr("libpq5"), HasSubstr("libcbc"), HasSubstr("libipopt")));
    output_of({.arguments = {"dpkg-deb", "--extract", package, folder.path()}});

    EXPECT_THAT(as_user("entrepot plan " + prefix + "/share/entrepot/examples/europe --to plan"),
                HasSubstr("is optimal"));
    EXPECT_THAT(read_file(home + "/plan/plan_flows.csv"), HasSubstr("PARIS"));
    EXPECT_TRUE(std::filesystem::exists(home + "/.local/share/entrepot/data"));
    for (const std::string& command : crontab_commands()) EXPECT_EQ(as_user(command + " 2>&1"), "") << command;
}

// The daemon sees only this test's crontab: in a mount namespace of its own, the system's are covered over.
TEST_F(InstalledTest, ARealCronDaemonRunsTheExampleCrontab) {
    if (::geteuid() != 0 || run_program({.arguments = {"unshare", "--mount", "true"}}).exit_code != 0) {
        GTEST_SKIP() << "starting cron needs root and a mount namespace";
    }
    install();
    EXPECT_EQ(as_user("entrepot import " + prefix + "/share/entrepot/examples/europe --network europe --quiet"), "");
    write_file(folder / "crontab", "HOME=" + home + "\nPATH=" + prefix + "/bin:/usr/bin:/bin\n@reboot nobody " +
                                       crontab_commands().at(0) + " >said 2>&1; echo $? >code\n");
    std::filesystem::permissions(folder / "crontab", std::filesystem::perms(0644));
    Running cron(
        {.arguments = {"unshare", "--mount", "sh", "-ec",
                       R"(for place in /run /var/spool/cron /etc/cron.d; do mount -t tmpfs -o mode=755 none $place; done
                                   mount --bind "$0" /etc/crontab
                                   exec /usr/sbin/cron -f)",
                       folder / "crontab"}});
    EXPECT_TRUE(eventually([&] { return !read_file(home + "/code").empty() || cron.has_ended(); }));
    cron.signal(SIGTERM);
    EXPECT_EQ(read_file(home + "/code"), "0\n") << cron.wait();
    EXPECT_EQ(read_file(home + "/said"), "");
    EXPECT_EQ(as_user("entrepot psql -XAtc 'SELECT network, status FROM current_runs'"), "europe|optimal\n");
}

TEST_F(InstalledTest, TheManualPageAndCompletionKnowTheCommands) {
    install();
    const Finished manual =
        run_program({.arguments = {"man", "--warnings", "-l", prefix + "/share/man/man1/entrepot.1.gz"},
                     .environment = {{"MANWIDTH", "200"}, {"LC_ALL", "C"}}});
    EXPECT_EQ(manual.errors, "");
    EXPECT_THAT(manual.output,
                AllOf(HasSubstr("entrepot prune"), HasSubstr("--time-limit SECONDS"), HasSubstr("[600]")));

    EXPECT_EQ(completions("entrepot --quiet val"), "validate\n");
    EXPECT_EQ(completions("entrepot run --if"), "--if-changed\n");
    EXPECT_EQ(completions("entrepot status --j"), "--json\n");
    EXPECT_EQ(completions("entrepot run --method ''"), "auto oa\n");
    EXPECT_EQ(completions("entrepot run --gap ''"), "\n");
    EXPECT_EQ(completions("entrepot import ho"), "home\n");
}

TEST_F(InstalledTest, TheTimerFiresOnEveryNightOfTheYear) {
    const std::string timer = read_file(source_path("cron/entrepot.timer"));
    const std::size_t start = timer.find('=', timer.find("OnCalendar")) + 1;
    // The rules of London, Berlin, Helsinki and New York.
    for (const char* zone : {"GMT0BST,M3.5.0/1,M10.5.0", "CET-1CEST,M3.5.0,M10.5.0/3", "EET-2EEST,M3.5.0/3,M10.5.0/4",
                             "EST5EDT,M3.2.0,M11.1.0"}) {
        const std::string nights =
            output_of({.arguments = {"systemd-analyze", "calendar", "--base-time=2027-01-01 00:00", "--iterations=365",
                                     timer.substr(start, timer.find('\n', start) - start)},
                       .environment = {{"TZ", zone}}});
        EXPECT_THAT(nights, AllOf(HasSubstr("2027-12-31"), testing::Not(HasSubstr("2028-")))) << zone;
    }
}

TEST_F(InstalledTest, SystemdAcceptsTheUnitsAndTheirCommandsWork) {
    install();
    std::istringstream lines(read_file(source_path("cron/entrepot.service")));
    std::string service;
    std::string commands = "entrepot import " + prefix + "/share/entrepot/examples/europe --network europe";
    for (std::string line; std::getline(lines, line); service += line + "\n") {
        if (!line.starts_with("ExecStart")) continue;
        commands += " && " + line.substr(line.find("entrepot"));
        line.insert(line.find("entrepot"), prefix + "/bin/");
    }
    write_file(folder / "entrepot.service", service);
    write_file(folder / "entrepot.timer", read_file(source_path("cron/entrepot.timer")));
    const Finished verified = run_program({.arguments = {"systemd-analyze", "verify", "--man=no",
                                                         folder / "entrepot.service", folder / "entrepot.timer"}});
    EXPECT_EQ(verified.exit_code, 0) << verified;
    EXPECT_THAT(verified.errors, testing::Not(HasSubstr("entrepot.")));
    EXPECT_THAT(as_user(commands), HasSubstr("is optimal"));
}

}  // namespace
}  // namespace entrepot::support
