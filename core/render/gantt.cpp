#include "render/gantt.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <map>
#include <tuple>

#include "base/text.hpp"
#include "render/escape.hpp"

namespace shoplab {
namespace {

constexpr double width = 1000;
constexpr double top = 34;
constexpr double row_height = 24;
constexpr double bar_height = 18;
constexpr double letter_width = 7;

/// The light ones of Okabe and Ito's colours first. Further jobs step round the hues by the golden angle, in three
/// shades, so that neighbours differ in lightness too.
std::string job_colour(int job) {
    constexpr std::array<const char*, 6> first{"#56B4E9", "#E69F00", "#4DBB9D", "#F0E442", "#CC79A7", "#E28E4D"};
    if (job < std::ssize(first)) return first[job];
    const double hue = std::fmod(job * 137.508, 360) / 30;
    const double lightness = 0.6 + (0.11 * (job % 3));
    const auto channel = [&](int offset) {
        const double k = std::fmod(offset + hue, 12);
        return std::lround(255 * (lightness - (0.6 * (1 - lightness) * std::clamp(std::min(k - 3, 9 - k), -1.0, 1.0))));
    };
    return fmt::format("#{:02X}{:02X}{:02X}", channel(0), channel(8), channel(4));
}

class Chart {
public:
    Chart(const Shop& shop, const Schedule& schedule)
        : shop_{shop}, schedule_{schedule}, span_{std::max<Time>(makespan_of(schedule), 1)} {
        for (const Operation& operation : schedule) {
            has_setups_ |= operation.setup.value_or(0) > 0;
            has_blocking_ |= operation.leave.value_or(operation.end) > operation.end;
            by_line_ |= operation.leave.has_value();
            rows_[{operation.machine, operation.unit}];
        }
        // Servers beyond the number of jobs can only be idle.
        for (int machine = 0; machine < std::ssize(shop.machines); ++machine) {
            for (int unit = 0;
                 unit < std::min<Time>(shop.machines[machine].units, std::max<Time>(std::ssize(shop.jobs), 10)); ++unit)
                rows_[{machine, unit}];
        }
        for (const auto& [server, row] : rows_) order_.push_back(server);
        if (by_line_) std::ranges::stable_sort(order_, {}, &Server::second);
        for (std::size_t row = 0; row < order_.size(); ++row) {
            rows_[order_[row]] = top + (static_cast<double>(row) * row_height);
            left_ =
                std::max(left_, 16 + (letter_width * static_cast<double>(text_width(shorten(label(order_[row]), 32)))));
        }
    }

