#include <unistd.h>

#include "base/host.hpp"
#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

TEST_CASE("the bundle runs a campaign as an unprivileged user in an empty root, and submit copies all of it") {
    if (!has_program("cmake") || !has_program("chroot")) return;
    const Workspace space;
    const Ended made = space.run({"bash", source_path("scripts/bundle.sh"), "b.tar", SHOPLAB_BUILD});
    REQUIRE_MESSAGE(made.status == 0, made.out, made.err);
    create_directories(space / "root/out");
    REQUIRE(space.run({"tar", "-C", "root", "-xf", "b.tar"}).status == 0);

    space.write("bin/sbatch", "#!/bin/sh\necho 7\n");
    permissions(space / "bin/sbatch", std::filesystem::perms::owner_all);
    const std::string spec = "/shoplab/share/shoplab/configs/quickstart.yaml";
    CHECK(space
              .run({"env", "PATH=" + (space / "bin").string(), "root/shoplab/bin/shoplab", "submit", "root" + spec,
                    "--shards", "1", "--out", "sent"})
              .status == 0);
    CHECK_CONTAINS(space.run({"env", "sent/slurm/1/bin/shoplab", "--version"}).out, vector_target_name());

    if (getuid() != 0) return skip("only root can change the root folder");
    permissions(space / "root/out", std::filesystem::perms::all);
    const auto inside = [&](std::vector<std::string> words) {
        words.insert(words.begin(), {"chroot", "--userspec=65534:65534", "root", "/shoplab/bin/shoplab"});
        const Ended ended = space.run(words);
        CHECK_MESSAGE(ended.status == 0, ended.err);
        return ended.out;
    };
    CHECK_CONTAINS(inside({"--version"}), vector_target_name());
    CHECK_CONTAINS(inside({"run", spec, "--out", "/out", "--budget-scale", "0.05"}), " 0 failed, 0 missing");
    CHECK(exists(space / "root/out/report.html"));
    space.write("root/jobs.csv", "job,saw,mill\n\xE4,1,2\nb,3,4\n");
    CHECK_CONTAINS(inside({"solve", "/jobs.csv", "--option", "encoding=cp1251"}), "д");
}

}  // namespace
}  // namespace shoplab::testing
