#include "render/gantt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "render/gantt_layout.hpp"

namespace shoplab {
namespace {

using Bar = Canvas::Bar;
using Align = Canvas::Label::Align;

constexpr const char* neutral_colour = "#CCCCCC";
constexpr const char* due_colour = "#222222";

/// The light ones of Okabe and Ito's colours first. Further ones step round the hues by the golden angle, in three
/// shades, so that neighbours differ in lightness too.
std::string bar_colour(int number) {
    constexpr std::array<const char*, 5> first{"#56B4E9", "#E69F00", "#4DBB9D", "#F0E442", "#CC79A7"};
    if (number < std::ssize(first)) return first[number];
    const double hue = std::fmod(number * 137.508, 360) / 30;
    const double lightness = 0.7 + (0.08 * (number % 3));
    const auto channel = [&](int offset) {
        const double k = std::fmod(offset + hue, 12);
        return std::lround(255 * (lightness - (0.6 * (1 - lightness) * std::clamp(std::min(k - 3, 9 - k), -1.0, 1.0))));
    };
    return fmt::format("#{:02X}{:02X}{:02X}", channel(0), channel(8), channel(4));
}

/// A canvas whose width stands for the times from `begin` to `end`.
struct TimeCanvas {
    const GanttLayout& layout;
    Time begin;
    Time end;
    Canvas canvas{GanttLayout::width};

    double x(Time time) const {
        return layout.left + ((layout.right - layout.left) * static_cast<double>(std::clamp(time, begin, end) - begin) /
                              static_cast<double>(end - begin));
    }
    bool shows(Time from, Time to) const {
        return from == to ? from >= begin && (from < end || (from == end && end >= layout.span))
                          : to > begin && from < end;
    }
    /// Adds as much of `bar` as lies on this canvas.
    void add(Time from, Time to, Bar bar) {
        if (!shows(from, to)) return;
        const double least = from == to ? std::max(bar.width, 0.4) : 0.4;
        bar.x = x(from) - (from == to ? least / 2 : 0);
        bar.width = std::max(x(to) - x(from), least);
        if (bar.width < 2 && bar.style == Bar::Style::outlined) bar.style = Bar::Style::plain;
        canvas.bars.push_back(std::move(bar));
    }
    void label_row(const std::string& text, double middle, bool alarming = false) {
        canvas.labels.push_back({layout.left - 8, middle, text, Align::right, 11, alarming});
    }
    /// Comes first, since the grid lies under the bars.
    void draw_axis(double top, double bottom, TimeScale scale) {
        const Time tick = GanttLayout::tick_for(end - begin);
        for (Time time = (begin + tick - 1) / tick * tick; time <= end; time += tick) {
            canvas.bars.push_back({x(time) - 0.5, top, 1, bottom + 3 - top, "#DDDDDD"});
            canvas.labels.push_back({x(time), bottom + 12, scale.format(time), Align::centre});
        }
        canvas.height = bottom + 32;
    }
};

class Chart {
public:
    explicit Chart(const Timetable& timetable)
        : timetable_{timetable}, shop_{timetable.shop}, layout_{timetable}, colours_(shop_.jobs.size()) {
        std::map<std::string, int> numbers;
        for (std::size_t job = 0; job < timetable.families.size(); ++job) {
            const auto [entry, is_new] = numbers.emplace(timetable.families[job], numbers.size());
            if (is_new) colour_names_.push_back(entry->first);
            colours_[job] = entry->second;
        }
        by_family_ = colour_names_.size() > 1;
        if (!by_family_) {
            colour_names_ = shop_.jobs;
            std::iota(colours_.begin(), colours_.end(), 0);
        }
        keeps_ends_ = std::ranges::all_of(
            shop_.jobs, [&](const std::string& job) { return job.starts_with(shop_.jobs.front().substr(0, 3)); });
    }

    std::vector<Canvas> draw(const std::string& title) const {
        std::vector<Canvas> canvases{heading(title)};
        if (layout_.strips > 1) canvases.push_back(overview());
        for (int number = 0; number < layout_.strips; ++number) canvases.push_back(strip(number));
        if (layout_.has_job_rows) canvases.push_back(job_rows());
        Canvas& last = canvases.back();
        last.labels.push_back(
            {(layout_.left + layout_.right) / 2, last.height - 2, "Time (units of the instance)", Align::centre});
        last.height += 12;
        return canvases;
    }

private:
    std::string time(Time value) const { return shop_.scale.format(value); }
    std::string colour(int job) const { return bar_colour(colours_[job]); }

