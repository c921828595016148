#include "formats/taillard.hpp"

#include "base/text.hpp"
#include "io/csv.hpp"

namespace shoplab {
namespace {

/// The generator that Taillard published: Lehmer's, scaled to times from 1 to 99.
class TaillardRandom {
public:
    explicit TaillardRandom(std::int64_t seed) : state_{seed} {}

    std::int64_t next_time() {
        constexpr std::int64_t modulus = 2'147'483'647;
        state_ = state_ * 16'807 % modulus;
        return 1 + (state_ * 99 / modulus);
    }

private:
    std::int64_t state_;
};

std::vector<TaillardInstance> read_table() {
    const Csv table = parse_csv(
#include "taillard.csv.inc"
        , Place::in("taillard.csv"));
    std::vector<TaillardInstance> instances;
    for (const Csv::Row& row : table.rows) {
        const auto number = [&](const char* column) { return parse_integer(row.cells[table.column(column)]).value(); };
        instances.push_back({row.cells[table.column("instance")], static_cast<int>(number("jobs")),
                             static_cast<int>(number("machines")), number("seed"), number("best_known")});
    }
    return instances;
}

bool has_times(const TaillardInstance& instance, const std::vector<Time>& times) {
    TaillardRandom random{instance.seed};
    for (int machine = 0; machine < instance.machines; ++machine) {
        for (int job = 0; job < instance.jobs; ++job) {
            if (times[(job * instance.machines) + machine] != random.next_time()) return false;
        }
    }
    return true;
}

}  // namespace

Matrix TaillardInstance::matrix() const {
    Matrix result{jobs, machines, std::vector<Decimal>(static_cast<std::size_t>(jobs) * machines)};
    TaillardRandom random{seed};
    for (int machine = 0; machine < machines; ++machine) {
        for (int job = 0; job < jobs; ++job) result.at(job, machine) = Decimal::whole(random.next_time());
    }
    return result;
}

const std::vector<TaillardInstance>& taillard_instances() {
    static const std::vector<TaillardInstance> instances = read_table();
    return instances;
}

std::optional<Cost> best_known_in(const char* table, const TaillardInstance& instance, int lines) {
    const Csv values = parse_csv(table, Place::in("a built-in table"));
    const std::optional<std::size_t> lines_column = values.find_column("lines");
    for (const Csv::Row& row : values.rows) {
        if (row.cells[values.column("instance")] == instance.name &&
            (lines_column ? parse_integer(row.cells[*lines_column]) == lines : lines == 1))
            return Cost{parse_integer(row.cells[values.column("best_known")]).value()};
    }
    return std::nullopt;
}

const TaillardInstance* match_taillard(int jobs, int machines, const std::vector<Time>& times, TimeScale scale) {
    if (scale.decimals != 0 || times.size() != static_cast<std::size_t>(jobs) * machines) return nullptr;
    for (const TaillardInstance& instance : taillard_instances()) {
        if (instance.jobs == jobs && instance.machines == machines && has_times(instance, times)) return &instance;
    }
    return nullptr;
}

}  // namespace shoplab
