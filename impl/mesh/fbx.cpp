// FBX 7. Assimp is not used: it places parts wrongly under geometric rotations, post-rotations and two of the three
// ways to inherit a scale, and each version treats the up axis differently. The tests compare this with ufbx.
#include <algorithm>
#include <array>
#include <glm/gtc/matrix_transform.hpp>
#include <set>

#include "impl/base/error.hpp"
#include "impl/mesh/fbx_tree.hpp"
#include "impl/mesh/formats.hpp"

namespace gsb {
namespace {

// An object's properties, over the file's defaults for its kind.
class FbxProperties {
 public:
  explicit FbxProperties(std::initializer_list<const FbxRecord*> owners) {
    for (const FbxRecord* owner : owners) {
      for (const FbxRecord& property : owner->child("Properties70").children)
        values_[property.text()] = &property.numbers;
    }
  }

  [[nodiscard]] double number(std::string_view name, double otherwise, size_t i = 0) const {
    const auto found = values_.find(name);
    return found != values_.end() && i < found->second->size() ? (*found->second)[i] : otherwise;
  }
  [[nodiscard]] glm::dvec3 vector(std::string_view name, double otherwise = 0) const {
    return {number(name, otherwise, 0), number(name, otherwise, 1), number(name, otherwise, 2)};
  }

