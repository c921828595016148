#include "io/csv.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "io/matrix_file.hpp"
#include "support/support.hpp"

namespace shoplab::testing {
namespace {

TEST_CASE("YAML is strict, and errors have their place") {
    CHECK_CONTAINS(input_error([] { yaml("a: 1\nb: 2\na: 3"); }), "test.yaml:3:1: 'a' is given twice");
    CHECK_CONTAINS(input_error([] { yaml("a: [1, 2"); }), "test.yaml:");
    CHECK_CONTAINS(input_error([] { yaml("a: 1\n---\nb: 2"); }), "document");
    CHECK_CONTAINS(input_error([] { yaml("a: &x [*x]"); }), "test.yaml:1");
    CHECK_CONTAINS(input_error([] { yaml("sead: 1").allow_keys({"seed", "name"}); }), "did you mean 'seed'?");
    CHECK(yaml("a: 010").at("a").as_integer() == 10);
    CHECK(yaml("a: &x [1, 2]\nb: *x").at("b").items().size() == 2);

    std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n";
    for (int level = 1; level < 12; ++level) {
        const std::string alias = "*a" + std::to_string(level - 1) + ", ";
        bomb += "a" + std::to_string(level) + ": &a" + std::to_string(level) + " [" + alias + alias + alias + alias +
                alias + "x]\n";
    }
    CHECK_CONTAINS(input_error([&] { yaml(bomb); }), "alias");
}

TEST_CASE("any text survives JSON, YAML and CSV") {
    for (const std::string text :
         {"Säge \"2\"", "=1+1", "a_b & 50%", "no", "010", "a: b, c # d", "back\\slash", "'quoted'"}) {
        const Node node = Node::map({{"key", Node::string(text)}});
        CHECK(parse_json(to_json(node), {}).at("key").as_text() == text);
        CHECK(yaml(to_yaml(node)).at("key").as_text() == text);
        CHECK(parse_csv("a,b\n" + csv_line({text, "1"}), {}).rows[0].cells[0] == text);
    }
    CHECK(csv_cell("=1+1") == "'=1+1");
    CHECK(csv_cell("-1.5") == "-1.5");
}

TEST_CASE("tables as spreadsheets save them") {
    const Csv table = parse_csv(decode_text("\xEF\xBB\xBFname;time\r\n\r\n a ;1,5\r\n", {}), Place::in("t.csv"));
    CHECK(table.rows[0].cells[0] == "a");
    CHECK(table.number(table.rows[0], table.column("time")) == "1.5");
    CHECK_CONTAINS(input_error([&] { table.column("tim"); }), "did you mean 'time'?");
    CHECK_CONTAINS(input_error([] { parse_csv("a,b\n1,2\n3\n", Place::in("t.csv")); }), "t.csv:3");
}

TEST_CASE("a matrix is read either way round, and refused if it could be both") {
    for (const char* text : {"3 2\n1 2 3\n4 5 6\n", "3 2\n1 4\n2 5\n3 6\n", "3 2\n0 1 1 4\n0 2 1 5\n0 3 1 6\n"}) {
        const Matrix matrix = parse_matrices(text, {}).front();
        CHECK(matrix.jobs == 3);
        CHECK(matrix.at(1, 1).millionths == 5'000'000);
    }
    for (const char* text :
         {"2 2\n1 2\n3 4\n", "3 2\n1 2 3\n4 5\n", "3 2\n1 2 3\n4 5 -6\n", "2000000000 2\n1 2\n", ""}) {
        CHECK_CONTAINS(input_error([&] { parse_matrices(text, Place::in("m.txt")); }), "m.txt");
    }
}

}  // namespace
}  // namespace shoplab::testing
