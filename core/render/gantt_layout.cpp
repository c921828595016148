#include "render/gantt_layout.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "render/canvas.hpp"

namespace shoplab {
namespace {

template <class Number>
Number quantile_of(std::vector<Number> values, double share) {
    const auto at = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), at, values.end());
    return *at;
}

}  // namespace

GanttLayout::GanttLayout(const Timetable& timetable) : span{std::max<Time>(makespan_of(timetable.schedule), 1)} {
    const Shop& shop = timetable.shop;
    const Time end = span;
    for (const Time due : shop.dates.dues) span = due <= end + (end / 4) ? std::max(span, due) : span;
    has_job_rows = shop.jobs.size() <= 30 && !(shop.dates.dues.empty() && shop.dates.releases.empty());
    if (has_job_rows && !shop.dates.dues.empty()) right -= 80;

    gather_rows(timetable);
    for (const Row& row : rows) left = std::max(left, 16 + pixels_of(row.label, 11));
    for (std::size_t job = 0; job < shop.jobs.size() && has_job_rows; ++job)
        left = std::max(left, 16 + pixels_of(shorten(shop.jobs[job], 32), 11));

    const double bar_height = choose_strips(timetable);
    for (Row& row : rows) {
        std::size_t members = 1;
        for (const auto& batch : row.batches) members = std::max(members, batch.size());
        const bool begins_line = timetable.has_lines && (&row - rows.data()) % std::ssize(shop.machines) == 0;
        row.top = rows_height + (begins_line && rows_height > 0 ? 13 : 3);
        row.height = std::clamp(11 * static_cast<double>(members), bar_height, 88.0);
        rows_height = row.top + row.height + 2;
    }
}

Time GanttLayout::tick_for(Time length) {
    Time step = 1;
    for (int turn = 0; length / step > (length > 1'000'000'000 ? 5 : 12); ++turn)
        step = turn % 3 == 1 ? step / 2 * 5 : step * 2;
    return step;
}

void GanttLayout::gather_rows(const Timetable& timetable) {
    const Shop& shop = timetable.shop;
    std::map<std::pair<int, int>, std::vector<const Operation*>> servers;
    const auto key = [&](int machine, int unit) {
        return timetable.has_lines ? std::pair{unit, machine} : std::pair{machine, unit};
    };
    for (const Operation& operation : timetable.schedule)
        servers[key(operation.machine, operation.unit)].push_back(&operation);
    // Servers beyond the number of jobs can only be idle.
    for (int machine = 0; machine < std::ssize(shop.machines); ++machine) {
        const auto units = std::min<Time>(shop.machines[machine].units, std::max<Time>(std::ssize(shop.jobs), 10));
        for (int unit = 0; unit < units; ++unit) servers[key(machine, unit)];
    }
    for (auto& [server, operations] : servers) {
        const auto [machine, unit] = key(server.first, server.second);
        Row& row = rows.emplace_back(Row{shorten(timetable.server_name(machine, unit), 32)});
        const auto times = [](const Operation* operation) { return std::pair{operation->start, operation->end}; };
        std::ranges::stable_sort(operations, {}, times);
        for (const Operation* operation : operations) {
            const bool joins = !row.batches.empty() && operation->end > operation->start &&
                               times(row.batches.back().front()) == times(operation);
            (joins ? row.batches.back() : row.batches.emplace_back()).push_back(operation);
        }
    }
}

double GanttLayout::choose_strips(const Timetable& timetable) {
    constexpr double usual_height = 19;
    constexpr double most_strips = 60;
    strip_length = span;
    std::vector<Time> lengths;
    for (const Operation& operation : timetable.schedule) {
        if (operation.end > operation.start) lengths.push_back(operation.end - operation.start);
    }
    if (lengths.empty()) return usual_height;
    std::vector<double> widths;
    for (const std::string& job : timetable.shop.jobs) widths.push_back(pixels_of(job, job_font) + 3);
    std::size_t busiest = 0;
    for (const Row& row : rows) busiest = std::max(busiest, row.batches.size());

    // The middle bar is to have room for its label. A short label can stand upright, and a long one is cut.
    const double label = quantile_of(widths, 0.9);
    const bool can_stand = label <= 32;
    const double wanted = can_stand ? job_font + 3 : std::min(label, 50.0);
    const double middle = (right - left) * static_cast<double>(quantile_of(lengths, 0.5)) / static_cast<double>(span);
    // More strips than that would show mostly idle time.
    const double useful = 1.5 * wanted * static_cast<double>(busiest) / (right - left);
    const double count =
        std::ceil(std::min({(middle < 0.9 * wanted ? 1.2 : 0) * wanted / middle, useful, most_strips}));
    if (count > 1) {
        const auto rough = static_cast<Time>(std::ceil(static_cast<double>(span) / count));
        const Time grain = std::max<Time>(tick_for(rough) / 2, 1);
        strip_length = (rough + grain - 1) / grain * grain;
        strips = static_cast<int>((span + strip_length - 1) / strip_length);
    }
    return can_stand && middle * strips < 2 * label ? std::max(usual_height, std::ceil(label)) : usual_height;
}

}  // namespace shoplab
