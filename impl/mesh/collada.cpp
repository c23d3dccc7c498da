// Restates a Collada file for Assimp, which refuses a number with a blank before it, even in a part that is of no use.
#include <algorithm>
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

// Assimp believes these counts, and would read memory beyond the array. With the true ones it refuses a bad index.
void correct_counts(pugi::xml_node array) {
  uint64_t numbers = 0;
  for (std::string_view rest = array.text().get(); !take_word(rest).empty();) ++numbers;
  if (numbers > array.attribute("count").as_ullong()) array.attribute("count") = numbers;
  numbers = array.attribute("count").as_ullong();
  const pugi::xml_node accessor = array.parent().child("technique_common").child("accessor");
  const auto params = accessor.children("param");
  const uint64_t first_end = uint64_t{accessor.attribute("offset").as_uint()} +
                             static_cast<uint64_t>(std::distance(params.begin(), params.end()));
  const uint64_t stride = std::max(accessor.attribute("stride").as_uint(1), 1U);
  const uint64_t items = numbers < first_end ? 0 : (numbers - first_end) / stride + 1;
  if (items < accessor.attribute("count").as_ullong()) accessor.attribute("count") = items;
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
    if (element.name() == std::string_view("float_array")) correct_counts(element);
    for (const pugi::xml_node child : element) {
      if (child.type() == pugi::node_element) pending.emplace_back(child, depth + 1);
    }
  }
  std::ostringstream text;
  document.save(text, "", pugi::format_raw);
  return {"mesh.dae", {{"mesh.dae", text.str()}}};
}

}  // namespace gsb