    std::vector<std::pair<std::string, Bar>> keys() const {
        constexpr std::size_t most_colours = 30;
        std::vector<std::pair<std::string, Bar>> found;
        const auto add = [&](bool occurs, const std::string& text, double width, double height, std::string fill,
                             Bar::Style style) {
            if (occurs) found.push_back({text, {0, 0, width, height, std::move(fill), style}});
        };
        const bool names_colours = colour_names_.size() <= most_colours;
        for (int number = 0; number < std::ssize(colour_names_) && names_colours; ++number)
            add(true, shorten(colour_names_[number], 32), 18, 12, bar_colour(number), Bar::Style::outlined);
        add(!names_colours, by_family_ ? "a colour for each family" : "a colour for each job", 18, 12, bar_colour(0),
            Bar::Style::outlined);
        const Schedule& schedule = timetable_.schedule;
        add(std::ranges::any_of(schedule, [](const Operation& item) { return item.setup.value_or(0) > 0; }), "set-up",
            18, 12, neutral_colour, Bar::Style::hatched);
        add(std::ranges::any_of(schedule, [](const Operation& item) { return item.leave.value_or(0) > item.end; }),
            "blocked", 18, 6, neutral_colour, Bar::Style::dashed);
        const bool has_late = !timetable_.late_jobs().empty();
        add(layout_.has_job_rows && !shop_.dates.releases.empty(), "released and waiting", 18, 2, "#777777",
            Bar::Style::plain);
        add(!shop_.dates.dues.empty(), layout_.has_job_rows ? "due date" : "due date met", 2, 14, due_colour,
            Bar::Style::plain);
        add(has_late && !layout_.has_job_rows, "due date missed", 2, 14, alarm_colour, Bar::Style::plain);
        add(has_late && layout_.has_job_rows, "time after the due date", 18, 4, alarm_colour, Bar::Style::plain);
        add(has_late, "last step of a late job", 18, 12, "#FFFFFF", Bar::Style::alarming);
        return found;
    }

    Canvas heading(const std::string& title) const {
        Canvas canvas{GanttLayout::width};
        const std::size_t late = timetable_.late_jobs().size();
        const std::string lateness =
            shop_.dates.dues.empty() ? "" : fmt::format("; {} of {} late", late, count_of(shop_.jobs.size(), "job"));
        canvas.labels.push_back({8, 17, shorten(title, 96) + lateness, Align::left, 14});
        double x = 8;
        double y = 42;
        for (auto& [text, bar] : keys()) {
            const double width = bar.width + 5 + pixels_of(text, 11);
            if (x + width > GanttLayout::width - 8) x = 8, y += 18;
            bar.x = x;
            bar.y = y - (bar.height / 2);
            canvas.labels.push_back({x + bar.width + 5, y, text});
            canvas.bars.push_back(bar);
            x += width + 14;
        }
        canvas.height = y + 18;
        return canvas;
    }

    /// When each server works, over the whole schedule.
    Canvas overview() const {
        constexpr double top = 16;
        TimeCanvas whole{layout_, 0, layout_.span};
        const auto rows = static_cast<double>(layout_.rows.size());
        const double pitch = std::clamp(90 / rows, 1.0, 8.0);
        whole.draw_axis(top, top + (pitch * rows), shop_.scale);
        whole.label_row("overview", top + (pitch * rows / 2));
        double y = top;
        for (const GanttLayout::Row& row : layout_.rows) {
            for (std::size_t first = 0, last = 0; first < row.batches.size(); first = ++last) {
                while (last + 1 < row.batches.size() &&
                       whole.x(row.batches[last + 1][0]->start) < whole.x(row.batches[last][0]->end) + 0.1)
                    ++last;
                whole.add(row.batches[first][0]->start, row.batches[last][0]->end, {0, y, 0, 0.8 * pitch, "#7FA6C2"});
            }
            y += pitch;
        }
        for (int number = 0; number < layout_.strips; ++number) {
            const Time begin = number * layout_.strip_length;
            whole.add(begin, begin, {0, 2, 1, y - 2, due_colour});
            whole.canvas.labels.push_back({whole.x(begin) + 3, 7,
                                           (layout_.strips > 15 ? "" : "part ") + std::to_string(number + 1),
                                           Align::left, 9});
        }
        return std::move(whole.canvas);
    }

