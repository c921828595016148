#include <cmath>

#include "base/random.hpp"
#include "base/text.hpp"
#include "support/support.hpp"
#include "tuning/space_points.hpp"

namespace shoplab {
namespace {

std::vector<Settings> draw_points(const ParameterSpace& space, std::size_t count) {
    Random random{7};
    std::vector<Settings> points;
    while (points.size() < count) {
        std::vector<double> shares(space.dimensions.size());
        for (double& share : shares) share = random.unit();
        if (auto point = point_of(space, shares)) points.push_back(std::move(*point));
    }
    return points;
}

TEST_CASE("conditions follow R's precedence and its rules for NA") {
    Settings values;
    values.set("a", "2");
    values.set("mode.x", "very low");
    for (const char* text :
         {"a == 2", "a == '2'", "a %in% c(1, 2L)", "a %in% 1:3", "!a %in% c(3)", "a > 1 & a < 10 # why", "-a^2 == -4",
          "a * 2 + 1 >= 5", "mode.x != \"high\"", "gone == 1 || a == 2", "!(gone %in% c(1))", "is.na(gone)",
          "as.numeric(a) > 1e-1", "TRUE", "max(a, 7) %% 4 == 3", "a == 1 & a == 3 | a == 2"})
        CHECK_MESSAGE(RExpression(text, {}).holds(values), std::string{text});
    for (const char* text : {"gone == 1", "gone != 1", "!(gone == 1)", "gone > 1 && a == 2", "a != 2", "a <= 1"})
        CHECK_FALSE_MESSAGE(RExpression(text, {}).holds(values), std::string{text});
}

TEST_CASE("a parameter file's points keep its types, scales, conditions and forbidden combinations") {
    const ParameterSpace space = ParameterSpace::parse(R"r(
part  "--part "  i      (1, "size / 2")  | level != "very low"
size  "--size="  i,log  (2, 2000)
level ""         o      ("very low", low, high)
rate  "-r "      r      (-1, 1)          | part > 3 & size < 1000
[forbidden]
level == "high" & size < 10
)r",
                                                       {});
    int small = 0;
    int rated = 0;
    for (const Settings& point : draw_points(space, 1'000)) {
        const std::int64_t size = parse_integer(point.text("size")).value();
        const bool has_part = point.find("part") != nullptr;
        CHECK(has_part == (point.text("level") != "very low"));
        CHECK((!has_part || point.integer("part") <= size / 2));
        CHECK((point.find("rate") != nullptr) == (has_part && point.integer("part") > 3 && size < 1000));
        CHECK_FALSE((point.text("level") == "high" && size < 10));
        CHECK(point_of(space, shares_of(space, point)) == point);
        small += size < 63 ? 1 : 0;
        rated += point.find("rate") != nullptr ? 1 : 0;
    }
    CHECK(small > 400);
    CHECK(rated > 100);
}

TEST_CASE("a fault in a parameter file is named with its line") {
    for (const auto& [text, cause] : std::initializer_list<std::pair<std::string, const char*>>{
             {"# nothing", "declares no parameter"},
             {"a --a i (1, 2)", "p:1: expected a switch in quotes"},
             {"\na '' x (1, 2)", "p:2: expected one of the types"},
             {"a '' i (1, 2, 3)", "the two ends"},
             {"a '' i (1, 2.5)", "must be whole"},
             {"a '' r,log (0, 2)", "above 0"},
             {"a '' c (x, y) | b == x", "no parameter 'b'"},
             {"a '' c (x, y) | a = 'x'", "expected an operator"},
             {"a '' c (x, y) | nchar(a)", "does not know R's function nchar"},
             {"a '' c (x, y) | " + std::string(100'000, '('), "too long"},
             {"a '' c (x) | b == 'x'\nb '' c (x) | a == 'x'", "cycle"}})
        CHECK_CONTAINS(testing::input_error([&, &file = text] { ParameterSpace::parse(file, Place::in("p")); }), cause);
}

TEST_CASE("the examples of irace import, and their points keep their conditions") {
    const std::filesystem::path examples = "/usr/lib/R/site-library/irace/examples";
    if (!exists(examples)) return testing::skip("r-cran-irace is not installed");
    int files = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator{examples}) {
        if (!entry.path().filename().string().starts_with("parameters")) continue;
        INFO(entry.path().string());
        const std::filesystem::path forbidden = entry.path().parent_path() / "forbidden.txt";
        const ParameterSpace space = ParameterSpace::read(entry.path(), exists(forbidden) ? forbidden : "");
        for (const Settings& point : draw_points(space, 1'000)) {
            CHECK(std::ranges::all_of(space.dimensions, [&](const ParameterSpace::Dimension& dimension) {
                return (point.find(dimension.name) != nullptr) ==
                       (!dimension.condition || dimension.condition->holds(point));
            }));
        }
        ++files;
    }
    CHECK(files >= 6);
}

}  // namespace
}  // namespace shoplab
