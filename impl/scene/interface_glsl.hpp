// The GLSL that follows from an effect's manifest: its types, parameters, and the declarations between stages.
#pragma once

#include "impl/scene/layout.hpp"

namespace gsb {

/// "float", "uvec3".
std::string glsl_type_name(char scalar, size_t components);

/// The pieces that templates reach as <generated/NAME>, by NAME.
std::map<std::string, std::string> interface_glsl(const Effect& effect, const Values& values,
                                                  bool nudges_varyings = false);

/// The pieces for a vertex that compute stores in `layout` and a vertex shader reads back. The layout's first field
/// is the position, a field named "gsb_layer" is the layer, and the others are varyings.
std::map<std::string, std::string> stored_vertex_glsl(const Layout& layout);

/// The contents of the parameters' uniform block.
std::vector<float> pack_uniforms(const Effect& effect, const Values& values);

}  // namespace gsb
