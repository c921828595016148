#pragma once

#include <pugixml.hpp>

#include "io/node.hpp"

namespace shoplab::fms {

using Element = pugi::xml_node;

/// An XML document that is read strictly. Its errors are InputErrors that name the line.
class XmlFile {
public:
    XmlFile(const std::string& text, Place place);

    const Place& place() const { return place_; }
    Element root() const { return xml_.document_element(); }
    Place at(Element element) const { return at_offset(element.offset_debug()); }
    [[noreturn]] void fail(Element element, std::string_view message) const { throw InputError{at(element), message}; }

    static bool is_given(Element element, const char* name) { return !element.attribute(name).empty(); }
    /// An attribute that must stand once.
    Node value(Element element, const char* name) const;
    Element required(Element parent, const char* name) const;
    /// An element that is not `allowed` may hold a constraint, so it is refused and not skipped.
    std::vector<Element> children(Element parent, const std::vector<std::string>& allowed) const;

private:
    Place at_offset(std::ptrdiff_t offset) const;

    Place place_;
    std::vector<std::ptrdiff_t> line_ends_;
    pugi::xml_document xml_;
};

}  // namespace shoplab::fms
