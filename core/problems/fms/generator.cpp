#include "problems/fms/generator.hpp"

#include <array>

#include "base/random.hpp"
#include "problems/fms/reader.hpp"

namespace shoplab::fms {
namespace {

/// Microseconds, from the printer cases of TU Eindhoven's modular-flow-shop-scheduler (MIT licence).
const std::vector<SheetType>& printer_sheets() {
    static const std::vector<SheetType> sheets{
        {"s1", {348224, 175192, 175192, 387000}, {297494, 13572870, 10045813}, {645718, 15605755, 10221005}},
        {"s2", {399744, 199872, 199872, 387000}, {245974, 13572925, 10026837}, {645718, 15588389, 10226709}},
        {"s3", {645718, 401856, 401856, 678129}, {0, 13541273, 9864041}, {645718, 15468718, 10265897}},
        {"s4", {645718, 456416, 456416, 774000}, {0, 13502221, 9821364}, {645718, 15395055, 10277780}},
        {"s5", {604011, 675698, 675698, 774000}, {0, 13315364, 9612075}, {645718, 15218279, 10287773}},
        {"cover", {314106, 2227579, 149999, 387000}, {331612, 11474396, 10060380}, {645718, 15638119, 10210379}},
        {"body", {314106, 149999, 149999, 387000}, {331612, 13551976, 10060380}, {645718, 15638119, 10210379}},
        {"wrap", {645718, 2469978, 392416, 658000}, {0, 11464116, 9871426}, {645718, 15475111, 10263842}}};
    return sheets;
}

/// Batches of printer_sheets(), and how often they are repeated.
struct Pattern {
    std::vector<Batch> batches;
    int repeats = 1;
    Time changeover = 0;
};

Pattern draw_pattern(const std::string& category, Random& random) {
    enum : int { s1 = 0, cover = 5, body, wrap };
    constexpr Time booklet_changeover = 2'077'580;
    constexpr std::array<Time, 4> changeovers{0, 50'000, 500'000, booklet_changeover};
    std::array<int, 5> plain{0, 1, 2, 3, 4};
    random.shuffle(plain);

    Pattern pattern;
    if (category == "H") {
        pattern.batches.push_back({plain[0], random.between(50, 200)});
    } else if (category == "RA" || category == "RB") {
        pattern.batches.push_back(category == "RA" ? Batch{cover, 1} : Batch{wrap, random.between(1, 3)});
        pattern.batches.push_back({category == "RA" ? body : s1, random.between(2, 30)});
        pattern.repeats = random.between(4, 14);
        pattern.changeover = booklet_changeover;
    } else {
        const int size = 10 * random.between(1, 2);
        for (std::size_t block = 0; block < plain.size(); ++block) {
            pattern.batches.push_back(category == "BA" ? Batch{plain[block], size}
                                                       : Batch{plain[block % 2], random.between(5, 25)});
        }
        pattern.changeover = changeovers[random.below(changeovers.size())];
    }
    return pattern;
}

/// One more turn of the loop before the last pass. It is like the first, but has the processing time of the last pass.
void add_pass(Line& line) {
    const int last = line.last_pass();
    line.route.insert(line.route.begin() + last, line.route[last]);
    line.passes.push_back(last + 1);
    for (SheetType& type : line.types) {
        const Time pass = type.processing[last];
        const Time turn = type.processing[last - 1] + type.travel[last - 1];
        const Time deadline = type.deadline[last - 1];
        type.processing.insert(type.processing.begin() + last, pass);
        type.travel.insert(type.travel.begin() + last, turn - pass);
        type.deadline.insert(type.deadline.begin() + last, deadline);
    }
}

/// Gives each type a simplex twin, which goes from the feeder straight to the last pass.
void make_simplex(double chance, Random& random, Line& line, std::vector<int>& types) {
    constexpr std::size_t run = 5;
    const auto count = static_cast<int>(line.types.size());
    for (int type = 0; type < count; ++type) {
        SheetType twin = line.types[type];
        twin.name += "-simplex";
        for (int pass = 0; pass + 1 < line.pass_count(); ++pass) twin.skip(line.passes[pass]);
        line.types.push_back(std::move(twin));
    }
    bool is_simplex = false;
    for (std::size_t job = 0; job < types.size(); ++job) {
        if (job % run == 0) is_simplex = random.unit() < chance;
        if (is_simplex) types[job] += count;
    }
}

}  // namespace

Parameters generator_parameters() {
    return {Parameter::choice("category", {"RA", "RB", "H", "BA", "BB"},
                              "RA and RB: booklets. H: one sheet type. BA: blocks of five types. BB: blocks of two."),
            Parameter::integer("jobs", 1, 1, most_jobs,
                               "The number of sheets; the request is cut or repeated to fit. drawn: as it comes.")
                .or_word("drawn", true),
            Parameter::real("simplex", 0, 0, 1,
                            "The chance that a run of five sheets is simplex, and so takes only the last pass.")
                .added_later(),
            Parameter::integer("passes", 2, 2, 8,
                               "How often the route visits the printer. Each turn of the loop takes as long.")
                .added_later()};
}

std::shared_ptr<const Request> generate_request(const Settings& settings, std::uint64_t seed) {
    Random random{seed};
    const Pattern pattern = draw_pattern(settings.text("category"), random);
    Line line{.machines = {"feeder", "print", "stacker"},
              .route = {0, 1, 1, 2},
              .passes = {1, 2},
              .changeovers = {{}, {pattern.changeover}, {}},
              .scale = {6}};
    std::map<int, int> numbers;
    std::vector<int> once;
    for (const auto& [sheet, count] : pattern.batches) {
        const auto [found, is_new] = numbers.emplace(sheet, numbers.size());
        if (is_new) line.types.push_back(printer_sheets()[sheet]);
        once.insert(once.end(), count, found->second);
    }
    std::vector<int> types(settings.text("jobs") == "drawn" ? std::ssize(once) * pattern.repeats
                                                            : settings.integer("jobs"));
    for (std::size_t job = 0; job < types.size(); ++job) types[job] = once[job % once.size()];
    for (std::int64_t pass = 2; pass < settings.integer("passes"); ++pass) add_pass(line);
    if (const double chance = settings.real("simplex"); chance > 0) make_simplex(chance, random, line, types);
    return std::make_shared<Request>(std::move(line), std::move(types));
}

}  // namespace shoplab::fms
