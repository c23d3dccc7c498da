// Typed parameters, and the sweeps that users write for them.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "impl/base/json.hpp"

namespace gsb {

enum class ParameterType { Float, Int, Bool, Choice };

enum class ParameterRole {
  Uniform,     // reaches GLSL through a uniform block
  Constant,    // reaches GLSL as a compile-time constant
  InputSize,   // `triangles` or `count`
  InputOrder,  // `index_order`
  Draws,       // `draws`
  Instances,   // `instances`
  Camera,      // belongs to the scene
  Tuning,      // belongs to the techniques
};

struct Parameter {
  std::string name;
  std::string description;
  ParameterType type = ParameterType::Float;
  ParameterRole role = ParameterRole::Uniform;
  double initial = 0;
  double min = 0;
  double max = 0;
  std::vector<std::string> choices;
  std::string alias{};    // its name in GLSL, where that must be another
  bool is_given = false;  // the manifest has changed the default that gsbench or the shader has for it

  /// Whether it means nothing for a mesh from a file.
  [[nodiscard]] bool shapes_generated_input() const {
    return role == ParameterRole::InputSize || role == ParameterRole::InputOrder;
  }
};

const std::vector<std::string>& parameter_type_names();

/// A value for each parameter. Booleans are 0 and 1, and a choice is its position.
using Values = std::map<std::string, double>;

struct Axis {
  std::string name;
  std::vector<double> values;
};

/// Every combination of the axes' values.
using Grid = std::vector<Axis>;

/// Reads "5", "1,2,4", "1k:1M:x10" and "0:1:+0.25", in any mix between commas. The result is ascending and has no
/// repeats, so that a sweep climbs. Throws InputError naming the parameter.
std::vector<double> parse_values(const Parameter& parameter, const std::string& text);

/// As users write it: "100000", "0.25", "true", "camera".
std::string spell_value(const Parameter& parameter, double value);
Json value_to_json(const Parameter& parameter, double value);

}  // namespace gsb
