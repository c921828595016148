#include "problems/fms/xml_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"

namespace shoplab::fms {

XmlFile::XmlFile(const std::string& text, Place place) : place_{std::move(place)} {
    for (std::size_t at = text.find('\n'); at != std::string::npos; at = text.find('\n', at + 1))
        line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
    const pugi::xml_parse_result result =
        xml_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result) throw InputError{at_offset(result.offset), "not valid XML: " + lower_case(result.description())};
}

Place XmlFile::at_offset(std::ptrdiff_t offset) const {
    return place_.at(1 + static_cast<int>(std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin()));
}

Node XmlFile::value(Element element, const char* name) const {
    if (!is_given(element, name)) fail(element, fmt::format("<{}> needs the attribute '{}'", element.name(), name));
    for (auto other = element.attribute(name).next_attribute(); !other.empty(); other = other.next_attribute()) {
        if (std::string_view{other.name()} == name) fail(element, fmt::format("a second attribute '{}'", name));
    }
    return {Node::Kind::bare, std::string{trim(element.attribute(name).value())}, at(element)};
}

Element XmlFile::required(Element parent, const char* name) const {
    if (parent.child(name).empty()) fail(parent, fmt::format("<{}> needs a <{}>", parent.name(), name));
    return parent.child(name);
}

std::vector<Element> XmlFile::children(Element parent, const std::vector<std::string>& allowed) const {
    std::vector<Element> elements;
    for (const Element child : parent.children()) {
        if (child.type() != pugi::node_element) continue;
        if (std::ranges::count(allowed, child.name()) == 0) {
            fail(child, fmt::format("<{}> is not supported in <{}>{}", child.name(), parent.name(),
                                    suggest(child.name(), allowed)));
        }
        elements.push_back(child);
    }
    return elements;
}

}  // namespace shoplab::fms
