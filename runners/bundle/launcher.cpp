// The bin/shoplab of a bundle. It is linked statically, and starts the program through the loader that the bundle
// carries, so that nothing of the system's C library is used.
#include <sys/auxv.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

int main(int argc, char** argv) {
    // The name under which it was started serves even where /proc is not mounted.
    const auto* name = reinterpret_cast<const char*>(getauxval(AT_EXECFN));  // NOLINT(performance-no-int-to-ptr)
    std::error_code ignored;
    const std::filesystem::path root = std::filesystem::canonical(name, ignored).parent_path().parent_path();
    const std::filesystem::path libraries = root / "lib/shoplab";
    if (libraries.string().find_first_of(":;") != std::string::npos) {
        std::fputs("shoplab: the loader cannot search a folder with ':' or ';' in its path; move the bundle\n", stderr);
        return 2;
    }
    std::vector<std::string> words{libraries / "loader", "--inhibit-cache", "--library-path", libraries,
                                   libraries / "program"};
    words.insert(words.end(), argv + 1, argv + argc);
    std::vector<char*> arguments;
    for (std::string& word : words) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    setenv("SHOPLAB_BUNDLE", root.c_str(), 1);
    execv(arguments.front(), arguments.data());
    std::perror(("shoplab: cannot start " + words.front() + "; keep the bundle's bin and lib together").c_str());
    return 127;
}
