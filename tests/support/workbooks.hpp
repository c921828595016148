#pragma once

#include <boost/crc.hpp>
#include <string>
#include <vector>

namespace shoplab::testing {

/// A ZIP archive of these names and contents, without compression.
inline std::string archive_of(const std::vector<std::pair<std::string, std::string>>& files) {
    const auto bytes = [](std::size_t value, int count) {
        std::string text;
        for (int byte = 0; byte < count; ++byte) text += static_cast<char>(value >> (8 * byte));
        return text;
    };
    std::string body;
    std::string directory;
    for (const auto& [name, content] : files) {
        boost::crc_32_type crc;
        crc.process_bytes(content.data(), content.size());
        const std::string facts = bytes(20, 2) + bytes(0, 8) + bytes(crc.checksum(), 4) + bytes(content.size(), 4) +
                                  bytes(content.size(), 4) + bytes(name.size(), 4);
        directory += "PK\1\2" + bytes(20, 2) + facts + std::string(10, '\0') + bytes(body.size(), 4) + name;
        body += "PK\3\4" + facts + name + content;
    }
    return body + directory + "PK\5\6" + bytes(0, 4) + bytes(files.size(), 2) + bytes(files.size(), 2) +
           bytes(directory.size(), 4) + bytes(body.size(), 4) + bytes(0, 2);
}

/// A workbook with an empty sheet, and then the sheet Plan. The arguments are the XML inside the roots of its parts.
inline std::string workbook_of(const std::string& sheet, const std::string& strings = "",
                               const std::string& styles = "") {
    return archive_of(
        {{"xl/workbook.xml",
          R"(<workbook><sheets><sheet name="Blank" r:id="a"/><sheet name="Plan" r:id="b"/></sheets></workbook>)"},
         {"xl/_rels/workbook.xml.rels",
          R"(<Relationships><Relationship Id="a" Type="x/worksheet" Target="a.xml"/><Relationship Id="b" Type="x/worksheet" Target="/xl/b.xml"/>)"
          R"(<Relationship Id="c" Type="x/sharedStrings" Target="c.xml"/><Relationship Id="d" Type="x/styles" Target="d.xml"/></Relationships>)"},
         {"xl/a.xml", "<worksheet><sheetData/></worksheet>"},
         {"xl/b.xml", "<worksheet><sheetData>" + sheet + "</sheetData></worksheet>"},
         {"xl/c.xml", "<sst>" + strings + "</sst>"},
         {"xl/d.xml", "<styleSheet>" + styles + "</styleSheet>"}});
}

}  // namespace shoplab::testing
