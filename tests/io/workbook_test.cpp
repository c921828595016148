#include "io/workbook.hpp"

#include "io/cell_format.hpp"
#include "support/support.hpp"
#include "support/workbooks.hpp"

namespace shoplab::testing {
namespace {

std::string sheet_text(const std::string& bytes, const std::string& sheet = "") {
    return workbook_to_csv(bytes, sheet, Place::in("b"), 1U << 20U);
}

TEST_CASE("a sheet's strings, formulas, times and dates keep their rows") {
    const std::string book = workbook_of(
        R"(<row r="2"><c r="B2" t="s"><v>1</v></c><c t="inlineStr"><is><t>a "b"</t></is></c></row>)"
        R"(<row><c><f>0.1+0.2</f><v>0.30000000000000004</v></c><c s="1"><v>1.0625</v></c><c s="2"><v>45413</v></c></row>)"
        R"(<row><c t="str"><f>x</f><v>12</v></c><c><f>1+1</f><v/></c><c t="e"><v>#N/A</v></c></row>)",
        "<si><t>unused</t></si><si><r><t>sa</t></r><r><t>w</t></r><rPh><t>no</t></rPh></si>",
        R"(<numFmts><numFmt numFmtId="170" formatCode="[h]:mm;@"/></numFmts><cellXfs><xf/><xf numFmtId="170"/><xf numFmtId="14"/></cellXfs>)");
    CHECK(sheet_text(book) == ",,\n,\"saw\",\"a \"\"b\"\"\"\n0.3,25:30,2024-05-01\n12,\"#UNCOMPUTED!\",\"#N/A\"\n");
    CHECK(sheet_text(book, "plan") == sheet_text(book, "2"));
    CHECK_CONTAINS(input_error([&] { sheet_text(book, "Blank"); }), "is empty");
    CHECK_CONTAINS(input_error([&] { sheet_text(book, "Plam"); }), "did you mean 'Plan'?");
}

TEST_CASE("only the letters of a number format that stand for the value count") {
    CHECK(custom_format("0.0 \"hours\"") == CellFormat::number);
    CHECK(custom_format("[Red]General\\ \\h") == CellFormat::number);
    CHECK(custom_format("[$-409]h:mm AM/PM") == CellFormat::minutes);
    CHECK(custom_format("mm:ss.0") == CellFormat::seconds);
    CHECK(custom_format("dd\\.mm\\.yyyy hh:mm") == CellFormat::date);
}

TEST_CASE("the limit holds for what a workbook unpacks to, and a damaged one is refused") {
    const auto refusal = [](const std::string& bytes) { return input_error([&] { sheet_text(bytes); }); };
    CHECK_CONTAINS(refusal(workbook_of(std::string(2'000'000, ' '))), "larger than the limit");
    std::string repeated;
    for (int cell = 0; cell < 200; ++cell) repeated += "<c t='s'><v>0</v></c>";
    CHECK_CONTAINS(
        refusal(workbook_of("<row>" + repeated + "</row>", "<si><t>" + std::string(10'000, 'x') + "</t></si>")),
        "larger than the limit");
    CHECK_CONTAINS(refusal(workbook_of("<row><c t='s'><v>9</v></c></row>")), "damaged");
    CHECK_CONTAINS(refusal(workbook_of("").substr(0, 300)), "damaged");
    CHECK_CONTAINS(refusal(archive_of({{"content.xml", "<a/>"}})), "no Excel workbook");
}

}  // namespace
}  // namespace shoplab::testing
