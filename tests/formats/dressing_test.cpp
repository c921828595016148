#include <fmt/format.h>

#include <numeric>

#include "base/notices.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "formats/origin.hpp"
#include "problems/catalog.hpp"
#include "support/support.hpp"
#include "support/workbooks.hpp"

namespace shoplab::testing {
namespace {

using Rows = std::vector<std::vector<std::string>>;

/// A clean table of times in a random dress.
class DressedTable {
public:
    explicit DressedTable(std::uint64_t seed)
        : random_{seed}, times_(random_.between(3, 9), std::vector<int>(random_.between(2, 5))) {
        const std::vector<std::string> machines =
            words_of(pick("saw mill pack oven drill|M1 M2 M3 M4 M5|Säge Fräse Ofen Lack Prüfung|corte horno pulido "
                          "pintura embalaje"));
        const std::vector<std::string> jobs =
            words_of(pick("frame door shelf lid base leg top rail knob|J1 J2 J3 J4 J5 J6 J7 J8 J9|A-17 B-4 C-22 D-9 "
                          "E-1 F-8 G-3 H-5 K-6"));
        clock_ = chance(6);
        rows_.push_back({pick("job|Auftrag|Trabajo|Tâche|Order|")});
        for (std::size_t machine = 0; machine < times_[0].size(); ++machine) rows_[0].push_back(machines[machine]);
        for (std::vector<int>& job : times_) {
            rows_.push_back({jobs[rows_.size() - 1]});
            for (int& time : job) rows_.back().push_back(shown(time = random_.between(chance(9) ? 0 : 1, 99)));
        }
        const int shape = random_.below(8);
        if (shape == 0) return;
        if (shape == 1) drop_header();
        if (shape == 2) lengthen();
        if (shape >= 3) add_sums();
        if (shape >= 2) add_columns(shape != 3);
        if (shape == 3) transpose();
    }

    const std::vector<std::vector<int>>& times() const { return times_; }

    std::string bytes() {
        if (chance(4)) rows_.insert(rows_.begin(), {{pick("Production plan|Wochenplan KW 12|Plan: mayo")}, {}});
        const std::string separator = pick(",|;|\t|workbook");
        std::string text;
        for (const std::vector<std::string>& row : rows_) {
            if (separator != "workbook") {
                text += join(row, separator) + "\r\n";
                continue;
            }
            text += "<row>";
            for (const std::string& cell : row)
                text += parse_real(cell) ? "<c><v>" + cell + "</v></c>"
                                         : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
            text += "</row>";
        }
        return separator == "workbook" ? workbook_of(text) : text;
    }

private:
    bool chance(int one_in) { return random_.below(one_in) == 0; }
    std::string pick(const char* choices) {
        const std::vector<std::string> all = split(choices, '|');
        return all[random_.below(static_cast<int>(all.size()))];
    }
    std::string shown(int time) const {
        return clock_ ? fmt::format("{}:{:02}", time / 60, time % 60) : std::to_string(time);
    }

    void drop_header() {
        rows_.erase(rows_.begin());
        if (chance(2)) return;
        for (std::vector<std::string>& row : rows_) row.erase(row.begin());
    }

    void lengthen() {
        Rows rows{words_of(pick("job machine time|Auftrag Maschine Dauer|trabajo máquina tiempo|tâche poste durée"))};
        for (std::size_t job = 1; job < rows_.size(); ++job) {
            for (std::size_t machine = 1; machine < rows_[0].size(); ++machine)
                rows.push_back({rows_[job][0], rows_[0][machine], rows_[job][machine]});
        }
        repeats_ = rows_[0].size() - 1;
        rows_ = std::move(rows);
    }

    void add_sums() {
        std::vector<std::vector<int>> all = times_;
        if (chance(2)) {
            rows_[0].push_back(pick("Total|Summe|Suma|Somme|Yhteensä|合计"));
            for (std::size_t job = 0; job < all.size(); ++job) {
                all[job].push_back(std::reduce(all[job].begin(), all[job].end()));
                rows_[job + 1].push_back(shown(all[job].back()));
            }
        }
        if (chance(2)) return;
        rows_.push_back({pick("Total|Gesamt|TOTALES|Razem|")});
        for (std::size_t column = 0; column < all[0].size(); ++column) {
            int sum = 0;
            for (const std::vector<int>& job : all) sum += job[column];
            rows_.back().push_back(shown(sum));
        }
    }

