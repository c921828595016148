#include "io/csv.hpp"
#include "io/document.hpp"
#include "io/file.hpp"

#include "base/notices.hpp"
#include "base/text.hpp"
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

TEST_CASE("the rows of a large JSON document read as those of a small one, and keep their lines") {
    const std::string filler = "[[" + join(std::vector<std::string>(200'001, "7")) + "],\n";
    const Node document = parse_json(filler + "[ 10,\n0.25 ], [5], [], [1, -2], [1e3],\n[3, 4]]", Place::in("f"));
    CHECK(to_json(Node::list({document.items().begin() + 1, document.items().end()})) ==
          to_json(parse_json("[[10, 0.25], [5], [], [1, -2], [1e3], [3, 4]]", {})));
    CHECK(document.items().back().place().line == 4);
    for (const char* row : {"[01]]", "[1,]]", "[1 2]]", "[1.]]", "[1, 2"})
        CHECK_CONTAINS(input_error([&] { parse_json(filler + row, Place::in("f")); }), "f:2: not valid JSON");
}

TEST_CASE("every encoding and line end gives the same text") {
    using namespace std::string_literals;
    for (const std::string& bytes : {"Sä€\n"s, "\xEF\xBB\xBFSä€\r\n"s, "S\xE4\x80\r"s, "\xFF\xFES\0\xE4\0\xAC\x20\n\0"s,
                                     "\xFE\xFF\0S\0\xE4\x20\xAC\0\n"s, "S\0\xE4\0\xAC\x20\n\0"s})
        CHECK(decode_text(bytes, {}) == "Sä€\n");
    const Notices notices;
    CHECK(decode_text("ä\n\xE4 \x80\x81\n", Place::in("f")) == "ä\nä €Ɓ\n");
    CHECK_CONTAINS(notices.lines().at(0), "f:2: this line is not UTF-8");
    CHECK(decode_text("\xE4", {}, "cp1251") == "д");
    CHECK_CONTAINS(input_error([] { decode_text("a", {}, "klingon"); }), "no encoding 'klingon'");
    CHECK_CONTAINS(input_error([] { decode_text("PK\x03\x04", {}); }), "text is needed");
    CHECK_CONTAINS(input_error([] { read_text("/dev/zero", 1U << 20U); }), "limit of 1 MiB");
}

TEST_CASE("a title is told from a header, and a decimal mark from a thousands separator") {
    for (const char* text :
         {"Week 12\n\na,b,c\nx,1.5,2\n", "Week 12, final;;\n;;\na;b;c\nx;1,5;2\n", "sep=;\na;b;c\nx;1,5;2",
          "Jobs, week 12\na\tb\tc\nx\t1,5\t2\n", ",Plan,,\n,A,B,C\n,x,\"1,5\",2\n", "# a,b\na|b|c\nx|1.5|2"}) {
        CAPTURE(std::string{text});
        const Csv table = parse_csv(text, {});
        REQUIRE(table.rows.size() == 1);
        CHECK(table.column("a") == 0);
        CHECK(table.number(table.rows[0], table.column("b")) == "1.5");
    }
    const auto first = [](const char* text) {
        const Csv table = parse_csv(text, Place::in("t"));
        return table.number(table.rows[0], 1);
    };
    CHECK(first("a,b\nx,1.234") == "1.234");
    CHECK(first("a;b\nx;1,234") == "1.234");
    CHECK(first("a;b\nx;1.234\ny;0.5") == "1.234");
    CHECK(first("a\tb\nx\t1,234\ny\t2,5") == "1.234");
    for (const char* text : {"a;b\nx;1.234", "a\tb\nx\t1,234", "a,b\nx,\"1,234\"", "a\tb\nx\t1.234\ny\t2,5"})
        CHECK_CONTAINS(input_error([&] { first(text); }), "thousands separator");
}

}  // namespace
}  // namespace shoplab::testing
