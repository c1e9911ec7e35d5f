#include "etl/db/cluster.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <deque>
#include <fstream>

#include "etl/db/connection.hpp"
#include "etl/db/server_programs.hpp"

namespace entrepot::etl::db {
namespace {

namespace fs = std::filesystem;

constexpr const char* log_name = "server.log";
constexpr std::uintmax_t largest_log_bytes = 10'000'000;

// The server gets its folder as this descriptor. Through /proc that is a short path to it, and one that needs no
// right to enter the folders above.
constexpr int folder_descriptor = 3;
constexpr int inherited_descriptor = 4;
constexpr const char* folder_through_proc = "/proc/self/fd/3";

struct stat status_of(const fs::path& path) {
    struct stat status {};
    ::stat(path.c_str(), &status);
    return status;
}

bool reachable_by_its_owner(const fs::path& folder) {
    const uid_t owner = status_of(folder).st_uid;
    if (owner == ::geteuid()) return true;
    for (fs::path above = folder.parent_path(); above != above.root_path(); above = above.parent_path()) {
        const struct stat status = status_of(above);
        if ((status.st_mode & (status.st_uid == owner ? S_IXUSR : S_IXOTH)) == 0) return false;
    }
    return true;
}

// A socket's path has 107 bytes at most, and both ends read its folder as a list.
bool can_hold_socket(const std::string& folder) {
    constexpr std::size_t longest_folder = 90;
    return folder.size() <= longest_folder && folder.find_first_of(",\" \t\n") == std::string::npos;
}

void give_to_server_account(const fs::path& folder) {
    const passwd* account = ::getpwnam("postgres");
    if (account == nullptr) account = ::getpwnam("nobody");
    if (account == nullptr || ::chown(folder.c_str(), account->pw_uid, account->pw_gid) != 0) {
        throw ConnectionLost(
            fmt::format("PostgreSQL does not run as root, and {} cannot be given to the account postgres or nobody. "
                        "Run as an ordinary user, or set ENTREPOT_HOME to a folder on a local disk",
                        folder.string()));
    }
}

/// Empty if the folder has no database yet.
std::string major_version_of(const fs::path& data) {
    std::string major;
    std::ifstream(data / "PG_VERSION") >> major;
    return major;
}

std::string other_version_message(const fs::path& home, const std::string& major, const std::string& instead) {
    return fmt::format(
        "the private database in {0} was made by PostgreSQL {1}, and {2}. Install the package postgresql-{1}, or name "
        "the folder of that version's programs in ENTREPOT_PG_BIN. To start afresh, set ENTREPOT_HOME to a new folder",
        home.string(), major, instead);
}

// Between fork and exec.
void become_server(int folder, int inherited, uid_t user, gid_t group) {
    if (inherited >= 0 && ::fork() != 0) ::_exit(0);  // the server belongs to all its users, not to the first
    ::setsid();                                       // so that Ctrl-C at the terminal does not reach it
    constexpr int out_of_the_way = 100;
    const int folder_copy = ::fcntl(folder, F_DUPFD, out_of_the_way);
    const int inherited_copy = ::fcntl(inherited < 0 ? folder : inherited, F_DUPFD, out_of_the_way);
    ::dup2(folder_copy, folder_descriptor);
    ::dup2(inherited_copy, inherited_descriptor);
    ::closefrom(inherited_descriptor + 1);
    if (::geteuid() == 0 && (::setgroups(0, nullptr) != 0 || ::setgid(group) != 0 || ::setuid(user) != 0)) ::_exit(1);
}

}  // namespace

Cluster::Cluster(const fs::path& home) : home_(home), data_(home / "data") {
    if (!fs::exists(data_)) create();
    data_folder_ = Descriptor(data_, O_RDONLY | O_DIRECTORY);
}

Process Cluster::launch(const std::string& program, const fs::path& folder, std::vector<std::string> arguments,
                        int inherited) const {
    const std::string major = major_version_of(folder);
    const fs::path path = find_postgres_program(program, major);
    if (path.empty()) {
        if (!major.empty())
            throw ConnectionLost(other_version_message(home_, major, "no server of that version is installed"));
        throw ConnectionLost(
            "no database is configured, and the private one needs a PostgreSQL server. Install the package "
            "postgresql, or name a database with --db or ENTREPOT_DB");
    }
    arguments.insert(arguments.begin(),
                     {path, "-D", reachable_by_its_owner(folder) ? folder.string() : folder_through_proc});

    std::error_code missing;
    const bool long_log = fs::file_size(home_ / log_name, missing) > largest_log_bytes;
    const Descriptor log(home_ / log_name, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | (long_log ? O_TRUNC : 0));
    const Descriptor nothing("/dev/null", O_RDONLY);
    const Descriptor opened(folder, O_RDONLY | O_DIRECTORY);
    const struct stat owner = status_of(folder);
    return Process({.arguments = std::move(arguments),
                    .environment = {{"PATH", "/usr/bin:/bin"}},
                    .inherit_environment = false,
                    .directory = "/",
                    .input = nothing.number(),
                    .output = log.number(),
                    .errors = log.number(),
                    .before_exec = [&] { become_server(opened.number(), inherited, owner.st_uid, owner.st_gid); }});
}

// Under another name until it is whole. The name is this process's own, as the initdb of a killed command may live on.
void Cluster::create() const {
    constexpr std::string_view prefix = "data.unfinished.";
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(home_)) {
        if (entry.path().filename().string().starts_with(prefix)) fs::remove_all(entry.path(), ignored);
    }
    const fs::path folder = home_ / fmt::format("{}{}", prefix, ::getpid());
    fs::create_directory(folder);
    fs::permissions(folder, fs::perms::owner_all);
    if (::geteuid() == 0) give_to_server_account(folder);
    Process initdb = launch(
        "initdb", folder,
        {"--username=entrepot", "--encoding=UTF8", "--locale=C.UTF-8", "--auth-local=trust", "--auth-host=reject"}, -1);
    if (initdb.wait() != 0) throw ConnectionLost("cannot create the private database. " + log_tail());
    fs::rename(folder, data_);
}