    void add_column(const char* headings, bool anywhere, const std::function<std::string(int)>& cell) {
        if (!chance(3)) return;
        const int first = chance(2) || rows_[0][0].empty() ? 1 : 0;
        const int at =
            anywhere ? random_.between(first, static_cast<int>(rows_[0].size())) : static_cast<int>(rows_[0].size());
        std::string text = pick(headings);
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            const bool is_job = row > 0 && row <= times_.size() * repeats_;
            if (row > 0 && (row - 1) % repeats_ == 0) text = is_job ? cell(static_cast<int>((row - 1) / repeats_)) : "";
            rows_[row].insert(rows_[row].begin() + at, text);
        }
    }

    void add_columns(bool anywhere) {
        const auto number = [&](int /*job*/) { return shown(random_.between(1, 200)); };
        add_column(
            "Due date|deadline|DueDate|Liefertermin|Fälligkeit|Fecha de entrega|Échéance|Date limite|due [min]|d_j",
            anywhere, number);
        add_column("Weight|Gewicht|Peso|Poids|Priorität|PRIORITY|Prioridad|w_j", anywhere,
                   [&](int) { return std::to_string(random_.between(1, 5)); });
        add_column("ID|job_id|Nr.|Auftragsnummer|N°|Índice|Order No", anywhere,
                   [](int job) { return std::to_string(101 + (7 * job % 10)); });
        add_column("Remarks|Kunde|Huom|Material", anywhere,
                   [&](int job) { return job == 0 ? "rush" : pick("|oak|2 coats|Meier"); });
        if (chance(4))
            add_column("Qty|Menge|Cantidad|Quantité|Stückzahl", anywhere,
                       [](int job) { return std::to_string(job + 2); });
    }

    void transpose() {
        Rows turned(rows_[0].size());
        for (const std::vector<std::string>& row : rows_) {
            for (std::size_t column = 0; column < row.size(); ++column) turned[column].push_back(row[column]);
        }
        turned[0][0] = pick("machine|Maschine|Máquina|Stage");
        rows_ = std::move(turned);
    }

    Random random_;
    std::vector<std::vector<int>> times_;
    Rows rows_;
    std::size_t repeats_ = 1;  ///< The rows of a job.
    bool clock_ = false;
};

TEST_CASE("a header above clock times is no title, even if its last cell is empty") {
    const Problem& problem = catalog().front();
    const auto bytes =
        std::make_shared<const std::string>("machine;A;B;C;\nsaw;0:47;1:20;1:30;3:37\nmill;1:18;0:43;0:19;2:20\n");
    const Notices unheard;
    const InstancePointer instance =
        ParsedOrigin{catalog(), {Origin::Kind::file, "f", "", bytes}}.load(problem, problem.read_options({}));
    CHECK(join(instance->shop().jobs) == "A, B, C");
}

TEST_CASE("a table in any dress gives its clean times, or a refusal that names a cure") {
    const Problem& problem = catalog().front();
    constexpr int tables = testing::trials(3'000);
    int refused = 0;
    for (int seed = 0; seed < tables; ++seed) {
        DressedTable table{static_cast<std::uint64_t>(seed)};
        const auto bytes = std::make_shared<const std::string>(table.bytes());
        INFO(seed, "\n", bytes->starts_with("PK") ? "a workbook" : *bytes);
        try {
            const Notices unheard;
            const Node read = ParsedOrigin{catalog(), {Origin::Kind::file, "f", "", bytes}}
                                  .load(problem, problem.read_options({}))
                                  ->to_node();
            std::vector<std::vector<int>> times;
            for (const Node& job : read.at("jobs").items()) {
                times.emplace_back();
                for (const Node& time : job.at("processing").items())
                    times.back().push_back(static_cast<int>(time.as_integer()));
            }
            CHECK(times == table.times());
        } catch (const InputError& error) {
            CHECK_CONTAINS(error.what(), "--option");
            ++refused;
        }
    }
    CHECK(refused < tables / 8);  // About 6% have quantities.
}

}  // namespace
}  // namespace shoplab::testing
