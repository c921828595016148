#include "formats/job_order.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "base/text.hpp"

namespace shoplab {

std::vector<int> read_job_order(const Shop& shop, const Node& text) {
    std::unordered_map<std::string, int> numbers;
    for (const std::string& name : shop.jobs) numbers.emplace(name, numbers.size());

    std::vector<int> order;
    std::vector<bool> seen(shop.jobs.size());
    const std::vector<std::string> pieces = split(text.as_text(), ',');
    for (std::size_t index = 0; index < pieces.size(); ++index) {
        std::string name = pieces[index];
        while (trim(name).starts_with('"') && std::ranges::count(name, '"') % 2 == 1 && index + 1 < pieces.size())
            name += "," + pieces[++index];
        if (!numbers.contains(name)) name = std::string{trim(name)};
        if (!numbers.contains(name) && name.size() > 1 && name.starts_with('"') && name.ends_with('"')) {
            name = replace_all(name.substr(1, name.size() - 2), "\"\"", "\"");
        }
        if (!numbers.contains(name)) text.fail(fmt::format("there is no job '{}'{}", name, suggest(name, shop.jobs)));
        if (seen[order.emplace_back(numbers[name])]) text.fail(fmt::format("the job '{}' is listed twice", name));
        seen[order.back()] = true;
    }
    std::vector<std::string> missing;
    for (std::size_t job = 0; job < seen.size(); ++job) {
        if (!seen[job]) missing.push_back(shop.jobs[job]);
    }
    if (!missing.empty()) text.fail("the order must have every job, but lacks " + join_first(missing, 5));
    return order;
}

}  // namespace shoplab
