#include "interrupt.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <initializer_list>

namespace shoplab::cli {
namespace {

std::atomic<bool> stop_flag{false};
std::atomic<int> signal_status{0};
std::atomic<bool> deadline{false};

void leave(int /*signal*/) { _exit(signal_status); }

void note(int signal) {
    if (stop_flag && !deadline) leave(signal);
    if (stop_flag) return;
    signal_status = 128 + signal;
    stop_flag = true;
    const itimerval once{{}, {0, 900'000}};
    if (deadline) setitimer(ITIMER_REAL, &once, nullptr);
}

void handle(int signal, void (*handler)(int)) {
    struct sigaction action{};
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART;
    sigaction(signal, &action, nullptr);
}

}  // namespace

const std::atomic<bool>& catch_interrupts(bool with_deadline) {
    deadline = with_deadline;
    handle(SIGALRM, leave);
    handle(SIGINT, note);
    handle(SIGTERM, note);
    struct sigaction hangup{};
    sigaction(SIGHUP, nullptr, &hangup);
    if (hangup.sa_handler != SIG_IGN) handle(SIGHUP, note);
    return stop_flag;
}

int interrupt_status() { return signal_status; }

}  // namespace shoplab::cli