    Canvas strip(int number) const {
        TimeCanvas part{layout_, number * layout_.strip_length, (number + 1) * layout_.strip_length};
        const bool has_due_row = !layout_.has_job_rows && !shop_.dates.dues.empty();
        const double top = layout_.strips > 1 ? 16 : 0;
        const double bottom = top + layout_.rows_height;
        part.draw_axis(top, bottom + (has_due_row ? 44 : 0), shop_.scale);
        if (layout_.strips > 1)
            part.canvas.labels.push_back({8, 7, fmt::format("Part {} of {}", number + 1, layout_.strips)});
        for (const GanttLayout::Row& row : layout_.rows) {
            part.label_row(row.label, top + row.top + (row.height / 2));
            for (const std::vector<const Operation*>& batch : row.batches)
                draw_batch(part, batch, top + row.top, row.height);
        }
        if (has_due_row) draw_due_row(part, bottom + 4);
        // Red edges go over their neighbours.
        std::ranges::stable_partition(part.canvas.bars,
                                      [](const Bar& bar) { return bar.style != Bar::Style::alarming; });
        return std::move(part.canvas);
    }

    /// "; family doors; due 30, ends 42, late by 12".
    std::string details(int job) const {
        std::string text = timetable_.families.empty() ? "" : "; family " + timetable_.families[job];
        if (shop_.dates.release(job) > 0) text += "; released " + time(shop_.dates.release(job));
        if (!shop_.dates.weights.empty())
            text += "; weight " + format_ticks(shop_.dates.weight(job), shop_.dates.weight_decimals);
        if (!timetable_.has_due_date(job)) return text;
        const Time lateness = timetable_.lateness(job);
        return fmt::format("{}; due {}, ends {}, {}", text, time(shop_.dates.due(job)),
                           time(timetable_.completions[job]), lateness > 0 ? "late by " + time(lateness) : "on time");
    }

    void draw_batch(TimeCanvas& part, const std::vector<const Operation*>& batch, double top, double row_height) const {
        const double height = row_height / static_cast<double>(batch.size());
        double y = top;
        for (const Operation* operation : batch) {
            const int job = operation->job;
            const Time setup = operation->setup.value_or(0);
            const Time leave = operation->leave.value_or(operation->end);
            if (leave < part.begin || operation->start - setup > part.end) continue;
            const std::string& name = shop_.jobs[job];
            const std::string server = timetable_.server_name(operation->machine, operation->unit);
            if (setup > 0) {
                part.add(operation->start - setup, operation->start,
                         {0, top + 3, 0, row_height - 6, neutral_colour, Bar::Style::hatched,
                          fmt::format("Set-up for {}: {}", name, time(setup)), job});
            }
            if (leave > operation->end) {
                part.add(operation->end, leave,
                         {0, top + (row_height / 2) - 3, 0, 6, colour(job), Bar::Style::dashed,
                          fmt::format("{} blocks {} until {}", name, server, time(leave)), job});
            }
            const bool ends_late = timetable_.lateness(job) > 0 && operation->end == timetable_.completions[job];
            part.add(
                operation->start, operation->end,
                {0, y, 0, height, colour(job), ends_late ? Bar::Style::alarming : Bar::Style::outlined,
                 fmt::format("{}, step {} on {}: {} to {}{}{}", name, operation->step + 1, server,
                             time(operation->start), time(operation->end),
                             batch.size() > 1 ? fmt::format(", in a batch of {}", batch.size()) : "", details(job)),
                 job});
            label_bar(part.canvas, name, part.x(operation->start), part.x(operation->end), y, height);
            y += height;
        }
    }

    /// Lying if it fits, else upright, else cut short.
    void label_bar(Canvas& canvas, const std::string& name, double from, double to, double top, double height) const {
        constexpr double size = GanttLayout::job_font;
        const double room = to - from;
        if (std::min(room, height) < size - 1) return;
        Canvas::Label label{(from + to) / 2, top + (height / 2), name, Align::centre, size};
        const double needed = pixels_of(name, size) + 2;
        if (needed > room && needed <= height) {
            label.align = Align::upright;
        } else if (needed > room) {
            const auto letters = static_cast<std::size_t>(static_cast<double>(text_width(name)) * (room - 4) / needed);
            if (letters < 4) return;
            label.text = keeps_ends_ ? end_of(name, letters) : shorten(name, letters);
        }
        canvas.labels.push_back(std::move(label));
    }

