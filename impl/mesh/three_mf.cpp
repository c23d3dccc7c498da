// 3MF: the items of its build, in whichever model files they are kept. docs/inputs.md says why this is not lib3mf.
#include <algorithm>
#include <array>
#include <charconv>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/formats.hpp"
#include "impl/mesh/xml.hpp"
#include "impl/mesh/zip.hpp"

namespace gsb {
namespace {

using XmlNode = pugi::xml_node;

std::vector<XmlNode> elements_of(XmlNode parent, std::string_view name) {
  std::vector<XmlNode> found;
  for (const XmlNode child : parent) {
    if (local_name(child.name()) == name) found.push_back(child);
  }
  return found;
}

XmlNode element_of(XmlNode parent, std::string_view name) {
  return parent.find_child([&](XmlNode child) { return local_name(child.name()) == name; });
}

class ModelFile {
 public:
  ModelFile(std::string_view bytes, std::string name) : name_(std::move(name)), document_(parse_xml(bytes, name_)) {
    const XmlNode model = element_of(document_, "model");
    if (!model) fail("has no <model>");
    std::string_view required = model.attribute("requiredextensions").value();
    for (std::string_view prefix; !(prefix = take_word(required)).empty();) {
      const std::string_view space = model.attribute(fmt::format("xmlns:{}", prefix).c_str()).value();
      const auto is_it = [&](const char* known) { return space.find(known) != std::string_view::npos; };
      if (std::ranges::none_of(
              std::array{"/production/", "/material/", "/slice/", "/beamlattice/", "/trianglesets/", "/securecontent/"},
              is_it))
        fail(fmt::format("requires the extension {}, which gsbench does not read", space.empty() ? prefix : space));
    }
    for (const XmlNode resource : element_of(model, "resources")) {
      if (resource.attribute("id").empty()) continue;
      const uint32_t id = whole(resource, "id");
      if (local_name(resource.name()) != "object") {
        for (const XmlNode item : resource) groups_[id].push_back(item);
      } else if (!objects_.emplace(id, resource).second) {
        fail(fmt::format("two objects have the id {}", id));
      }
    }
    items = elements_of(element_of(model, "build"), "item");
  }

  [[noreturn]] void fail(const std::string& problem) const { throw InputError("{}: {}", name_, problem); }

  [[nodiscard]] XmlNode object_of(XmlNode reference) const {
    const auto found = objects_.find(whole(reference, "objectid"));
    if (found == objects_.end()) fail(fmt::format("has no object {}", whole(reference, "objectid")));
    return found->second;
  }

  [[nodiscard]] glm::dmat4 transform_of(XmlNode reference) const {
    glm::dmat4 transform(1);
    const std::string_view text = trim(reference.attribute("transform").value());
    std::string_view rest = text;
    for (int i = 0; i < 12 && !text.empty(); ++i) {
      const std::optional<double> value = parse_mesh_number(take_word(rest));
      if (!value || (i == 11 && !rest.empty())) fail(fmt::format("the transform '{:.200}' is not 12 numbers", text));
      transform[i / 3][i % 3] = *value;
    }
    return transform;
  }

  /// Also gives how far the part was moved.
  [[nodiscard]] std::pair<MeshPart, glm::dvec3> part_of(XmlNode object) const {
    const XmlNode mesh = element_of(object, "mesh");
    MeshPart part;
    glm::dvec3 shift(0);
    for (const XmlNode vertex : elements_of(element_of(mesh, "vertices"), "vertex")) {
      const glm::dvec3 at(number(vertex, "x"), number(vertex, "y"), number(vertex, "z"));
      if (part.vertices.empty()) shift = origin_shift(at);
      part.vertices.push_back(
          {{narrow(at.x - shift.x), narrow(at.y - shift.y), narrow(at.z - shift.z)}, glm::vec3(0), glm::vec2(no_uv)});
    }
    for (const XmlNode beam : elements_of(element_of(element_of(mesh, "beamlattice"), "beams"), "beam"))
      part.add_face(std::array{whole(beam, "v1"), whole(beam, "v2")});
    const std::vector<XmlNode> triangles = elements_of(element_of(mesh, "triangles"), "triangle");
    for (const XmlNode each : triangles)
      part.add_face(std::array{whole(each, "v1"), whole(each, "v2"), whole(each, "v3")});
    if (triangles.empty() && !element_of(mesh, "mirrormesh").empty())
      fail("a mesh is given only as a <mirrormesh>, which gsbench does not read");
    if (triangles.empty() && part.lines.empty()) part.vertices.clear();
    if (!groups_.empty()) {
      part.vary_by_corner(
          [&](size_t corner, MeshVertex& vertex) { paint_corner(object, triangles[corner / 3], corner % 3, vertex); });
    }
    return {std::move(part), shift};
  }

  std::vector<XmlNode> items;

 private:
  [[nodiscard]] double number(XmlNode node, const char* name) const {
    const std::optional<double> value = parse_mesh_number(trim(node.attribute(name).value()));
    if (!value)
      fail(fmt::format("a <{}> has {}=\"{:.30}\", which is not a number", node.name(), name,
                       node.attribute(name).value()));
    return *value;
  }

  [[nodiscard]] uint32_t whole(XmlNode node, const char* name) const {
    const double value = number(node, name);
    if (!is_index(value)) fail(fmt::format("a <{}> has {}=\"{}\", which is not an index", node.name(), name, value));
    return static_cast<uint32_t>(value);
  }

  // A property that is not there leaves the vertex as it is: it changes no geometry.
  [[nodiscard]] XmlNode property(uint32_t group, uint32_t index) const {
    const auto found = groups_.find(group);
    return found != groups_.end() && index < found->second.size() ? found->second[index] : XmlNode();
  }

