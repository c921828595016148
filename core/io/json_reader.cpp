#include <nlohmann/json.hpp>

#include "io/document.hpp"
#include "io/tree_builder.hpp"

namespace shoplab {
namespace {

using Json = nlohmann::json;

/// Gives a text to the parser from a position that the handler can see and move.
struct WatchedText {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    const char** position;

    const char& operator*() const { return **position; }
    WatchedText& operator++() {
        ++*position;
        return *this;
    }
    bool operator==(const WatchedText& other) const { return *position == *other.position; }
};

/// If `at` begins a list's items, and they are numbers of digits and a point: moves it to the closing bracket, and
/// returns them between commas. Otherwise it returns "". The text must end with a NUL.
std::string take_plain_numbers(const char*& at) {
    std::string numbers;
    const char* next = at;
    const auto skip_space = [&] {
        while (*next == ' ' || *next == '\n' || *next == '\t') ++next;
    };
    const auto take_digits = [&] {
        const char* first = next;
        while (*next >= '0' && *next <= '9') numbers += *next++;
        return next - first;
    };
    while (true) {
        skip_space();
        const bool has_zero_first = *next == '0';
        if (const auto digits = take_digits(); digits == 0 || (digits > 1 && has_zero_first)) return "";
        if (*next == '.') {
            numbers += *next++;
            if (take_digits() == 0) return "";
        }
        skip_space();
        if (*next != ',') break;
        numbers += *next++;
    }
    if (*next != ']') return "";
    at = next;
    numbers.shrink_to_fit();
    return numbers;
}

/// Takes the parser's events, which keep a number's exact digits, and finds their line from how far it has read.
class JsonHandler : public nlohmann::json_sax<Json> {
public:
    JsonHandler(const std::string& text, Place place) : text_{text}, reached_{text.data()}, place_{std::move(place)} {}

    Node parse() {
        const char* end = text_.data() + text_.size();
        Json::sax_parse(WatchedText{&reached_}, WatchedText{&end}, this);
        return tree_.take_root();
    }

    bool null() override { return add(Node::Kind::null, ""); }
    bool boolean(bool value) override { return add(Node::Kind::bare, value ? "true" : "false"); }
    bool number_integer(number_integer_t value) override { return add(Node::Kind::bare, std::to_string(value)); }
    bool number_unsigned(number_unsigned_t value) override { return add(Node::Kind::bare, std::to_string(value)); }
    bool number_float(number_float_t /*value*/, const string_t& text) override { return add(Node::Kind::bare, text); }
    bool string(string_t& value) override { return add(Node::Kind::string, value); }
    bool key(string_t& value) override { return add(Node::Kind::string, value); }
    bool binary(binary_t& /*value*/) override { return false; }
    bool start_object(std::size_t /*size*/) override { return open(Node::Kind::map); }
    bool end_object() override { return close(); }
    bool start_array(std::size_t /*size*/) override {
        // Large documents are mostly matrices, whose rows the parser need not see.
        const Place place = here();
        tree_.open(Node::Kind::list, place, tree_.is_large() ? take_plain_numbers(reached_) : "");
        return true;
    }
    bool end_array() override { return close(); }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& error) override {
        const std::string message = error.what();
        const std::size_t cause = message.find(": ");
        throw InputError{here(),
                         "not valid JSON: " + (cause == std::string::npos ? message : message.substr(cause + 2))};
    }

private:
    Place here() {
        // The parser has read one character beyond a number, which may be the end of its line.
        const auto read = static_cast<std::size_t>(reached_ - text_.data());
        for (; counted_ + 1 < read; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
        return place_.at(line_);
    }

    bool add(Node::Kind kind, std::string text) {
        tree_.add({kind, std::move(text), here()});
        return true;
    }

    bool open(Node::Kind kind) {
        tree_.open(kind, here());
        return true;
    }

    bool close() {
        tree_.add(tree_.close());
        return true;
    }

    const std::string& text_;
    const char* reached_;
    Place place_;
    TreeBuilder tree_;
    std::size_t counted_ = 0;
    int line_ = 1;
};

}  // namespace

Node parse_json(const std::string& text, const Place& place) { return JsonHandler{text, place}.parse(); }

}  // namespace shoplab
