// HLSL's types, and its rules for combining and converting them.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace gsb::compiler::hlsl::typed {

/// An operator converts its operands to the later of their two. A half has a float's precision, and differs from it
/// only in the overloads that it picks.
enum class Scalar : uint8_t { Bool, Int, Uint, Half, Float, Double };

constexpr bool is_real(Scalar scalar) { return scalar >= Scalar::Half; }

struct Structure;

struct ArrayLength {
  size_t count = 0;  // 0 if it is left out, or only glslang can work it out
  std::string text;
};

struct Type {
  /// Numeric is a scalar, a vector or a matrix. An object is a texture, a buffer, a sampler or a stream.
  enum Kind : uint8_t { Void, Numeric, Struct, Object };
  Kind kind = Void;
  Scalar scalar = Scalar::Float;
  uint32_t rows = 0;  // of a matrix alone
  uint32_t columns = 1;
  bool is_row_major = false;
  std::string name{};  // of a struct or an object, as glslang is given it
  const Structure* structure = nullptr;
  std::shared_ptr<const Type> element{};  // what an object holds
  std::shared_ptr<const Type> stored{};   // the same in memory, if that differs: see layout.hpp
  std::vector<ArrayLength> lengths{};     // the outermost first

  [[nodiscard]] bool is_array() const { return !lengths.empty(); }
  [[nodiscard]] bool is_numeric() const { return kind == Numeric && !is_array(); }
  [[nodiscard]] bool is_matrix() const { return is_numeric() && rows > 0; }
  [[nodiscard]] bool is_scalar() const { return is_numeric() && rows == 0 && columns == 1; }
  /// GLSL has no matrices of integers or bools, nor of one row or column. Such a one becomes a struct of its rows.
  [[nodiscard]] bool is_emulated_matrix() const { return rows > 0 && (!is_real(scalar) || rows == 1 || columns == 1); }
  [[nodiscard]] bool has_shape_of(const Type& other) const { return rows == other.rows && columns == other.columns; }
  [[nodiscard]] Type with(Scalar other) const;
  /// An array's element, a matrix's row, or a vector's component.
  [[nodiscard]] Type indexed() const;
  /// How many scalars it holds.
  [[nodiscard]] size_t components() const;

  /// As glslang is given it, without an array's lengths.
  [[nodiscard]] std::string spelt() const;
  /// "float2 name[3]".
  [[nodiscard]] std::string declaring(const std::string& variable) const;
  /// As an author would write it.
  [[nodiscard]] std::string described() const;
};

struct Member {
  std::string name;
  Type type;
  std::string qualifiers{};
  std::string semantic{};  // with its colon
};

struct Structure {
  std::string scope;  // "Outer::Name::", in front of its methods' names
  const Structure* base = nullptr;
  std::vector<Member> members{};
  bool is_complete = false;
};

Type vector_of(Scalar scalar, uint32_t width = 1);
Type matrix_of(Scalar scalar, uint32_t rows, uint32_t columns);

/// The type that a name such as "half3x2" or "Texture2D" stands for.
std::optional<Type> built_in_type(const std::string& name);

/// Whether glslang is given the same type for both.
bool is_same(const Type& a, const Type& b);

/// What both operands of an operator become: a scalar spreads, and the larger of two others is cut. Throws InputError.
Type common_type(const Type& a, const Type& b);

/// What an implicit conversion costs in the choice of an overload, or nothing if there is none.
std::optional<uint64_t> conversion_cost(const Type& from, const Type& to);

/// The declarations of the emulated matrices that `text` uses.
std::string emulated_matrices_in(const std::string& text);

}  // namespace gsb::compiler::hlsl::typed
