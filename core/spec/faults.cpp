#include "spec/faults.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"

namespace shoplab {
namespace {

std::string lines_of(const std::vector<Fault>& faults) {
    constexpr std::size_t most = 40;
    std::vector<std::string> lines;
    for (std::size_t index = 0; index < std::min(faults.size(), most); ++index)
        lines.push_back(one_line(faults[index].message));
    if (faults.size() > most) lines.push_back(fmt::format("and {} more", faults.size() - most));
    return join(lines, "\n");
}

}  // namespace

InputErrors::InputErrors(std::vector<Fault> faults) : InputError{lines_of(faults)}, faults_{std::move(faults)} {}

void Faults::add(const Fault& fault) {
    ++count_;
    if (std::ranges::count(faults_, fault.message, &Fault::message) == 0) faults_.push_back(fault);
}

bool Faults::attempt(const Place& about, const std::function<void()>& read) {
    try {
        read();
        return true;
    } catch (const InputErrors& errors) {
        for (const Fault& fault : errors.faults()) add(fault);
    } catch (const InputError& error) {
        add({about.line, error.what()});
    }
    return false;
}

Node Faults::with_known_keys(const Node& mapping, const std::vector<std::string>& allowed) {
    Node known{Node::Kind::map, "", mapping.place()};
    for (const Node& key : mapping.keys()) {
        const Node& value = mapping.at(key.as_text());
        Node alone = Node::map();
        alone.add(key, {});
        if (attempt(key.place(), [&] { alone.allow_keys(allowed); })) {
            known.add(key, value);
            continue;
        }
        const std::string* meant = suggested_for(key.as_text(), allowed);
        if (meant != nullptr && mapping.find(*meant) == nullptr && known.find(*meant) == nullptr)
            known.add(Node::string(*meant, key.place()), value);
    }
    return known;
}

Node Faults::sound_part(const Node& mapping, const std::function<void(const Node&)>& read) {
    Node sound{Node::Kind::map, "", mapping.place()};
    if (!attempt(mapping.place(), [&] { mapping.keys(); })) return sound;
    if (Faults{}.attempt({}, [&] { read(mapping); })) return mapping;
    // A key may need one that follows it, so only the second pass notes faults.
    Faults first_pass;
    for (Faults* faults : {&first_pass, this}) {
        for (const Node& key : mapping.keys()) {
            if (sound.find(key.as_text()) != nullptr) continue;
            Node trial = sound;
            trial.add(key, mapping.at(key.as_text()));
            if (faults->attempt(key.place(), [&] { read(trial); })) sound = std::move(trial);
        }
    }
    return sound;
}

void Faults::throw_if_any() const {
    if (faults_.empty()) return;
    std::vector<Fault> sorted = faults_;
    std::ranges::stable_sort(sorted, {}, &Fault::line);
    throw InputErrors{std::move(sorted)};
}

const std::string* suggested_for(const std::string& word, const std::vector<std::string>& valid) {
    const std::string hint = suggest(word, valid);
    const auto found = std::ranges::find(valid, hint, [&](const std::string& name) { return suggest(word, {name}); });
    return found != valid.end() && hint.ends_with('?') ? &*found : nullptr;
}

}  // namespace shoplab
