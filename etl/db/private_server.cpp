#include "etl/db/private_server.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "etl/db/connection.hpp"
#include "support/deadline.hpp"

namespace entrepot::etl::db {
namespace {

constexpr const char* lock_file_name = "server.lock";
constexpr double longest_wait_seconds = 300;  // recovery after a crash can be slow

// Each byte of the lock file is a lock. The kernel frees a lock however its holder ends, so none can go stale.
enum class LockByte : std::uint8_t {
    users,    // shared by all who use the server; whoever gets it alone may stop the server
    control,  // held while creating, starting or leaving
    server,   // shared by the server's own processes
    keeper    // held by the process that stops the server if its users are killed
};

struct flock lock_request(LockByte byte, short kind) {
    return {.l_type = kind, .l_whence = SEEK_SET, .l_start = static_cast<off_t>(byte), .l_len = 1};
}

bool set_lock(const Descriptor& file, LockByte byte, short kind, int command = F_OFD_SETLKW) {
    struct flock request = lock_request(byte, kind);
    while (::fcntl(file.number(), command, &request) != 0) {
        if (errno != EINTR) return false;
    }
    return true;
}

bool is_held(const Descriptor& file, LockByte byte) {
    struct flock request = lock_request(byte, F_WRLCK);
    return ::fcntl(file.number(), F_OFD_GETLK, &request) == 0 && request.l_type != F_UNLCK;
}

class Control {
public:
    explicit Control(const Descriptor& file) : file_(file) { set_lock(file, LockByte::control, F_WRLCK); }
    ~Control() { set_lock(file_, LockByte::control, F_UNLCK); }

private:
    const Descriptor& file_;
};

void pause_briefly() {
    std::this_thread::sleep_for(std::chrono::milliseconds(3));
}

void stop_server(const std::filesystem::path& home, const Descriptor& locks) {
    const Deadline deadline(longest_wait_seconds);
    // Asked again and again, as a server that is only just starting cannot be found yet.
    for (int round = 0; is_held(locks, LockByte::server) && !deadline.passed(); ++round) {
        if (round % 100 == 0) request_shutdown(home);
        pause_briefly();
    }
}

[[noreturn]] void keep_server(const std::filesystem::path& home) noexcept {
    try {
        ::prctl(PR_SET_NAME, "postgres-keeper");
        for (const int number : {SIGINT, SIGTERM}) std::signal(number, SIG_DFL);
        ::closefrom(0);
        const Descriptor locks(home / lock_file_name, O_RDWR);
        if (::chdir("/") == 0 && set_lock(locks, LockByte::keeper, F_WRLCK, F_OFD_SETLK) &&
            set_lock(locks, LockByte::users, F_WRLCK)) {
            stop_server(home, locks);
        }
    } catch (const std::exception&) {
        ::_exit(1);
    }
    ::_exit(0);
}

std::filesystem::path made_home(const std::filesystem::path& home) {
    std::error_code error;
    if (std::filesystem::create_directories(home, error)) {
        std::filesystem::permissions(home, std::filesystem::perms::owner_all, error);
    }
    if (error || ::access(home.c_str(), W_OK) != 0) {
        throw ConnectionLost(
            fmt::format("cannot keep the private database in {}: set ENTREPOT_HOME to a folder that you may write to",
                        home.string()));
    }
    return std::filesystem::canonical(home);
}

}  // namespace

PrivateServer::PrivateServer(const std::filesystem::path& home)
    : home_(made_home(home)), locks_(home_ / lock_file_name, O_RDWR | O_CREAT | O_NOFOLLOW) {
    if (!set_lock(locks_, LockByte::users, F_RDLCK)) {
        throw ConnectionLost(
            fmt::format("cannot lock files in {}: set ENTREPOT_HOME to a folder on a local disk", home_.string()));
    }
    ensure_running();
}

PrivateServer::~PrivateServer() {
    // Users leave one at a time, so the last can tell that it is the last.
    const Control control(locks_);
    if (set_lock(locks_, LockByte::users, F_WRLCK, F_OFD_SETLK)) stop_server(home_, locks_);
    set_lock(locks_, LockByte::users, F_UNLCK);
}

void PrivateServer::ensure_running() {
    const Control control(locks_);
    if (!cluster_) cluster_.emplace(home_);
    if (!is_held(locks_, LockByte::keeper)) start_keeper();

    const Deadline deadline(longest_wait_seconds);
    bool started = false;
    while (!accepts_connections(connection_options())) {
        if (!is_held(locks_, LockByte::server) || deadline.passed()) {
            if (started || deadline.passed()) {
                throw ConnectionLost(cluster_->why_not_started());
            }
            const Descriptor sign_of_life(home_ / lock_file_name, O_RDONLY);
            set_lock(sign_of_life, LockByte::server, F_RDLCK);
            cluster_->start(sign_of_life.number());
            started = true;
        }
        pause_briefly();
    }
}

void PrivateServer::start_keeper() const {
    const pid_t child = ::fork();
    if (child == 0) {
        ::setsid();
        if (::fork() == 0) keep_server(home_);
        ::_exit(0);
    }
    while (child > 0 && ::waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
    }
}

std::filesystem::path default_home() {
    if (const std::string home = environment_variable("ENTREPOT_HOME"); !home.empty()) return home;
    // Not XDG_DATA_HOME: cron does not set it, and would find another database than the user's shell does.
    std::string home = environment_variable("HOME");
    if (const passwd* account = home.empty() ? ::getpwuid(::geteuid()) : nullptr) home = account->pw_dir;
    if (home.empty()) throw ConnectionLost("there is no home folder for the private database: set ENTREPOT_HOME");
    return std::filesystem::path(home) / ".local/share/entrepot";
}

}  // namespace entrepot::etl::db
