#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "base/text.hpp"
#include "io/document.hpp"

namespace shoplab {
namespace {

enum class Syntax { json, yaml };

/// Whether every YAML reader takes `text` for a string without quotes.
bool is_plain_word(const std::string& text) {
    static const std::vector<std::string> special{"true", "false", "null", "yes", "no", "on", "off", "y", "inf", "nan"};
    const auto plain = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_' || letter == '-'; };
    return !text.empty() && std::isalpha(static_cast<unsigned char>(text[0])) != 0 &&
           std::all_of(text.begin(), text.end(), plain) &&
           std::find(special.begin(), special.end(), lower_case(text)) == special.end();
}

void write_string(const std::string& text, Syntax syntax, std::string& out) {
    if (syntax == Syntax::yaml && is_plain_word(text)) {
        out += text;
        return;
    }
    out += '"';
    for (const char byte : text) {
        if (byte == '"' || byte == '\\') out += '\\';
        if (static_cast<unsigned char>(byte) < 0x20) {
            out += fmt::format("\\u{:04x}", static_cast<int>(byte));
        } else {
            out += byte;
        }
    }
    out += '"';
}

const std::vector<Node>& children(const Node& node) { return node.is_map() ? node.values() : node.items(); }

void write_key(const Node& parent, std::size_t index, Syntax syntax, std::string& out) {
    if (!parent.is_map()) return;
    write_string(parent.keys()[index].as_text(), syntax, out);
    out += ": ";
}

void write_inline(const Node& node, Syntax syntax, std::string& out) {
    if (node.is_null()) {
        out += "null";
    } else if (node.kind() == Node::Kind::bare) {
        // A word that stood bare on a line of its own may need quotes between brackets.
        const bool unsafe = syntax == Syntax::yaml && node.as_text().find_first_of(",[]{}:?#\n") != std::string::npos;
        unsafe ? write_string(node.as_text(), syntax, out) : void(out += node.as_text());
    } else if (node.is_scalar()) {
        write_string(node.as_text(), syntax, out);
    } else {
        out += node.is_map() ? '{' : '[';
        for (std::size_t i = 0; i < children(node).size(); ++i) {
            if (i > 0) out += ", ";
            write_key(node, i, syntax, out);
            write_inline(children(node)[i], syntax, out);
        }
        out += node.is_map() ? '}' : ']';
    }
}

/// Whether `node` is, or holds, a list of mappings.
bool needs_lines(const Node& node) {
    if (!node.is_map() && !node.is_list()) return false;
    const auto& nodes = children(node);
    return std::any_of(nodes.begin(), nodes.end(),
                       [&](const Node& child) { return (node.is_list() && child.is_map()) || needs_lines(child); });
}

void write_json_lines(const Node& node, std::size_t indent, std::string& out) {
    out += node.is_map() ? '{' : '[';
    for (std::size_t i = 0; i < children(node).size(); ++i) {
        const Node& child = children(node)[i];
        out.append(i > 0 ? ",\n" : "\n").append(indent + 2, ' ');
        write_key(node, i, Syntax::json, out);
        needs_lines(child) ? write_json_lines(child, indent + 2, out) : write_inline(child, Syntax::json, out);
    }
    out.append("\n").append(indent, ' ') += node.is_map() ? '}' : ']';
}

void write_yaml_lines(const Node& node, std::size_t indent, std::string& out) {
    for (std::size_t i = 0; i < children(node).size(); ++i) {
        const Node& child = children(node)[i];
        out.append(indent, ' ').append(node.is_list() ? "- " : "");
        write_key(node, i, Syntax::yaml, out);
        if (needs_lines(child)) {
            out.back() = '\n';
            write_yaml_lines(child, indent + 2, out);
        } else {
            write_inline(child, Syntax::yaml, out);
            out += '\n';
        }
    }
}

}  // namespace

std::string to_json(const Node& node) {
    std::string out;
    write_inline(node, Syntax::json, out);
    return out;
}

std::string to_readable_json(const Node& node) {
    std::string out;
    write_json_lines(node, 0, out);
    return out + "\n";
}

std::string to_yaml(const Node& node) {
    std::string out;
    write_yaml_lines(node, 0, out);
    return out;
}

}  // namespace shoplab
