#pragma once

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "base/random.hpp"
#include "problems/catalog.hpp"
#include "support/support.hpp"

namespace shoplab::dated {

inline const Problem& problem_named(const std::string& name) { return find_problem(catalog(), Node::string(name)); }

/// A problem, with what its instances have. `lines` is 2 or 3 of them.
struct Family {
    const char* problem;
    bool lines = false;
    bool setups = false;
    bool no_wait = false;
    bool servers = false;  ///< And loops.
    const char* transfer = "after-leave";
};

inline const Family hybrid{"hybrid-flowshop"};

/// The 8 combinations of lines, set-ups and no-wait.
inline std::vector<Family> serial_flowshops() {
    std::vector<Family> families;
    for (unsigned bits = 0; bits < 8; ++bits)
        families.push_back({"flowshop", (bits & 1U) != 0, (bits & 2U) != 0, (bits & 4U) != 0});
    return families;
}

inline std::vector<Family> blocking_shops() {
    return {{"blocking-flowshop"},
            {"blocking-flowshop", true, true},
            {.problem = "blocking-flowshop", .setups = true, .transfer = "after-setup"}};
}

inline std::vector<Family> all_families() {
    std::vector<Family> families = serial_flowshops();
    for (const Family& family : blocking_shops()) families.push_back(family);
    families.push_back({.problem = "flowshop", .servers = true});
    families.push_back(hybrid);
    return families;
}

/// Draws instances as YAML. Times are often tiny, so that ties and zeros are common. Some due dates are negative or
/// missing, some weights are 0, and two instances in three have releases.
class ShopWriter {
public:
    ShopWriter(const Family& family, int jobs, Random& random, std::int64_t unit = 1)
        : family_{family},
          jobs_{jobs},
          machines_{random.between(1, 4)},
          random_{random},
          unit_{unit},
          most_{random.below(3) == 0 ? 2 : 40},
          has_releases_{random.below(3) > 0} {
        text_ = fmt::format("problem: {}\n", family.problem);
        is_hybrid() ? write_plant() : write_flow_lines();
    }

    const std::string& text() const { return text_; }

    InstancePointer read(const Objective& objective) const {
        const Problem& problem = problem_named(family_.problem);
        Settings options = problem.read_options({});
        options.set("objective", objective.name());
        if (options.find("transfer") != nullptr) options.set("transfer", family_.transfer);
        if (is_hybrid() && text_.size() % 3 == 0) options.set("dispatch", "fifo");
        return problem.read(testing::yaml(text_), options);
    }

private:
    bool is_hybrid() const { return std::string{family_.problem} == hybrid.problem; }
    std::int64_t draw(int least, int most) { return unit_ * random_.between(least, most); }

    std::string times(int count, int zero_at = -1) {
        std::vector<std::int64_t> drawn(count);
        for (int at = 0; at < count; ++at) drawn[at] = at == zero_at ? 0 : draw(0, most_);
        return fmt::format("[{}]", fmt::join(drawn, ", "));
    }

    void write_job(int job, const std::string& keys) {
        text_ += fmt::format("  - {{{}, weight: {}", keys, 0.5 * random_.between(0, 8));
        if (has_releases_) text_ += fmt::format(", release: {}", draw(0, most_ * jobs_ / 2));
        if (job == 0 || random_.below(8) > 0)
            text_ += fmt::format(", due: {}", draw(-most_ / 2, most_ * (jobs_ + machines_) * 2 / 3));
        text_ += "}\n";
    }

    void write_flow_lines() {
        std::vector<std::string> route = numbered_names("M", machines_);
        text_ += "machines:\n";
        for (const std::string& name : route)
            text_ += family_.servers ? fmt::format("  - {{name: {}, servers: {}}}\n", name, random_.between(1, 3))
                                     : "  - " + name + "\n";
        for (int loops = family_.servers ? random_.below(3) : 0; loops > 0; --loops)
            route.push_back(route[random_.below(machines_)]);
        random_.shuffle(route);
        if (std::string{family_.problem} == "flowshop")
            text_ += fmt::format("route: [{}]\nno_wait: {}\n", fmt::join(route, ", "), family_.no_wait);
        text_ += fmt::format("lines: {}\njobs:\n", family_.lines ? random_.between(2, 3) : 1);
        for (int job = 0; job < jobs_; ++job) write_job(job, "processing: " + times(machines_));
        if (family_.setups) text_ += "setups:\n";
        for (int machine = 1; family_.setups && machine <= machines_; ++machine) {
            text_ += fmt::format("  M{}:\n    initial: {}\n    between:\n", machine, times(jobs_));
            for (int job = 0; job < jobs_; ++job) text_ += "      - " + times(jobs_, job) + "\n";
        }
    }

    void write_plant() {
        std::vector<int> batches;
        text_ += "machines:\n";
        for (int machine = 0; machine < machines_; ++machine)
            text_ += fmt::format("  - {{name: M{}, batch: {}}}\n", machine,
                                 batches.emplace_back(std::max(random_.between(-2, 3), 1)));
        std::vector<std::vector<int>> routes(random_.between(1, 3));
        text_ += "families:\n";
        for (std::size_t family = 0; family < routes.size(); ++family) {
            for (int machine = 0; machine < machines_; ++machine) {
                if (random_.below(3) > 0 || (machine + 1 == machines_ && routes[family].empty()))
                    routes[family].push_back(machine);
            }
            text_ += fmt::format("  - {{name: F{}, route: [M{}], priority: {}}}\n", family,
                                 fmt::join(routes[family], ", M"), random_.below(2));
        }
        text_ += "jobs:\n";
        for (int job = 0; job < jobs_; ++job) {
            const int family = random_.below(routes.size());
            std::vector<std::string> processing;
            std::vector<std::string> setups;
            for (const int machine : routes[family]) {
                processing.push_back(fmt::format("M{}: {}", machine, draw(0, most_)));
                setups.push_back(fmt::format("M{}: {}", machine, batches[machine] > 1 ? 0 : draw(0, most_ / 2)));
            }
            write_job(job, fmt::format("family: F{}, processing: {{{}}}, setup: {{{}}}", family,
                                       fmt::join(processing, ", "), fmt::join(setups, ", ")));
        }
    }

    Family family_;
    int jobs_;
    int machines_;
    Random& random_;
    std::int64_t unit_;
    int most_;
    bool has_releases_;
    std::string text_;
};

inline int lines_of(const Family& family, const Instance& instance) {
    return family.lines ? instance.shop().machines[0].units : 1;
}

/// The jobs, and a mark between each two lines. Every order of these is an encoding.
inline Encoding first_encoding(const Family& family, const Instance& instance) {
    Encoding encoding(instance.job_count());
    std::iota(encoding.begin(), encoding.end(), 0);
    encoding.insert(encoding.end(), lines_of(family, instance) - 1, instance.job_count());
    return encoding;
}

}  // namespace shoplab::dated