    std::string draw(const std::string& title) {
        const double bottom = top + (static_cast<double>(order_.size()) * row_height);
        out_ = fmt::format(
            R"svg(<svg xmlns="http://www.w3.org/2000/svg" class="gantt" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="sans-serif" font-size="12">
<defs><pattern id="setup" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="4" height="4" fill="#fff"/><rect width="1.6" height="4" fill="#555"/></pattern></defs>
<rect width="100%" height="100%" fill="#fff"/>
<text x="8" y="20" font-size="14" font-weight="bold">{2}</text>
)svg",
            width, bottom + 46, escape_xml(shorten(title, 110)));
        draw_axes(bottom);
        draw_operations();
        if (has_setups_) draw_key(left_, bottom, bar_height - 6, setup_style, "set-up");
        if (has_blocking_) draw_key(left_ + 90, bottom, bar_height / 3, blocked_style("#ccc"), "blocked");
        return out_ + "</svg>\n";
    }

private:
    using Server = std::pair<int, int>;
    static constexpr const char* setup_style =
        R"svg(class="setup" fill="url(#setup)" stroke="#555" stroke-width="0.3")svg";

    static std::string blocked_style(const std::string& colour) {
        return fmt::format(R"(class="blocked" fill="{}" stroke="#000" stroke-width="0.6" stroke-dasharray="2 1.5")",
                           colour);
    }

    std::string label(Server server) const {
        const Machine& machine = shop_.machines[server.first];
        if (machine.units == 1) return machine.name;
        return by_line_ ? fmt::format("line {}: {}", server.second + 1, machine.name)
                        : fmt::format("{} #{}", machine.name, server.second + 1);
    }

    double x(Time time) const {
        return left_ + ((width - 30 - left_) * static_cast<double>(time) / static_cast<double>(span_));
    }

    void draw_axes(double bottom) {
        for (const Server& server : order_) {
            out_ += fmt::format("<text x=\"{:.1f}\" y=\"{}\" text-anchor=\"end\">{}</text>\n", left_ - 8,
                                rows_[server] + 13, escape_xml(shorten(label(server), 32)));
        }
        Time step = 1;
        for (int turn = 0; span_ / step > (span_ > 1'000'000'000 ? 5 : 10); ++turn)
            step = turn % 3 == 1 ? step / 2 * 5 : step * 2;
        for (Time time = 0; time <= span_; time += step) {
            out_ +=
                fmt::format(
                    R"(<path d="M{0:.1f} {1}V{2}" stroke="#ddd"/><text x="{0:.1f}" y="{3}" text-anchor="middle">{4}</text>)",
                    x(time), top - 3, bottom, bottom + 14, shop_.scale.format(time)) +
                "\n";
        }
        out_ += fmt::format("<text x=\"{}\" y=\"{}\" text-anchor=\"middle\">Time (units of the instance)</text>\n",
                            (left_ + width) / 2, bottom + 36);
    }

    void draw_key(double left, double bottom, double height, const std::string& style, const char* word) {
        out_ +=
            fmt::format("<rect x=\"{}\" y=\"{}\" width=\"22\" height=\"{}\" {}/><text x=\"{}\" y=\"{}\">{}</text>\n",
                        left, bottom + 32 - (height / 2), height, style, left + 27, bottom + 36, word);
    }

    void draw_bar(Time from, Time to, double y, double height, const std::string& style, const std::string& tip) {
        out_ += fmt::format(
            "<rect x=\"{:.2f}\" y=\"{:.1f}\" width=\"{:.2f}\" height=\"{:.1f}\" {}><title>{}</title></rect>\n", x(from),
            y, std::max(x(to) - x(from), 0.1), height, style, escape_xml(tip));
    }

    void draw_operations() {
        std::map<std::tuple<int, int, Time, Time>, std::vector<const Operation*>> batches;
        for (const Operation& operation : schedule_)
            batches[{operation.machine, operation.unit, operation.start, operation.end}].push_back(&operation);
        for (const auto& [key, members] : batches) {
            for (std::size_t member = 0; member < members.size(); ++member)
                draw_operation(*members[member], member, members.size());
        }
    }

    void draw_operation(const Operation& operation, std::size_t member, std::size_t members) {
        const TimeScale scale = shop_.scale;
        const Server server{operation.machine, operation.unit};
        const std::string& job = shop_.jobs[operation.job];
        const double y = rows_[server];
        const double height = bar_height / static_cast<double>(members);
        const double length = x(operation.end) - x(operation.start);
        if (operation.setup.value_or(0) > 0) {
            draw_bar(operation.start - *operation.setup, operation.start, y + 3, bar_height - 6, setup_style,
                     fmt::format("Set-up for {}: {}", job, scale.format(*operation.setup)));
        }
        if (operation.leave.value_or(operation.end) > operation.end) {
            draw_bar(operation.end, *operation.leave, y + (bar_height / 3), bar_height / 3,
                     blocked_style(job_colour(operation.job)),
                     fmt::format("{} blocks {} until {}", job, label(server), scale.format(*operation.leave)));
        }
        draw_bar(operation.start, operation.end, y + (static_cast<double>(member) * height), height,
                 fmt::format(R"(fill="{}"{})", job_colour(operation.job),
                             length > 2 ? R"( stroke="#333" stroke-width="0.4")" : ""),
                 fmt::format("{}, step {} on {}: {} to {}{}", job, operation.step + 1, label(server),
                             scale.format(operation.start), scale.format(operation.end),
                             members > 1 ? fmt::format(", in a batch of {}", members) : ""));
        if (members == 1 && length > 2 + (6.3 * static_cast<double>(text_width(job)))) {
            out_ +=
                fmt::format(
                    R"(<text x="{:.1f}" y="{}" text-anchor="middle" font-size="10" pointer-events="none">{}</text>)",
                    x(operation.start) + (length / 2), y + 13, escape_xml(job)) +
                "\n";
        }
    }

    const Shop& shop_;
    const Schedule& schedule_;
    Time span_;
    bool has_setups_ = false;
    bool has_blocking_ = false;
    bool by_line_ = false;           ///< Where jobs block, a unit is a line, and its machines belong together.
    std::map<Server, double> rows_;  ///< The top of each.
    std::vector<Server> order_;
    double left_ = 40;
    std::string out_;
};

}  // namespace

std::string gantt_svg(const Shop& shop, const Schedule& schedule, const std::string& title) {
    return Chart{shop, schedule}.draw(title);
}

}  // namespace shoplab