  void paint_corner(XmlNode object, XmlNode triangle, size_t corner, MeshVertex& vertex) const {
    const pugi::xml_attribute first = triangle.attribute("p1");
    const uint32_t group = object.attribute("pid").as_uint();
    const XmlNode given =
        first.empty() ? property(group, object.attribute("pindex").as_uint())
                      : property(triangle.attribute("pid").as_uint(group),
                                 triangle.attribute(std::array{"p1", "p2", "p3"}[corner]).as_uint(first.as_uint()));
    apply(given, vertex);
    // Layers of properties. An index that is left out is 0.
    std::string_view groups = given.parent().attribute("pids").value();
    std::string_view indices = given.attribute("pindices").value();
    const auto take = [](std::string_view& rest) {
      const double value = parse_number(take_word(rest)).value_or(0);
      return is_index(value) ? static_cast<uint32_t>(value) : 0;
    };
    while (!trim(groups).empty()) apply(property(take(groups), take(indices)), vertex);
  }

  void apply(XmlNode given, MeshVertex& vertex) const {
    if (local_name(given.name()) == "tex2coord") vertex.uv = {narrow(number(given, "u")), narrow(number(given, "v"))};
    const std::string_view color = given.attribute("color").value();
    if (local_name(given.name()) != "color" || color.size() < 7) return;
    uint32_t rgb = 0xFFFFFF;
    std::from_chars(color.data() + 1, color.data() + 7, rgb, 16);
    vertex.color = glm::vec3(rgb >> 16, rgb >> 8 & 255, rgb & 255) / 255.0F;
  }

  std::string name_;
  pugi::xml_document document_;
  std::map<uint32_t, XmlNode> objects_;
  std::map<uint32_t, std::vector<XmlNode>> groups_;
};

class ThreeMf {
 public:
  ThreeMf(const PackageFiles& files, const std::string& file) : files_(files), file_(file) {}

  MeshFile read() {
    const std::optional<std::string> list = files_("_rels/.rels");
    if (!list) throw InputError("{}: not 3MF: the archive has no _rels/.rels", file_);
    const pugi::xml_document relationships = parse_xml(*list, file_ + ": _rels/.rels");
    std::string root;
    for (const XmlNode each : elements_of(relationships.document_element(), "Relationship")) {
      const std::string_view type = each.attribute("Type").value();
      if (type.ends_with("/3dmodel") && root.empty()) root = each.attribute("Target").value();
    }
    if (root.empty()) throw InputError("{}: not 3MF: _rels/.rels names no model", file_);
    const ModelFile& model = open(root);
    // The format's Z is up and its Y points away. This is a rotation, so it keeps the winding.
    const glm::dmat4 to_y_up(glm::dmat3({1, 0, 0}, {0, 0, -1}, {0, 1, 0}));
    for (const XmlNode item : model.items) place(model, item, to_y_up, 0);
    if (contents_.placements.empty()) throw InputError("{}: has no mesh in its build", file_);
    return std::move(contents_);
  }

 private:
  const ModelFile& open(std::string name) {
    if (name.starts_with("./")) name.erase(0, 1);
    if (name.starts_with('/')) name.erase(0, 1);
    if (const auto found = models_.find(name); found != models_.end()) return found->second;
    std::optional<std::string> bytes = files_(name);
    if (!bytes) bytes = files_(percent_decoded(name));
    if (!bytes) throw InputError("{}: the model file {} is not in the archive", file_, name);
    if (bytes->starts_with("%3McF")) throw InputError("{}: {} is encrypted, which gsbench does not read", file_, name);
    return models_.try_emplace(name, *bytes, file_ + ": " + name).first->second;
  }

  // `reference` is an item of the build, or a component of an object.
  void place(const ModelFile& from, XmlNode reference, const glm::dmat4& outer, uint64_t depth) {
    if (depth > bounds::scene_depth) from.fail("an object contains itself");
    if (++references_ > bounds::scene_nodes)
      from.fail(fmt::format("places more objects than the limit of {}", with_commas(bounds::scene_nodes)));
    const std::string path =
        reference.find_attribute([](pugi::xml_attribute each) { return local_name(each.name()) == "path"; }).value();
    const ModelFile& model = path.empty() ? from : open(path);
    const XmlNode object = model.object_of(reference);
    glm::dmat4 transform = outer * from.transform_of(reference);
    if (const XmlNode components = element_of(object, "components")) {
      for (const XmlNode component : elements_of(components, "component"))
        place(model, component, transform, depth + 1);
      return;
    }
    if (!element_of(object, "mesh"))
      model.fail(fmt::format("an object is a <{}>, which gsbench does not read", object.last_child().name()));
    if (!parts_.contains(object)) {
      auto [part, shift] = model.part_of(object);
      parts_[object] = {contents_.parts.size(), shift};
      contents_.parts.push_back(std::move(part));
    }
    const auto& [part, shift] = parts_[object];
    transform[3] = transform * glm::dvec4(shift, 1);
    contents_.placements.push_back({part, transform});
  }

  const PackageFiles& files_;
  const std::string& file_;
  uint64_t references_ = 0;
  std::map<std::string, ModelFile> models_;
  std::map<XmlNode, std::pair<size_t, glm::dvec3>> parts_;
  MeshFile contents_;
};

}  // namespace

MeshFile read_3mf_package(const PackageFiles& files, const std::string& file) { return ThreeMf(files, file).read(); }

MeshFile read_3mf(std::string_view bytes, const std::string& file) {
  const ZipArchive archive(bytes, file);
  return read_3mf_package([&](const std::string& name) { return archive.read(name); }, file);
}

}  // namespace gsb
