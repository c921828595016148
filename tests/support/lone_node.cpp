// Preloaded into a process, this makes it a node of its own on a file system whose locks hold only within a node: every
// lock is granted, none is seen, and the host is named by the variable NODE_NAME.
#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include <cstdarg>
#include <cstdio>
#include <cstdlib>

namespace {

int control(int descriptor, int command, void* argument) {
    if (command == F_SETLK || command == F_SETLKW || command == F_OFD_SETLK || command == F_OFD_SETLKW) return 0;
    if (command == F_GETLK || command == F_OFD_GETLK) {
        static_cast<struct flock*>(argument)->l_type = F_UNLCK;
        return 0;
    }
    return reinterpret_cast<int (*)(int, int, ...)>(dlsym(RTLD_NEXT, "fcntl"))(descriptor, command, argument);
}

}  // namespace

extern "C" int fcntl(int descriptor, int command, ...) {
    va_list more;
    va_start(more, command);
    void* argument = va_arg(more, void*);
    va_end(more);
    return control(descriptor, command, argument);
}

extern "C" int fcntl64(int descriptor, int command, ...) __attribute__((alias("fcntl")));

extern "C" int gethostname(char* name, size_t size) noexcept {
    const char* given = std::getenv("NODE_NAME");
    std::snprintf(name, size, "%s", given != nullptr ? given : "node");
    return 0;
}
