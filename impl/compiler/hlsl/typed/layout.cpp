#include "impl/compiler/hlsl/typed/layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "impl/compiler/hlsl/typed/conversions.hpp"
#include "impl/effect/feed.hpp"

namespace gsb::compiler::hlsl::typed {
namespace {

bool has_matrix(const Type& type, bool is_row_major) {
  if (type.kind != Type::Struct)
    return type.rows > 0 && !type.is_emulated_matrix() && type.is_row_major == is_row_major;
  return std::ranges::any_of(type.structure->members,
                             [&](const Member& member) { return has_matrix(member.type, is_row_major); });
}

// The stored value in pieces, which are in the order and the shapes that `type` has.
void add_pieces(Frame& frame, const Value& stored, const Type& type, Values& pieces) {
  if (!has_matrix(type, true)) return pieces.push_back(stored);
  if (type.is_matrix()) return pieces.push_back(called(type, "transpose", {stored}));
  const Values parts = parts_of(frame, stored);
  for (size_t i = 0; i < parts.size(); ++i)
    add_pieces(frame, parts[i], type.is_array() ? type.indexed() : type.structure->members[i].type, pieces);
}

}  // namespace

bool mixes_matrix_orders(const Type& element) {
  // glslang drops the order of a matrix that is the whole element.
  return has_matrix(element, true) && (element.kind != Type::Struct || has_matrix(element, false));
}

Type stored_type(const Type& element, std::deque<Structure>& structures, std::string& declarations) {
  Type stored = element;
  if (!has_matrix(element, true)) return stored;
  stored.is_row_major = false;
  if (element.kind != Type::Struct) {
    std::swap(stored.rows, stored.columns);
    return stored;
  }
  Structure structure;
  for (const Member& member : element.structure->members) {
    const bool is_turned = member.type.kind != Type::Struct && has_matrix(member.type, true);
    structure.members.push_back({member.name + std::string(is_turned ? transposed_mark : ""),
                                 stored_type(member.type, structures, declarations)});
  }
  stored.name += fmt::format("{}{}", stored_struct_mark, structures.size());
  stored.structure = &structures.emplace_back(std::move(structure));
  declarations += struct_declaration(stored);
  return stored;
}

Value loaded(Frame& frame, const Value& stored, const Type& element) {
  Values pieces;
  add_pieces(frame, stored, element, pieces);
  return constructed(frame, element, pieces);
}

std::string struct_declaration(const Type& type) {
  std::string text = fmt::format("struct {} {{ ", type.name);
  for (const Member& member : type.structure->members) {
    text += fmt::format("{}{}{}{}; ", member.qualifiers, member.type.is_row_major ? "row_major " : "",
                        member.type.declaring(member.name), member.semantic);
  }
  return text + "}; ";
}

}  // namespace gsb::compiler::hlsl::typed
