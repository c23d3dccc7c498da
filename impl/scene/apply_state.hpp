// Sets OpenGL's fixed-function state.
#pragma once

#include "impl/effect/render_state.hpp"
#include "impl/gl/handles.hpp"
#include "impl/gl/layers.hpp"

namespace gsb {

/// All of it but the viewports and the scissor.
void apply_state(const RenderState& state, const Surface& surface = {});

/// Until the next apply_state: whether the last of two fragments at equal depth wins.
void let_depth_ties_pass(const RenderState& state, bool pass);

inline void set_enabled(GLenum capability, bool enabled) { enabled ? glEnable(capability) : glDisable(capability); }

void set_provoking_vertex(bool first);

}  // namespace gsb
