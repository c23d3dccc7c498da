#include "bench/view/panel.hpp"

#include <imgui.h>

#include <algorithm>

#include "impl/base/text.hpp"

namespace gsb {
namespace {

// Returns the item that was picked in this frame, if any.
std::optional<size_t> combo(const char* label, const std::string& current, const std::vector<std::string>& items) {
  std::optional<size_t> picked;
  if (!ImGui::BeginCombo(label, current.c_str(), ImGuiComboFlags_HeightLargest)) return picked;
  for (size_t i = 0; i < items.size(); ++i) {
    if (ImGui::Selectable(items[i].c_str(), items[i] == current)) picked = i;
  }
  ImGui::EndCombo();
  return picked;
}

bool number_slider(const Parameter& parameter, double& value) {
  const bool whole = parameter.type == ParameterType::Int;
  // Dragging stops short of sizes that would freeze the window; Ctrl-click types any value.
  double max = parameter.max;
  if (parameter.role == ParameterRole::InputSize) max = 1e6;
  if (parameter.role == ParameterRole::Draws || parameter.role == ParameterRole::Instances) max = 1e3;
  const bool wide = max - parameter.min > 20 * std::max(std::abs(parameter.initial), whole ? 2 : 0.05);
  double moved = value;
  const bool changed =
      parameter.name == "time"
          ? ImGui::DragScalar("time", ImGuiDataType_Double, &moved, 0.02F, nullptr, nullptr, "%.2f s")
          : ImGui::SliderScalar(parameter.name.c_str(), ImGuiDataType_Double, &moved, &parameter.min, &max,
                                whole ? "%.0f" : "%.3f", wide ? ImGuiSliderFlags_Logarithmic : 0);
  if (changed) value = std::clamp(whole ? std::round(moved) : moved, parameter.min, parameter.max);
  return changed;
}

bool parameter_control(const Parameter& parameter, double& value) {
  if (parameter.type == ParameterType::Bool) {
    bool on = value != 0;
    const bool changed = ImGui::Checkbox(parameter.name.c_str(), &on);
    value = on ? 1 : 0;
    return changed;
  }
  if (parameter.type != ParameterType::Choice) return number_slider(parameter, value);
  const auto picked = combo(parameter.name.c_str(), spell_value(parameter, value), parameter.choices);
  if (picked) value = static_cast<double>(*picked);
  return picked.has_value();
}

void coloured_text(const ImVec4& colour, const std::string& text) {
  ImGui::PushStyleColor(ImGuiCol_Text, colour);
  ImGui::TextWrapped("%s", text.c_str());
  ImGui::PopStyleColor();
}

void draw_status(const LiveCase& live, const PanelState& state) {
  ImGui::Separator();
  ImGui::Text("%.3f ms a frame, by the wall clock", state.frame_ms);
  ImGui::TextWrapped("%s", state.device.c_str());
  if (state.software) coloured_text({1, 0.8F, 0.3F, 1}, "Software renderer: not a GPU time");
  ImGui::TextWrapped("Extra memory: %s", byte_size(live.technique().buffer_bytes).c_str());
  for (const std::string& note : live.technique().notes) ImGui::TextWrapped("%s", note.c_str());
  ImGui::TextDisabled("Drag to orbit, scroll to zoom, Esc to quit");
  if (!live.error().empty()) coloured_text({1, 0.4F, 0.4F, 1}, live.error() + "\nThe last good version is shown.");
  ImGui::Separator();
}

}  // namespace

void draw_panel(LiveCase& live, PanelState& state) {
  ImGui::SetNextWindowPos({0, 0});
  ImGui::SetNextWindowSize({panel_width, ImGui::GetIO().DisplaySize.y});
  ImGui::Begin("gsbench", nullptr, ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
  if (const auto picked = combo("effect", live.choice().effect->origin, state.effects))
    live.load(state.effects[*picked]);

  ViewChoice choice = live.choice();
  std::vector<std::string> techniques;
  for (const TechniqueInfo& info : all_techniques()) techniques.push_back(info.name);
  const auto technique = combo("technique", choice.technique, techniques);
  if (technique) choice.technique = techniques[*technique];
  if (ImGui::Button(state.playing ? "Pause (space)###play" : "Play (space)###play")) state.playing = !state.playing;
  draw_status(live, state);

  bool changed = technique.has_value() || state.playing;
  if (state.playing) choice.values["time"] += ImGui::GetIO().DeltaTime;
  ImGui::PushID("parameters");
  for (const Parameter& parameter : choice.effect->parameters) {
    if (parameter.shapes_generated_input() && state.has_mesh) continue;
    changed |= parameter_control(parameter, choice.values[parameter.name]);
    if (ImGui::IsItemHovered() && !ImGui::IsItemActive() && !parameter.description.empty())
      ImGui::SetTooltip("%s", parameter.description.c_str());
  }
  ImGui::PopID();
  ImGui::TextWrapped("%s", choice.effect->description.c_str());
  ImGui::End();
  if (changed) live.choose(choice);
}

}  // namespace gsb
