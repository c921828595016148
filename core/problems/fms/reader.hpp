#pragma once

#include <memory>
#include <optional>

#include "formats/job_table.hpp"
#include "problems/fms/request.hpp"

namespace shoplab::fms {

inline constexpr std::int64_t most_operations = 8'000'000;

std::shared_ptr<const Request> read_request(const Node& document);

/// Problem::read_table: the columns are `type` and, optionally, `count`.
Node read_sheet_table(JobTable& table, const Node& document);

/// The line of a native document. Its jobs, if it has any, are left aside.
Line read_line(const Node& document);

/// Sheets of one type in a row.
struct Batch {
    int type = 0;
    std::int64_t count = 1;
};

/// Reads the entries of `jobs` and the lines of a stream: `body`, or `{type: body, count: 8}`.
class BatchReader {
public:
    explicit BatchReader(const Line& line);

    Batch read(const Node& entry, std::int64_t most) const;
    int type(const Node& name) const;

private:
    const Line& line_;
    std::unordered_map<std::string, int> numbers_;
};

/// The native document for an SPInstance XML file, or nothing if `text` is not XML. See Problem::convert.
std::optional<Node> convert_xml(const std::string& text, const std::string& part, const Place& place);

}  // namespace shoplab::fms
