#include "impl/compiler/hlsl/typed/type.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "impl/base/error.hpp"

namespace gsb::compiler::hlsl::typed {
namespace {

constexpr std::array scalar_names{"bool", "int", "uint", "half", "float", "double"};
constexpr const char* emulated_prefix = "HlslMatrix_";
constexpr uint32_t widest = 4;

std::string numeric_name(const Type& type, Scalar scalar) {
  const std::string name = scalar_names.at(static_cast<size_t>(scalar));
  if (type.rows > 0) return fmt::format("{}{}x{}", name, type.rows, type.columns);
  return type.columns > 1 ? name + std::to_string(type.columns) : name;
}

std::map<std::string, Type> all_built_in_types() {
  const std::map<std::string, Scalar> scalars{
      {"bool", Scalar::Bool},       {"int", Scalar::Int},     {"min12int", Scalar::Int},
      {"min16int", Scalar::Int},    {"uint", Scalar::Uint},   {"dword", Scalar::Uint},
      {"min16uint", Scalar::Uint},  {"half", Scalar::Half},   {"min10float", Scalar::Half},
      {"min16float", Scalar::Half}, {"float", Scalar::Float}, {"double", Scalar::Double}};
  std::map<std::string, Type> all{
      {"void", {}}, {"vector", vector_of(Scalar::Float, widest)}, {"matrix", matrix_of(Scalar::Float, widest, widest)}};
  for (const auto& [name, scalar] : scalars) {
    all[name] = vector_of(scalar);
    for (uint32_t columns = 1; columns <= widest; ++columns) {
      all[name + std::to_string(columns)] = vector_of(scalar, columns);
      for (uint32_t rows = 1; rows <= widest; ++rows)
        all[fmt::format("{}{}x{}", name, rows, columns)] = matrix_of(scalar, rows, columns);
    }
  }
  const auto texel = std::make_shared<const Type>(vector_of(Scalar::Float, widest));
  for (const std::string name :
       {"Texture1D", "Texture1DArray", "Texture2D", "Texture2DArray", "Texture2DMS", "Texture2DMSArray", "Texture3D",
        "TextureCube", "TextureCubeArray", "Buffer", "StructuredBuffer", "ByteAddressBuffer"}) {
    for (const std::string& each : {name, "RW" + name})
      all[each] = {.kind = Type::Object, .name = each, .element = texel};
  }
  for (const char* name : {"AppendStructuredBuffer", "ConsumeStructuredBuffer", "ConstantBuffer", "TextureBuffer",
                           "PointStream", "LineStream", "TriangleStream", "SamplerState", "SamplerComparisonState"})
    all[name] = {.kind = Type::Object, .name = name};
  all["sampler"] = all["SamplerState"];
  return all;
}

// Whether a value of one shape has all the components that the other needs.
bool can_be_cut(const Type& from, const Type& to) {
  if (to.is_scalar()) return true;
  if (from.is_matrix() == to.is_matrix()) return from.rows >= to.rows && from.columns >= to.columns;
  const Type& matrix = from.is_matrix() ? from : to;
  const bool is_one_line = matrix.rows == 1 || matrix.columns == 1;
  return is_one_line ? from.components() >= to.components() : from.components() == to.components();
}

}  // namespace

Type vector_of(Scalar scalar, uint32_t width) { return {.kind = Type::Numeric, .scalar = scalar, .columns = width}; }

Type matrix_of(Scalar scalar, uint32_t rows, uint32_t columns) {
  return {.kind = Type::Numeric, .scalar = scalar, .rows = rows, .columns = columns};
}

Type Type::with(Scalar other) const { return matrix_of(other, rows, columns); }

Type Type::indexed() const {
  if (!is_array()) return vector_of(scalar, rows > 0 ? columns : 1);
  Type inner = *this;
  inner.lengths.erase(inner.lengths.begin());
  return inner;
}

size_t Type::components() const {
  if (is_array()) return lengths[0].count * indexed().components();
  if (kind != Struct) return size_t{std::max(rows, 1U)} * columns;
  size_t sum = 0;
  for (const Member& member : structure->members) sum += member.type.components();
  return sum;
}

std::string Type::spelt() const {
  if (kind != Numeric) return kind == Void ? "void" : name;
  return (is_emulated_matrix() ? emulated_prefix : "") +
         numeric_name(*this, scalar == Scalar::Half ? Scalar::Float : scalar);
}

std::string Type::declaring(const std::string& variable) const {
  std::string text = spelt() + " " + variable;
  for (const ArrayLength& length : lengths)
    text += "[" + (length.count > 0 ? std::to_string(length.count) : length.text) + "]";
  return text;
}

std::string Type::described() const {
  std::string text = kind == Numeric ? numeric_name(*this, scalar) : spelt();
  for (const ArrayLength& length : lengths) text += length.count > 0 ? fmt::format("[{}]", length.count) : "[]";
  return text;
}

std::optional<Type> built_in_type(const std::string& name) {
  static const std::map<std::string, Type> all = all_built_in_types();
  const auto found = all.find(name);
  return found == all.end() ? std::nullopt : std::optional(found->second);
}

bool is_same(const Type& a, const Type& b) {
  const auto may_agree = [](const ArrayLength& x, const ArrayLength& y) {
    return x.count == y.count || x.count == 0 || y.count == 0;
  };
  return a.spelt() == b.spelt() && std::ranges::equal(a.lengths, b.lengths, may_agree);
}

Type common_type(const Type& a, const Type& b) {
  const Scalar scalar = std::max(a.scalar, b.scalar);
  if (a.is_numeric() && b.is_numeric()) {
    if (a.components() == 1 || b.components() == 1) return (a.components() == 1 ? b : a).with(scalar);
    if (can_be_cut(a, b)) return b.with(scalar);
    if (can_be_cut(b, a)) return a.with(scalar);
  }
  throw InputError("a {} and a {} cannot be combined", a.described(), b.described());
}

std::optional<uint64_t> conversion_cost(const Type& from, const Type& to) {
  // One conversion of a kind is worse than any number of those before it, as in DXC.
  constexpr uint64_t step = 256;
  constexpr uint64_t to_half = 1;  // so that an integer prefers a float
  constexpr uint64_t spreading = to_half * step;
  constexpr uint64_t widening = spreading * step;
  constexpr uint64_t narrowing = widening * step;
  constexpr uint64_t other_family = narrowing * step;
  constexpr uint64_t cutting = other_family * step;
  if (!from.is_numeric() || !to.is_numeric()) {
    if (is_same(from, to)) return 0;
    if (from.kind == Type::Struct && to.kind == Type::Struct && !from.is_array() && !to.is_array()) {
      for (const Structure* base = from.structure->base; base != nullptr; base = base->base) {
        if (base == to.structure) return cutting;
      }
    }
    return std::nullopt;
  }
  if (from.components() > 1 && !can_be_cut(from, to)) return std::nullopt;
  uint64_t cost = from.components() > to.components() ? cutting : (from.has_shape_of(to) ? 0 : spreading);
  if (from.scalar == to.scalar) return cost;
  if (to.scalar == Scalar::Half) cost += to_half;
  if (is_real(from.scalar) && is_real(to.scalar)) return cost + (to.scalar > from.scalar ? widening : narrowing);
  if (is_real(from.scalar) || is_real(to.scalar) || to.scalar == Scalar::Bool) return cost + other_family;
  return cost + narrowing;
}

std::string emulated_matrices_in(const std::string& text) {
  std::map<std::string, Type> used;
  const size_t prefix_size = std::string_view(emulated_prefix).size();
  for (size_t at = 0; (at = text.find(emulated_prefix, at)) != std::string::npos;) {
    at += prefix_size;
    const std::string name = text.substr(at, text.find('x', at) + 2 - at);
    if (const std::optional<Type> type = built_in_type(name)) used[name] = *type;
  }
  std::string declarations;
  for (const auto& [name, type] : used) {
    declarations += fmt::format("struct {} {{ {} rows[{}]; }}; ", type.spelt(), type.indexed().spelt(), type.rows);
  }
  return declarations;
}

}  // namespace gsb::compiler::hlsl::typed