 private:
  std::map<std::string_view, const std::vector<double>*> values_;
};

glm::dmat4 moved(glm::dvec3 by) { return glm::translate(glm::dmat4(1), by); }
glm::dmat4 scaled(glm::dvec3 by) { return glm::scale(glm::dmat4(1), by); }

glm::dmat4 turned(glm::dvec3 degrees, double order = 0) {
  constexpr std::array<std::string_view, 6> orders{"xyz", "xzy", "yzx", "yxz", "zxy", "zyx"};
  glm::dmat4 rotation(1);
  for (const char letter : orders[order >= 0 && order < 6 ? static_cast<size_t>(order) : 0]) {
    const int axis = letter - 'x';
    rotation = glm::rotate(glm::dmat4(1), glm::radians(degrees[axis]), glm::dmat3(1)[axis]) * rotation;
  }
  return rotation;
}

// What a node hands to its children.
struct FbxFrame {
  glm::dmat4 world{1};
  glm::dmat4 unscaled{1};  // without its own scale
  glm::dvec3 scale{1};
  glm::dvec3 inherited_scale{1};  // the part of `scale` that came from above
};

FbxFrame frame_of(const FbxProperties& node, const FbxFrame& parent) {
  const bool active = node.number("RotationActive", 1) != 0 && node.number("RotationSpaceForLimitOnly", 0) == 0;
  const glm::dmat4 rotation = !active ? turned(node.vector("Lcl Rotation"))
                                      : turned(node.vector("PreRotation")) *
                                            turned(node.vector("Lcl Rotation"), node.number("RotationOrder", 0)) *
                                            glm::transpose(turned(node.vector("PostRotation")));
  const glm::dvec3 scale = node.vector("Lcl Scaling", 1);
  const glm::dvec3 pivot = node.vector("RotationPivot");
  const glm::dvec3 inner = node.vector("ScalingOffset") + (1.0 - scale) * node.vector("ScalingPivot") - pivot;
  glm::dvec3 place =
      node.vector("Lcl Translation") + node.vector("RotationOffset") + pivot + glm::dmat3(rotation) * inner;

  // The parent's scale applies before this node's rotation (0), after it as for any matrix (1), or not at all (2).
  const double inherits = node.number("InheritType", 1);
  const bool apart = inherits == 0 || inherits == 2;
  FbxFrame frame;
  if (apart) {
    frame.inherited_scale = inherits == 0 ? parent.scale : parent.inherited_scale;
    place *= parent.scale;
  }
  frame.scale = frame.inherited_scale * scale;
  frame.unscaled = (apart ? parent.unscaled : parent.world) * moved(place) * rotation;
  frame.world = frame.unscaled * scaled(frame.scale);
  return frame;
}

// To Y up, with X to the right and Z towards the viewer.
glm::dmat4 axes_of(const FbxRecord& root) {
  const FbxProperties settings({&root.child("GlobalSettings")});
  glm::dmat3 axes(0);
  int row = 0;
  for (const std::string name : {"CoordAxis", "UpAxis", "FrontAxis"}) {
    const double axis = settings.number(name, row);
    if (axis >= 0 && axis < 3) axes[static_cast<int>(axis)][row] = settings.number(name + "Sign", 1) < 0 ? -1 : 1;
    ++row;
  }
  return glm::determinant(axes) != 0 ? glm::dmat4(axes) : glm::dmat4(1);
}

// Sets one attribute of every corner. What the layer lacks stays as it is.
template <class Set>
void read_layer(const FbxRecord& layer, const std::string& name, size_t width,
                const std::vector<std::array<size_t, 2>>& corners, Set set) {
  const std::vector<double>& values = layer.child(name).numbers;
  const std::vector<double>& indices = layer.child(name == "Colors" ? "ColorIndex" : name + "Index").numbers;
  const std::string_view mapping = layer.child("MappingInformationType").text();
  const bool indexed = layer.child("ReferenceInformationType").text() != "Direct" && !indices.empty();
  for (size_t corner = 0; corner < corners.size(); ++corner) {
    const auto [vertex, face] = corners[corner];
    size_t item = mapping == "ByPolygonVertex"
                      ? corner
                      : (mapping.starts_with("ByVert") ? vertex : (mapping == "ByPolygon" ? face : 0));
    if (indexed)
      item = item < indices.size() && indices[item] >= 0 && indices[item] < 0x1p31 ? static_cast<size_t>(indices[item])
                                                                                   : values.size();
    if ((item + 1) * width <= values.size())
      set(corner, glm::vec3(narrow(values[item * width]), narrow(values[item * width + 1]),
                            width > 2 ? narrow(values[item * width + 2]) : 0));
  }
}

MeshPart read_geometry(const FbxRecord& geometry, const std::string& file) {
  const bool is_line = geometry.text(1) == "Line";
  const std::vector<double>& points = geometry.child(is_line ? "Points" : "Vertices").numbers;
  MeshPart part{.weld = true};
  const auto add_vertex = [&](size_t i) {
    part.vertices.push_back({{narrow(points[3 * i]), narrow(points[3 * i + 1]), narrow(points[3 * i + 2])},
                             glm::vec3(0),
                             glm::vec2(no_uv)});
  };
  std::vector<std::array<size_t, 2>> corners;  // the vertex and the face
  std::vector<uint32_t> face;
  size_t faces = 0;
  for (const double index : geometry.child(is_line ? "PointsIndex" : "PolygonVertexIndex").numbers) {
    const double vertex = index < 0 ? -index - 1 : index;  // a face's last index is inverted
    if (!(vertex >= 0 && 3 * vertex + 3 <= static_cast<double>(points.size())))
      throw InputError("{}: index {} is out of range for {} vertices", file, vertex, points.size() / 3);
    face.push_back(static_cast<uint32_t>(corners.size()));
    corners.push_back({static_cast<size_t>(vertex), faces});
    add_vertex(corners.back()[0]);
    if (is_line && face.size() > 1) part.add_face(std::span(face).last(2));
    if (index >= 0) continue;
    if (!is_line) part.add_face(face);
    face.clear();
    ++faces;
  }
  for (size_t i = 0; corners.empty() && i < points.size() / 3; ++i) add_vertex(i);
  read_layer(geometry.child("LayerElementNormal"), "Normals", 3, corners,
             [&](size_t i, glm::vec3 value) { part.vertices[i].normal = value; });
  read_layer(geometry.child("LayerElementUV"), "UV", 2, corners,
             [&](size_t i, glm::vec3 value) { part.vertices[i].uv = value; });
  read_layer(geometry.child("LayerElementColor"), "Colors", 4, corners,
             [&](size_t i, glm::vec3 value) { part.vertices[i].color = value; });
  return part;
}

const FbxRecord& node_defaults(const FbxRecord& root) {
  for (const FbxRecord& type : root.child("Definitions").children) {
    if (type.name == "ObjectType" && type.text() == "Model") return type.child("PropertyTemplate");
  }
  return root.child("");
}

}  // namespace

MeshFile read_fbx(std::string_view bytes, const std::string& file) {
  const FbxRecord root = parse_fbx(bytes, file);
  std::map<int64_t, const FbxRecord*> objects;
  for (const FbxRecord& object : root.child("Objects").children) {
    if (!object.ids.empty() && (object.name == "Model" || object.name == "Geometry")) objects[object.ids[0]] = &object;
  }
  if (root.child("Connections").name.empty())
    throw InputError("{}: truncated, or not FBX: it has no 'Connections'", file);
  std::map<int64_t, std::vector<int64_t>> attached;
  for (const FbxRecord& link : root.child("Connections").children) {
    if (link.text() == "OO" && link.ids.size() >= 2 && objects.contains(link.ids[0]))
      attached[link.ids[1]].push_back(link.ids[0]);
  }

  MeshFile contents;
  std::map<int64_t, size_t> parts;
  std::set<int64_t> visited;
  const glm::dmat4 axes = axes_of(root);
  for (std::vector<std::pair<int64_t, FbxFrame>> pending{{0, {axes, axes}}}; !pending.empty();) {
    auto [id, frame] = pending.back();
    pending.pop_back();
    if (!visited.insert(id).second) continue;
    const FbxProperties node({&node_defaults(root), id == 0 ? &root : objects[id]});
    if (id != 0) frame = frame_of(node, frame);
    const glm::dmat4 geometric = moved(node.vector("GeometricTranslation")) * turned(node.vector("GeometricRotation")) *
                                 scaled(node.vector("GeometricScaling", 1));
    const size_t first_child = pending.size();
    for (const int64_t other : attached[id]) {
      if (objects[other]->name == "Model") {
        pending.emplace_back(other, frame);
      } else if (id != 0) {
        const auto [part, fresh] = parts.try_emplace(other, contents.parts.size());
        if (fresh) contents.parts.push_back(read_geometry(*objects[other], file));
        contents.placements.push_back({part->second, frame.world * geometric});
      }
    }
    std::reverse(pending.begin() + static_cast<ptrdiff_t>(first_child), pending.end());
  }
  return contents;
}

}  // namespace gsb
