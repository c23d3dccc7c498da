// Restates a Collada file for Assimp, which refuses a number with a blank before it, even in a part that is of no use.
#include <set>
#include <sstream>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/formats.hpp"
#include "impl/mesh/xml.hpp"

namespace gsb {
namespace {

// A comment cuts an element's text in two, and Assimp would read only the first part.
void join_and_trim_text(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node child : element) {
    if (child.type() == pugi::node_element) return;
    text.append(child.value()).append(" ");
  }
  if (text.empty()) return;
  element.remove_children();
  element.text().set(std::string(trim(text)).c_str());
}

}  // namespace

AssimpInput clean_collada(std::string_view bytes, const std::string& file) {
  static const std::set<std::string_view> unused{"library_animation_clips", "library_animations", "library_cameras",
                                                 "library_effects",         "library_images",     "library_lights",
                                                 "library_materials"};
  const pugi::xml_document document = parse_xml(bytes, file);
  const pugi::xml_node root = document.child("COLLADA");
  if (!root) throw InputError("{}: not Collada: its XML begins with <{}>", file, document.document_element().name());
  for (std::vector<std::pair<pugi::xml_node, uint64_t>> pending{{root, 0}}; !pending.empty();) {
    const auto [element, depth] = pending.back();
    pending.pop_back();
    if (depth > bounds::scene_depth)
      throw InputError("{}: nests deeper than the limit of {}", file, bounds::scene_depth);
    if (element.name() == std::string_view("ph"))
      throw InputError("{}: gsbench does not read a polygon with holes (<ph>); export it again as triangles", file);
    if (unused.contains(element.name())) {
      element.parent().remove_child(element);
      continue;
    }
    join_and_trim_text(element);
    for (const pugi::xml_node child : element) {
      if (child.type() == pugi::node_element) pending.emplace_back(child, depth + 1);
    }
  }
  std::ostringstream text;
  document.save(text, "", pugi::format_raw);
  return {"mesh.dae", {{"mesh.dae", text.str()}}};
}

}  // namespace gsb
