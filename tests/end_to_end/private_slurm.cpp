#include "end_to_end/private_slurm.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <netdb.h>
#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>

#include "base/host.hpp"
#include "base/text.hpp"

namespace shoplab::testing {
namespace {

std::optional<std::filesystem::path> find_daemon(const std::string& name) {
    const std::filesystem::path usual = "/usr/sbin/" + name;
    return exists(usual) ? usual : find_program(name);
}

/// With NoInAddrAny, the daemons listen on the address of the host's name.
std::string own_address() {
    const hostent* host = gethostbyname(host_name().c_str());
    return host == nullptr ? "" : inet_ntoa(*reinterpret_cast<const in_addr*>(host->h_addr_list[0]));
}

std::array<int, 2> free_ports() {
    const std::array sockets{socket(AF_INET, SOCK_STREAM, 0), socket(AF_INET, SOCK_STREAM, 0)};
    std::array<int, 2> ports{};
    for (std::size_t index = 0; index < ports.size(); ++index) {
        sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
        socklen_t size = sizeof address;
        REQUIRE(bind(sockets[index], reinterpret_cast<sockaddr*>(&address), size) == 0);
        getsockname(sockets[index], reinterpret_cast<sockaddr*>(&address), &size);
        ports[index] = ntohs(address.sin_port);
    }
    for (const int descriptor : sockets) close(descriptor);
    return ports;
}

constexpr const char* slurm_configuration = R"(ClusterName=private
SlurmctldHost={host}({address})
SlurmctldPort={controller_port}
SlurmdPort={node_port}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={folder}munge.socket
StateSaveLocation={folder}state
SlurmdSpoolDir={folder}spool
SlurmctldPidFile={folder}slurmctld.pid
SlurmdPidFile={folder}slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=3
NodeName=node NodeHostname={host} NodeAddr={address} CPUs=4
PartitionName=all Nodes=node Default=YES State=UP
)";

}  // namespace

bool PrivateSlurm::is_possible() {
    if (!std::ranges::all_of(std::array{"munged", "slurmctld", "slurmd", "sbatch"},
                             [](const char* name) { return find_daemon(name).has_value(); })) {
        return skip("Slurm is not installed; scripts/dependencies.sh ci installs it"), false;
    }
    if (!own_address().starts_with("127.")) return skip("this host's name is no loopback address"), false;
    return true;
}

PrivateSlurm::PrivateSlurm() {
    const std::string folder = space_ / "";
    const auto [controller_port, node_port] = free_ports();
    space_.write("slurm.conf",
                 fmt::format(slurm_configuration, fmt::arg("host", split(host_name(), '.').front()),
                             fmt::arg("address", own_address()), fmt::arg("controller_port", controller_port),
                             fmt::arg("node_port", node_port), fmt::arg("user", getpwuid(getuid())->pw_name),
                             fmt::arg("folder", folder)));
    REQUIRE(space_.run({"dd", "if=/dev/urandom", "of=munge.key", "bs=128", "count=1"}).status == 0);
    permissions(space_ / "munge.key", std::filesystem::perms::owner_read);
    // --force, as munged would rather have a socket that every user can reach.
    start("munged",
          {"--foreground", "--force", "--socket=" + folder + "munge.socket", "--key-file=" + folder + "munge.key",
           "--pid-file=" + folder + "munge.pid", "--seed-file=" + folder + "munge.seed"});
    wait_until([&] { return exists(space_ / "munge.socket"); });
    create_directory(space_ / "spool");
    start("slurmctld", {"-D"});
    start("slurmd", {"-D", "-N", "node"});
    wait_until([&] {
        for (const auto& daemon : daemons_)
            if (daemon->wait_for(0)) FAIL(space_.read("slurmctld.log"), space_.read("slurmd.log"));
        return trim(run({"sinfo", "--noheader", "--format=%T"}).out) == "idle";
    });
}

PrivateSlurm::~PrivateSlurm() {
    run({"scancel", "--me"});
    for (int turn = 0; turn < 100 && !is_idle(); ++turn) usleep(100'000);
    for (; !daemons_.empty(); daemons_.pop_back()) {
        daemons_.back()->send_signal(SIGTERM);
        daemons_.back()->wait_for(10);
    }
}

std::vector<std::string> PrivateSlurm::environment() const {
    return {"env", "-i", fmt::format("PATH={}", std::getenv("PATH")), "SLURM_CONF=" + (space_ / "slurm.conf").string()};
}

Ended PrivateSlurm::run(const std::vector<std::string>& command) const {
    std::vector<std::string> words = environment();
    words.insert(words.end(), command.begin(), command.end());
    return space_.run(words);
}

bool PrivateSlurm::is_idle() const { return run({"squeue", "--noheader"}).out.empty(); }

void PrivateSlurm::start(const std::string& daemon, const std::vector<std::string>& arguments) {
    std::vector<std::string> words = environment();
    words.erase(words.begin());
    words.push_back(find_daemon(daemon).value());
    words.insert(words.end(), arguments.begin(), arguments.end());
    daemons_.push_back(std::make_unique<ChildProcess>(
        ChildProcess::Setup{find_program("env").value(), words, space_ / "", space_ / (daemon + ".log")}));
}

}  // namespace shoplab::testing
