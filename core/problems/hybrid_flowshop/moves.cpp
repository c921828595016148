#include "problems/hybrid_flowshop/moves.hpp"

#include <algorithm>
#include <bit>

namespace shoplab::hybrid_flowshop {
namespace {

/// From 1 to `most`, with each order of magnitude about as likely.
int draw_length(int most, Random& random) {
    const int limit = 2 << random.below(std::bit_width(static_cast<unsigned>(most)));
    return random.between(1, std::min(most, limit));
}

/// Moves the jobs from `first` to `end` in front of the one at `target`, unless that is among them.
void move_before(std::vector<int>& order, int first, int end, int target) {
    const auto begin = order.begin();
    if (target < first) std::rotate(begin + target, begin + first, begin + end);
    if (target > end) std::rotate(begin + first, begin + end, begin + target);
}

}  // namespace

Moves::Moves(const Plant& plant) : plant_{plant}, size_{plant.job_count()} {
    int batch = 4;
    for (int machine = 0; machine < plant.machine_count(); ++machine)
        batch = std::max(batch, plant.batch_size(machine));
    rim_ = std::min(size_, 2 * batch);
}

int Moves::draw_position(Random& random) const {
    switch (random.below(4)) {
        case 0:
            return random.below(rim_);
        case 1:
            return size_ - 1 - random.below(rim_);
        default:
            return random.below(size_);
    }
}

int Moves::draw_near(int position, Random& random) const {
    const int distance = draw_length(rim_, random);
    return std::clamp(random.below(2) == 0 ? position - distance : position + distance, 0, size_ - 1);
}

Moves::Stretch Moves::run_at(const std::vector<int>& order, int position) const {
    const int family = plant_.family_of(order[position]);
    Stretch run{position, position + 1};
    while (run.first > 0 && plant_.family_of(order[run.first - 1]) == family) --run.first;
    while (run.end < size_ && plant_.family_of(order[run.end]) == family) ++run.end;
    return run;
}

/// The run at `position`, or a part from one of its ends.
Moves::Stretch Moves::draw_piece(const std::vector<int>& order, int position, Random& random) const {
    const Stretch run = run_at(order, position);
    switch (random.below(3)) {
        case 0:
            return {run.first, run.first + draw_length(run.end - run.first, random)};
        case 1:
            return {run.end - draw_length(run.end - run.first, random), run.end};
        default:
            return run;
    }
}

/// The first position from a random one on that holds a job of the same family.
int Moves::draw_relative(const std::vector<int>& order, int position, Random& random) const {
    const int family = plant_.family_of(order[position]);
    int other = draw_position(random);
    while (plant_.family_of(order[other]) != family) other = other + 1 == size_ ? 0 : other + 1;
    return other;
}

void Moves::apply(std::vector<int>& order, Random& random) const {
    const int position = draw_position(random);
    const auto elsewhere = [&] { return random.below(2) == 0 ? draw_near(position, random) : draw_position(random); };
    switch (random.below(8)) {
        case 0: {  // Another job of the family takes the place.
            std::swap(order[position], order[draw_relative(order, position, random)]);
            break;
        }
        case 1: {
            std::swap(order[position], order[elsewhere()]);
            break;
        }
        case 2: {
            const int target = elsewhere();
            move_before(order, position, position + 1, target + random.below(2));
            break;
        }
        case 3: {  // A piece goes between two runs.
            const Stretch piece = draw_piece(order, position, random);
            const Stretch other = run_at(order, elsewhere());
            move_before(order, piece.first, piece.end, random.below(2) == 0 ? other.first : other.end);
            break;
        }
        case 4: {  // A piece joins another run of its family, which costs no set-up.
            const Stretch piece = draw_piece(order, position, random);
            move_before(order, piece.first, piece.end, run_at(order, draw_relative(order, position, random)).end);
            break;
        }
        case 5: {  // A piece splits a run.
            const Stretch piece = draw_piece(order, position, random);
            move_before(order, piece.first, piece.end, elsewhere());
            break;
        }
        case 6: {  // Two pieces trade places.
            Stretch early = draw_piece(order, position, random);
            Stretch late = draw_piece(order, elsewhere(), random);
            if (late.first < early.first) std::swap(early, late);
            if (late.first < early.end) break;
            move_before(order, late.first, late.end, early.end);
            move_before(order, early.first, early.end, late.end);
            break;
        }
        default: {  // Several runs move together.
            const int other = elsewhere();
            const int first = run_at(order, std::min(position, other)).first;
            const int end = run_at(order, std::max(position, other)).end;
            const Stretch target = run_at(order, draw_position(random));
            move_before(order, first, end, target.first < first ? target.first : target.end);
        }
    }
}

}  // namespace shoplab::hybrid_flowshop
