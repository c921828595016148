#include "io/own_program.hpp"

#include <iconv.h>

#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

namespace shoplab {
namespace {

constexpr const char* running_file = "/proc/self/exe";

std::filesystem::path& bundle_root() {
    static std::filesystem::path root;
    return root;
}

}  // namespace

// The programs that we start have the system's C library, so no variable of the bundle may be left for them. Ours reads
// GCONV_PATH only once, at the first conversion.
void notice_bundle() {
    const char* root = std::getenv("SHOPLAB_BUNDLE");
    if (root == nullptr) return;
    bundle_root() = root;
    unsetenv("SHOPLAB_BUNDLE");
    const char* own = std::getenv("GCONV_PATH");
    const auto before = own != nullptr ? std::optional<std::string>{own} : std::nullopt;
    setenv("GCONV_PATH", (bundle_root() / "lib/shoplab/gconv").c_str(), 1);
    if (iconv_t first = iconv_open("UTF-8", "UTF-16"); reinterpret_cast<std::intptr_t>(first) != -1) iconv_close(first);
    before ? setenv("GCONV_PATH", before->c_str(), 1) : unsetenv("GCONV_PATH");
}

std::filesystem::path own_program() {
    std::error_code ignored;
    return bundle_root().empty() ? std::filesystem::read_symlink(running_file, ignored) : own_program_in(bundle_root());
}

std::filesystem::path own_program_in(const std::filesystem::path& folder) {
    return folder / (bundle_root().empty() ? "shoplab" : "bin/shoplab");
}

void copy_own_program(const std::filesystem::path& folder) {
    create_directories(own_program_in(folder).parent_path());
    copy_file(bundle_root().empty() ? running_file : own_program(), own_program_in(folder));
    if (bundle_root().empty()) return;
    create_directories(folder / "lib");
    copy(bundle_root() / "lib/shoplab", folder / "lib/shoplab", std::filesystem::copy_options::recursive);
}

}  // namespace shoplab
