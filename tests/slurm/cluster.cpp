#include "tests/slurm/cluster.hpp"

#include <fmt/core.h>
#include <netinet/in.h>
#include <pwd.h>
#include <sched.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <random>
#include <stdexcept>

namespace entrepot::planning_tests {
namespace {

// NoInAddrAny makes the daemons listen only on the address of the host's name. cred_expire is also how long a requeued
// job has to wait.
constexpr std::string_view slurm_conf = R"(ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={controller_port}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={home}/munge.socket,cred_expire=5
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/%n
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/%n.pid
PlugStackConfig={home}/no-plugins.conf
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MaxArraySize=5
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port={first_port} CPUs=2
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port={second_port} CPUs=2
PartitionName=all Nodes=n1,n2 Default=YES State=UP
)";

std::array<int, 3> free_ports() {
    std::array<int, 3> sockets{};
    std::array<int, 3> ports{};
    for (std::size_t index = 0; index < ports.size(); ++index) {
        sockets[index] = socket(AF_INET, SOCK_STREAM, 0);
        sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
        socklen_t size = sizeof address;
        auto* generic = reinterpret_cast<sockaddr*>(&address);
        if (bind(sockets[index], generic, size) != 0 || getsockname(sockets[index], generic, &size) != 0) {
            throw std::runtime_error("no free port on loopback");
        }
        ports[index] = ntohs(address.sin_port);
    }
    for (const int each : sockets) close(each);
    return ports;
}

/// For this process and its children alone, whatever the machine is called.
void become_localhost() {
    constexpr std::string_view name = "localhost";
    if (unshare(CLONE_NEWUTS) != 0 || sethostname(name.data(), name.size()) != 0) {
        throw std::runtime_error("the Slurm test needs root, to keep its daemons on loopback");
    }
}

}  // namespace

SlurmCluster::SlurmCluster() {
    become_localhost();
    write_configuration();
    start({"/usr/sbin/munged", "--foreground", "--force", "--socket", home_ / "munge.socket", "--key-file",
           home_ / "munge.key", "--pid-file", home_ / "munge.pid", "--seed-file", home_ / "munge.seed"});
    if (support::eventually([&] { return std::filesystem::exists(home_ / "munge.socket"); }, 30)) {
        start({"/usr/sbin/slurmctld", "-D"});
        for (const char* node : {"n1", "n2"}) start({"/usr/sbin/slurmd", "-D", "-N", node});
        const auto is_up = [&] { return ask({"sinfo", "--noheader", "--format=%D %t"}) == "2 idle\n"; };
        if (support::eventually(is_up, 60)) return;
    }
    std::string logs;
    for (const support::Running& daemon : daemons_) logs += daemon.errors_so_far();
    throw std::runtime_error("Slurm did not start:\n" + logs);
}

SlurmCluster::~SlurmCluster() {
    ask({"scancel", "--partition=all"});
    static_cast<void>(support::eventually([&] { return ask({"squeue", "--noheader"}).empty(); }, 60));
    for (; !daemons_.empty(); daemons_.pop_back()) {
        daemons_.back().signal(SIGTERM);
        static_cast<void>(support::eventually([&] { return daemons_.back().has_ended(); }, 20));
    }
}

void SlurmCluster::write_configuration() const {
    std::random_device random;
    std::string key(128, ' ');
    for (char& byte : key) byte = static_cast<char>(random());
    support::write_file(home_ / "munge.key", key);
    std::filesystem::permissions(home_ / "munge.key", std::filesystem::perms::owner_read);
    for (const char* folder : {"state", "n1", "n2"}) std::filesystem::create_directory(home_ / folder);

    const auto [controller, first, second] = free_ports();
    support::write_file(
        home_ / "slurm.conf",
        fmt::format(slurm_conf, fmt::arg("home", home_.path().string()), fmt::arg("user", getpwuid(geteuid())->pw_name),
                    fmt::arg("controller_port", controller), fmt::arg("first_port", first),
                    fmt::arg("second_port", second)));
}

void SlurmCluster::start(std::vector<std::string> arguments) {
    daemons_.emplace_back(
        using_it({.arguments = std::move(arguments), .before_exec = [] { prctl(PR_SET_PDEATHSIG, SIGKILL); }}));
}

Launch SlurmCluster::using_it(Launch launch) const {
    launch.environment["SLURM_CONF"] = home_ / "slurm.conf";
    return launch;
}

std::string SlurmCluster::ask(std::vector<std::string> arguments) const {
    return support::run_program(using_it({std::move(arguments)})).output;
}

}  // namespace entrepot::planning_tests
