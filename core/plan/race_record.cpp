#include "plan/race_record.hpp"

namespace shoplab {
namespace {

template <class Number>
Node number_list(const std::vector<Number>& numbers) {
    Node list = Node::list();
    for (const Number number : numbers) list.push(Node::integer(static_cast<std::int64_t>(number)));
    return list;
}

int small_number(const Node& node, int least = 0, int most = INT32_MAX) {
    return static_cast<int>(node.as_integer(least, most));
}

}  // namespace

RaceRules RaceRules::read(const Node& node) {
    node.allow_keys(
        {"runs", "cpu_seconds", "test", "first_test", "each_test", "confidence", "survivors", "rounds", "seed"});
    RaceRules rules;
    if (const Node* test = node.find("test")) rules.by_t = test->as_choice({"friedman", "t"}) == 1;
    if (const Node* first = node.find("first_test")) rules.first_test = small_number(*first, 2, 1'000'000);
    if (const Node* each = node.find("each_test")) rules.each_test = small_number(*each, 1, 1'000'000);
    if (const Node* survivors = node.find("survivors")) rules.survivors = small_number(*survivors, 1, 1'000'000);
    if (const Node* rounds = node.find("rounds")) rules.rounds = small_number(*rounds, 1, 1'000);
    if (const Node* seed = node.find("seed")) rules.seed = seed->as_integer(0);
    if (const Node* runs = node.find("runs")) rules.runs = runs->as_integer(1, 100'000'000);
    if (const Node* confidence = node.find("confidence")) {
        rules.confidence = confidence->as_real();
        if (rules.confidence < 0.5 || rules.confidence >= 1)
            confidence->fail("confidence must be at least 0.5 and below 1, such as 0.95");
    }
    if (const Node* seconds = node.find("cpu_seconds")) {
        rules.cpu_seconds = seconds->as_real();
        if (*rules.cpu_seconds <= 0) seconds->fail("cpu_seconds must be above 0");
        if (rules.runs) seconds->fail("a race has one total budget: either 'runs' or 'cpu_seconds'");
    }
    return rules;
}

Node RaceRules::to_node() const {
    Node node = Node::map({{"test", Node::string(by_t ? "t" : "friedman")},
                           {"first_test", Node::integer(first_test)},
                           {"each_test", Node::integer(each_test)},
                           {"confidence", Node::real(confidence)},
                           {"survivors", Node::integer(survivors)}});
    if (runs) node.add("runs", Node::integer(*runs));
    if (cpu_seconds) node.add("cpu_seconds", Node::real(*cpu_seconds));
    if (seed) node.add("seed", Node::integer(*seed));
    if (rounds) node.add("rounds", Node::integer(*rounds));
    return node;
}

Node RaceRecord::to_node() const {
    Node list = Node::list();
    for (const Entrant& entrant : entrants) {
        list.push(Node::map({{"round", Node::integer(entrant.round)},
                             {"entered", Node::integer(entrant.entered)},
                             {"left", Node::integer(entrant.left)},
                             {"fate", Node::integer(static_cast<int>(entrant.fate))},
                             {"blocks", number_list(entrant.blocks)}}));
    }
    Node node = Node::map({{"rules", rules.to_node()},
                           {"sampled", Node::flag(sampled)},
                           {"steps", Node::integer(steps)},
                           {"replications", Node::integer(replications)},
                           {"survivors", number_list(survivors)},
                           {"ending", Node::integer(static_cast<int>(ending))}});
    node.add("entrants", std::move(list));
    return node;
}

RaceRecord RaceRecord::from_node(const Node& node) {
    RaceRecord record{RaceRules::read(node.at("rules")), node.at("sampled").as_flag(), small_number(node.at("steps")),
                      small_number(node.at("replications"), 1)};
    for (const Node& item : node.at("entrants").items()) {
        Entrant entrant{small_number(item.at("round")), small_number(item.at("entered")), small_number(item.at("left")),
                        static_cast<Fate>(small_number(item.at("fate"), 0, static_cast<int>(Fate::outranked)))};
        for (const Node& block : item.at("blocks").items()) entrant.blocks.push_back(small_number(block));
        record.entrants.push_back(std::move(entrant));
    }
    for (const Node& item : node.at("survivors").items())
        record.survivors.push_back(item.as_integer(0, std::ssize(record.entrants) - 1));
    record.ending = static_cast<Ending>(small_number(node.at("ending"), 0, static_cast<int>(Ending::all_failed)));
    return record;
}

}  // namespace shoplab
