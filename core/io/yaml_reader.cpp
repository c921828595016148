#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <array>
#include <map>
#include <sstream>

#include "base/text.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "io/tree_builder.hpp"

namespace shoplab {
namespace {

/// Takes yaml-cpp's events rather than its tree, which has already dropped what must be refused.
class StrictHandler : public YAML::EventHandler {
public:
    explicit StrictHandler(Place place) : place_{std::move(place)} {}

    Place at(const YAML::Mark& mark) const { return place_.at(mark.line + 1, mark.column + 1); }
    Node take_root() { return tree_.take_root(); }

    void OnDocumentStart(const YAML::Mark& mark) override {
        if (++documents_ > 1) throw InputError{at(mark), "a second document starts here; a file holds only one"};
    }
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        // The mark of an omitted value points at whatever follows it.
        const Node* key = tree_.pending_key();
        finish({Node::Kind::null, "", key != nullptr ? key->place() : at(mark)}, {anchor, size_++});
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end()) throw InputError{at(mark), "this alias refers to a value that contains it"};
        size_ += found->second.size;
        count_copy(found->second.size, at(mark));
        tree_.add(found->second.node);
    }

    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& value) override {
        refuse_tag(mark, tag);
        if (tag == "?" && value == "<<") throw InputError{at(mark), "merge keys (<<) are not read; write the keys out"};
        const Begun begun{anchor, size_};
        size_ += 1 + (value.size() / 100);
        finish({tag == "?" ? Node::Kind::bare : Node::Kind::string, value, at(mark)}, begun);
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value /*style*/) override {
        open(Node::Kind::list, mark, tag, anchor);
    }
    void OnSequenceEnd() override { close(); }

    void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value /*style*/) override {
        open(Node::Kind::map, mark, tag, anchor);
    }
    void OnMapEnd() override { close(); }

private:
    struct Begun {
        YAML::anchor_t anchor;
        std::size_t size_before;
    };
    struct Anchored {
        Node node;
        std::size_t size = 0;
    };

    void refuse_tag(const YAML::Mark& mark, const std::string& tag) const {
        if (tag != "?" && tag != "!") throw InputError{at(mark), "tags are not read; remove " + tag};
    }

    void count_copy(std::size_t size, const Place& place) {
        copied_ += size;
        if (copied_ > 1'000'000) throw InputError{place, "aliases expand to more than a million values"};
    }

    void open(Node::Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) {
        refuse_tag(mark, tag);
        tree_.open(kind, at(mark));
        begun_.push_back({anchor, size_++});
    }

    void close() {
        finish(tree_.close(), begun_.back());
        begun_.pop_back();
    }

    void finish(Node node, Begun begun) {
        if (begun.anchor != YAML::NullAnchor) {
            count_copy(size_ - begun.size_before, node.place());
            anchors_[begun.anchor] = {node, size_ - begun.size_before};
        }
        tree_.add(std::move(node));
    }

    Place place_;
    TreeBuilder tree_;
    std::vector<Begun> begun_;
    std::map<YAML::anchor_t, Anchored> anchors_;
    std::size_t size_ = 0;
    std::size_t copied_ = 0;
    int documents_ = 0;
};

/// Text that is pasted from a page has no-break spaces where YAML needs plain ones: in the indent, and after a colon or
/// a comma. Elsewhere, and after a quote, they belong to a name.
std::string with_plain_spaces(const std::string& text) {
    constexpr std::array<std::string_view, 5> spaces{"\u00A0", "\u2002", "\u2003", "\u202F", "\u3000"};
    std::string plain;
    bool in_layout = true;
    bool quoted = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const auto* space = std::ranges::find_if(spaces, [&](std::string_view it) {
            return in_layout && (text[at] & 0x80) != 0 && text.compare(at, it.size(), it) == 0;
        });
        const char letter = space != spaces.end() ? ' ' : text[at];
        at += space != spaces.end() ? space->size() - 1 : 0;
        plain += letter;
        quoted = letter != '\n' && (quoted || letter == '"' || letter == '\'');
        in_layout = letter == '\n' ||
                    (!quoted && (letter == ':' || letter == ',' || (in_layout && (letter == ' ' || letter == '-'))));
    }
    return plain;
}

/// yaml-cpp's own message for a tab is about some later token.
std::string tab_hint(const std::string& text, int line) {
    const auto lines = split(text, '\n');
    if (line < 0 || static_cast<std::size_t>(line) >= lines.size()) return "";
    const std::size_t indent = lines[line].find_first_not_of(' ');
    return indent != std::string::npos && lines[line][indent] == '\t' ? "; indent with spaces, not tabs" : "";
}

}  // namespace

Node parse_yaml(const std::string& text, const Place& place) {
    // Without a last line break, yaml-cpp takes the end of the text for a closing quote.
    std::istringstream stream{with_plain_spaces(text) + "\n"};
    StrictHandler handler{place};
    try {
        YAML::Parser parser{stream};
        while (parser.HandleNextDocument(handler)) {
        }
    } catch (const YAML::Exception& error) {
        throw InputError{handler.at(error.mark), "not valid YAML: " + error.msg + tab_hint(text, error.mark.line)};
    }
    Node root = handler.take_root();
    if (root.is_null()) throw InputError{place, "the file is empty"};
    return root;
}

Node parse_document(const std::string& text, const Place& place) {
    const std::size_t brace = text.find_first_not_of(" \t\n");
    const bool like_json =
        brace != std::string::npos && text[brace] == '{' && trim(text.substr(brace + 1, 80)).starts_with('"');
    if (!like_json) return parse_yaml(text, place);
    try {
        return parse_json(text, place);
    } catch (const InputError& error) {
        // YAML's flow style may begin so too. Where neither fits, JSON was likelier meant.
        constexpr std::size_t longest_by_hand = 1'000'000;
        if (text.size() > longest_by_hand) throw;
        try {
            return parse_yaml(text, place);
        } catch (const InputError&) {
            throw error;
        }
    }
}

Node read_document(const std::filesystem::path& path) {
    return parse_document(decode_text(read_input(path), Place::in(path.string())), Place::in(path.string()));
}

}  // namespace shoplab
