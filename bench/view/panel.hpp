// The viewer's controls, made from the effect's manifest.
#pragma once

#include "bench/view/live_case.hpp"

namespace gsb {

constexpr int panel_width = 360;

struct PanelState {
  std::vector<std::string> effects;  // as load_effect takes them
  std::string device;
  bool software = false;
  bool has_mesh = false;
  bool playing = false;
  double frame_ms = 0;
};

/// Draws the panel and applies what the user changed.
void draw_panel(LiveCase& live, PanelState& state);

}  // namespace gsb
