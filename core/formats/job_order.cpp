#include "formats/job_order.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "base/text.hpp"

namespace shoplab {
namespace {

/// The pieces between the `separator`s that stand outside quotes. A quote inside a name, as in 5" pipe, opens nothing.
std::vector<std::string> split_outside_quotes(std::string_view text, char separator) {
    std::vector<std::string> pieces(1);
    bool quoted = false;
    char before = ',';
    for (const char letter : text) {
        if (letter == '"') quoted = !quoted && (before == ',' || before == '/' || before == '"');
        if (letter != ' ') before = letter;
        if (letter == separator && !quoted) {
            pieces.emplace_back();
        } else {
            pieces.back() += letter;
        }
    }
    return pieces;
}

std::string unquoted(std::string_view piece) {
    const std::string_view name = trim(piece);
    const bool quoted = name.size() > 1 && name.starts_with('"') && name.ends_with('"');
    return quoted ? replace_all(std::string{name.substr(1, name.size() - 2)}, "\"\"", "\"") : std::string{name};
}

}  // namespace

std::vector<std::string> split_names(std::string_view text) {
    std::vector<std::string> names = split_outside_quotes(text, ',');
    for (std::string& name : names) name = unquoted(name);
    return names;
}

JobOrder job_order_of(const Shop& shop, const std::vector<std::vector<std::string>>& names, const Place& place) {
    std::unordered_map<std::string, int> numbers;
    for (const std::string& name : shop.jobs) numbers.emplace(name, numbers.size());
    JobOrder order;
    std::vector<bool> seen(shop.jobs.size());
    for (const std::vector<std::string>& line : names) {
        order.emplace_back();
        for (const std::string& name : line) {
            const auto found = numbers.find(name);
            if (found == numbers.end())
                throw InputError{place, fmt::format("there is no job '{}'{}", name, suggest(name, shop.jobs))};
            if (seen[found->second]) throw InputError{place, fmt::format("the job '{}' is listed twice", name)};
            seen[order.back().emplace_back(found->second)] = true;
        }
    }
    std::vector<std::string> missing;
    for (std::size_t job = 0; job < seen.size(); ++job) {
        if (!seen[job]) missing.push_back(shop.jobs[job]);
    }
    if (!missing.empty()) throw InputError{place, "the order must have every job, but lacks " + join_first(missing, 5)};
    return order;
}

JobOrder read_job_order(const Shop& shop, const Node& text) {
    const std::unordered_set<std::string> known{shop.jobs.begin(), shop.jobs.end()};
    std::vector<std::vector<std::string>> names(1);
    for (const std::string& piece : split_outside_quotes(text.as_text(), ',')) {
        // A name may hold a slash or outer spaces itself.
        if (const std::string whole{trim(piece)}; known.contains(piece) || known.contains(whole)) {
            names.back().push_back(known.contains(piece) ? piece : whole);
            continue;
        }
        const std::vector<std::string> parts = split_outside_quotes(piece, '/');
        for (const std::string& part : parts) {
            if (&part != &parts.front()) names.emplace_back();
            if (parts.size() == 1 || !trim(part).empty()) names.back().push_back(unquoted(part));
        }
    }
    return job_order_of(shop, names, text.place());
}

std::string format_job_order(const Shop& shop, const JobOrder& order) {
    // With a slash in any name, A/B could be that name.
    const auto has_slash = [](const std::string& name) { return name.find('/') != std::string::npos; };
    const bool quote_all = order.size() > 1 && std::ranges::any_of(shop.jobs, has_slash);
    std::vector<std::string> lines;
    for (const std::vector<int>& line : order) {
        std::vector<std::string> names;
        for (const int job : line) {
            const std::string& name = shop.jobs[job];
            const bool is_plain = !quote_all && name.find_first_of(",\"") == std::string::npos && trim(name) == name;
            names.push_back(is_plain ? name : '"' + replace_all(name, "\"", "\"\"") + '"');
        }
        lines.push_back(join(names, ","));
    }
    return join(lines, "/");
}

}  // namespace shoplab
