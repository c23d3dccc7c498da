#include "impl/compiler/hlsl/typed/methods.hpp"

#include <algorithm>

#include "impl/compiler/hlsl/typed/conversions.hpp"
#include "impl/compiler/hlsl/typed/operators.hpp"

namespace gsb::compiler::hlsl::typed {
namespace {

Type result_of_method(const Type& object, const std::string& name) {
  const bool is_raw = object.name.ends_with("ByteAddressBuffer");
  if (is_raw && name.starts_with("Load"))
    return vector_of(Scalar::Uint, name == "Load" ? 1 : static_cast<uint32_t>(std::clamp(name.back() - '0', 1, 4)));
  if (name.ends_with("Counter")) return vector_of(Scalar::Uint);
  if (name.starts_with("SampleCmp") || name.starts_with("CalculateLevel")) return vector_of(Scalar::Float);
  if (name == "GetSamplePosition") return vector_of(Scalar::Float, 2);
  if (object.element == nullptr) return {};
  if (name.starts_with("Gather")) return vector_of(object.element->scalar, 4);
  return name.starts_with("Sample") || name == "Load" || name == "Consume" ? *object.element : Type{};
}

bool is_kind(const Type& object, const char* word) { return object.name.find(word) < object.name.find('<'); }

// With an array's layer.
uint32_t dimensions(const Type& texture) {
  return (is_kind(texture, "1D") ? 1U : (is_kind(texture, "3D") ? 3U : 2U)) + (is_kind(texture, "Array") ? 1U : 0U);
}

// Coordinates and levels are cut or spread to fit, as any argument is.
void convert_coordinates(Frame& frame, const Type& object, const std::string& name, Values& arguments) {
  const auto convert = [&](size_t i, Scalar scalar, uint32_t width) {
    if (i < arguments.size()) arguments[i] = converted(frame, arguments[i], vector_of(scalar, width));
  };
  const bool has_levels = object.name.starts_with("Texture") && !is_kind(object, "MS");
  if (name == "Load")
    convert(0, Scalar::Int, is_kind(object, "Texture") ? dimensions(object) + (has_levels ? 1 : 0) : 1);
  if (!name.starts_with("Sample") && !name.starts_with("Gather")) return;
  convert(1, Scalar::Float, dimensions(object) + (is_kind(object, "Cube") ? 1 : 0));
  if (name == "SampleLevel" || name == "SampleBias" || name.find("Cmp") != std::string::npos)
    convert(2, Scalar::Float, 1);
}

// Its outputs may be of any type, and glslang wants all of one.
Value dimensions_of(Frame& frame, const Value& object, const Values& arguments) {
  const bool has_level = object.type.name.starts_with("Texture") && arguments.size() == dimensions(object.type) + 2;
  const size_t first_output = has_level ? 1 : 0;
  const Type type = vector_of(Scalar::Uint);
  Values passed;
  for (const Value& each : arguments)
    passed.push_back(passed.size() < first_output ? converted(frame, each, type) : frame.temporary(type));
  Steps steps(frame);
  steps.run(called({}, steps.once(object).text + ".GetDimensions", passed));
  for (size_t i = first_output; i < passed.size(); ++i) steps.run(assigned(frame, arguments[i], passed[i]));
  return steps.then(cast(frame, integer(0), {}));
}

}  // namespace

Value method_call(Frame& frame, const Value& object, const std::string& name, Values arguments) {
  if (name == "GetDimensions") return dimensions_of(frame, object, arguments);
  const Type type = result_of_method(object.type, name);
  const bool only_reads = type.kind != Type::Void && !name.ends_with("Counter") && name != "Consume";
  convert_coordinates(frame, object.type, name, arguments);
  if (name == "Append" && arguments.size() == 1 && object.type.element != nullptr)
    arguments[0] = converted(frame, arguments[0], *object.type.element);
  Value result = called(type, object.text + "." + name, arguments);
  result.setup = object.setup;
  result.is_constant = false;
  result.has_effects |= object.has_effects || !only_reads;
  frame.writes_globals |= !only_reads;
  return result;
}

}  // namespace gsb::compiler::hlsl::typed
