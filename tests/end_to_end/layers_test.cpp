#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

TEST_CASE("the check of layers refuses an undeclared include, a cycle, and a problem that uses another") {
    const auto complaint = [](const std::string& file, const std::string& text) {
        const Workspace space;
        for (const std::string folder : {"base", "store", "problems/a", "problems/b"}) {
            space.write(folder + "/folder.txt", folder == "base" ? "A job.\nuses:\n" : "A job.\nuses: base\n");
            space.write(folder + "/x.hpp", "#include <fmt/format.h>\n#include \"base/x.hpp\"\n");
        }
        space.write(file, text);
        const Ended ended = space.run({"cmake", "-DSOURCE=.", "-P", source_path("cmake/layers.cmake")});
        return ended.status == 0 ? "none" : ended.err;
    };
    CHECK(complaint("store/y.cpp", "#include \"store/x.hpp\"\n") == "none");
    CHECK_CONTAINS(complaint("base/y.cpp", "#include \"store/x.hpp\"\n"), "includes from store/");
    CHECK_CONTAINS(complaint("base/y.cpp", "#include \"../store/x.hpp\"\n"), "includes from ../store/");
    CHECK_CONTAINS(complaint("base/folder.txt", "A job.\nuses: store\n"), "cycle");
    CHECK_CONTAINS(complaint("problems/a/folder.txt", "A job.\nuses: base problems/b\n"), "may not use");
    CHECK_CONTAINS(complaint("new/y.cpp", ""), "folder.txt");
}

}  // namespace
}  // namespace shoplab::testing
