#include "render/table.hpp"

#include <cmath>

#include "render/escape.hpp"
#include "support/support.hpp"

namespace shoplab::testing {
namespace {

TEST_CASE("a table in each format") {
    const Table table{
        "t", "T", {"Name", "x"}, {{"a_b & 50%", Cell::fixed(-1.23456, 2)}, {"=<b>|", Cell::fixed(NAN, 2)}}};
    CHECK(table.to_text() == "T\nName           x\na_b & 50%  -1.23\n=<b>|\n");
    CHECK(table.to_csv() == "Name,x\na_b & 50%,-1.23456\n'=<b>|,\n");
    CHECK_CONTAINS(table.to_markdown(), "|---|--:|\n| a\\_b &amp; 50% | -1.23 |\n| =&lt;b&gt;\\| |  |\n");
    CHECK_CONTAINS(table.to_latex(),
                   "\\begin{tabular}{lr}\n\\toprule\nName & x \\\\\n\\midrule\na\\_b \\& 50\\% & $-$1.23 \\\\\n");
    CHECK_CONTAINS(table.to_html(), "<td>=&lt;b&gt;|</td>");
}

TEST_CASE("columns that spell another out come last in CSV, take its place on a page, and show nowhere else") {
    Table table{"t", "T", {"Name", "x", "a", "b"}, {{"a=1 b=2", "7", "1", "2"}}};
    table.spelling = {0, 2};
    CHECK(table.to_csv() == "Name,x,a,b\na=1 b=2,7,1,2\n");
    CHECK(table.to_text() == "T\nName     x\na=1 b=2  7\n");
    CHECK_CONTAINS(table.to_html(), "<tr><td>1</td><td>2</td><td>7</td></tr>");
}

TEST_CASE("users' text cannot leave a gnuplot string or a file name") {
    CHECK(quote_gnuplot("`a`\\\"1@x\n") == R"("\140a\140\134\00421\100x ")");
    CHECK(slug("../Säge \"2\"") == "s-ge-2");
}

}  // namespace
}  // namespace shoplab::testing