    static std::string end_of(std::string_view name, std::size_t letters) {
        while (text_width(name) >= letters || (static_cast<unsigned char>(name.front()) & 0xC0U) == 0x80U)
            name.remove_prefix(1);
        return "…" + std::string{name};
    }

    /// A mark for each due date, with the job's name where there is room.
    void draw_due_row(TimeCanvas& part, double top) const {
        part.label_row("due", top + 7);
        std::vector<int> jobs(shop_.jobs.size());
        std::iota(jobs.begin(), jobs.end(), 0);
        std::ranges::stable_sort(jobs, {}, [&](int job) { return shop_.dates.due(job); });
        double free_from = 0;
        for (const int job : jobs) {
            const Time due = shop_.dates.due(job);
            if (!part.shows(due, due)) continue;
            const bool late = timetable_.lateness(job) > 0;
            const std::string& name = shop_.jobs[job];
            part.add(due, due,
                     {0, top, 2, 14, late ? alarm_colour : due_colour, Bar::Style::plain, name + details(job), job});
            const double length = pixels_of(name, GanttLayout::job_font);
            const bool stands = length <= 24;
            const double half = stands ? 4.5 : 2 + (length / 2);
            if (part.x(due) - half < free_from) continue;
            part.canvas.labels.push_back({part.x(due), top + (stands ? 28 : 22), name,
                                          stands ? Align::upright : Align::centre, GanttLayout::job_font, late});
            free_from = part.x(due) + half;
        }
    }

    /// Each job from its release to its end, against its due date.
    Canvas job_rows() const {
        constexpr double pitch = 18;
        std::vector<Time> starts(shop_.jobs.size(), never);
        for (const Operation& operation : timetable_.schedule)
            starts[operation.job] = std::min(starts[operation.job], operation.start);
        std::vector<int> jobs(starts.size());
        std::iota(jobs.begin(), jobs.end(), 0);
        std::ranges::stable_sort(jobs, {}, [&](int job) { return starts[job]; });

        TimeCanvas whole{layout_, 0, layout_.span};
        whole.draw_axis(0, pitch * static_cast<double>(jobs.size()), shop_.scale);
        double y = pitch / 2;
        for (const int job : jobs) {
            const Time end = timetable_.completions[job];
            const Time due = shop_.dates.due(job);
            const bool late = timetable_.lateness(job) > 0;
            const std::string tip =
                fmt::format("{}: {} to {}{}", shop_.jobs[job], time(starts[job]), time(end), details(job));
            whole.label_row(shorten(shop_.jobs[job], 32), y, late);
            if (!shop_.dates.releases.empty())
                whole.add(shop_.dates.release(job), starts[job],
                          {0, y - 1, 0, 2, "#777777", Bar::Style::plain, tip, job});
            whole.add(starts[job], end, {0, y - 6, 0, 12, colour(job), Bar::Style::outlined, tip, job});
            if (late) whole.add(due, end, {0, y - 2, 0, 4, alarm_colour, Bar::Style::plain, tip, job});
            whole.add(due, due, {0, y - 8, 2, 16, due_colour, Bar::Style::plain, tip, job});
            if (late || (timetable_.has_due_date(job) && due > layout_.span))
                whole.canvas.labels.push_back({layout_.right + 8, y,
                                               late ? "late by " + time(timetable_.lateness(job)) : "due " + time(due),
                                               Align::left, 11, late});
            y += pitch;
        }
        return std::move(whole.canvas);
    }

    const Timetable& timetable_;
    const Shop& shop_;
    GanttLayout layout_;
    std::vector<int> colours_;  ///< By job.
    std::vector<std::string> colour_names_;
    bool by_family_ = false;
    bool keeps_ends_ = false;  ///< The jobs' names begin alike, so it is their ends that tell them apart.
};

}  // namespace

std::vector<Canvas> gantt_chart(const Timetable& timetable, const std::string& title) {
    return Chart{timetable}.draw(title);
}

}  // namespace shoplab
