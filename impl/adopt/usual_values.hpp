// What variables of a given type and name usually get.
#pragma once

#include <nlohmann/json.hpp>

#include "impl/compiler/compiler.hpp"

namespace gsb {

/// What the rest of the program says about one variable.
struct Circumstances {
  compiler::Use use;
  bool scales_position = false;
  bool works_in_pixels = false;  // the viewport's size reaches gl_Position
  bool draws_a_cube = false;
  bool writes_images = false;
  bool takes_triangles = false;
};

struct UsualValues {
  std::vector<Json> choices;  // the likeliest first; lists are not yet cut to the variable's length
  bool is_parameter = false;  // a switch, a count or a size
  double reluctance = 0;      // see Knob
};

/// For anything but the position and a uniform matrix.
UsualValues usual_values(const compiler::Variable& variable, const Circumstances& circumstances);

}  // namespace gsb