void Cluster::start(int inherited) const {
    // The caller knows that no server lives, whatever process now has the number in these files.
    fs::remove(data_ / "postmaster.pid");
    fs::remove(data_ / ".s.PGSQL.5432.lock");
    const bool direct = can_hold_socket(data_) && reachable_by_its_owner(data_);
    // Shared memory is mapped from files of its own, since /dev/shm is small in containers.
    Process starter = launch("postgres", data_,
                             {"-k", direct ? data_.string() : folder_through_proc, "-p", "5432", "--listen_addresses=",
                              "--dynamic_shared_memory_type=mmap", "--max_wal_size=2GB", "--log_checkpoints=off"},
                             inherited);
    starter.wait();
}

ConnectionOptions Cluster::connection_options() const {
    const std::string host =
        can_hold_socket(data_) ? data_.string() : fmt::format("/proc/{}/fd/{}", ::getpid(), data_folder_.number());
    ConnectionOptions options{{"host", host}, {"port", "5432"}, {"user", "entrepot"}, {"dbname", "postgres"}};
    // Variables such as PGCHANNELBINDING are meant for other servers.
    for (const ConnectionVariable& variable : variables_about_servers())
        options.emplace(variable.keyword, variable.default_value);
    return options;
}

std::string Cluster::why_not_started() const {
    const std::string made_by = major_version_of(data_);
    const std::string found = major_version_of_program(find_postgres_program("postgres", made_by));
    if (made_by.empty() || found.empty() || found == made_by)
        return "the private database did not start. " + log_tail();
    return other_version_message(home_, made_by, "the server found is version " + found);
}

std::string Cluster::log_tail() const {
    std::ifstream log(home_ / log_name);
    std::deque<std::string> lines;
    for (std::string line; std::getline(log, line);) {
        lines.push_back(line);
        if (lines.size() > 5) lines.pop_front();
    }
    return fmt::format("{} ends:\n{}", (home_ / log_name).string(), fmt::join(lines, "\n"));
}

void request_shutdown(const fs::path& home) {
    const fs::path file = home / "data" / "postmaster.pid";
    pid_t server = 0;
    std::ifstream(file) >> server;
    // The server's account writes that file, so root must not take its word for whose process that is.
    if (server > 1 && status_of(fmt::format("/proc/{}", server)).st_uid == status_of(file).st_uid) {
        ::kill(server, SIGINT);
    }
}

}  // namespace entrepot::etl::db
