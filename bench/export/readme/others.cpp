// The calls of Vulkan, Direct3D and Metal, which differ in their words far more than in their order.
#include <fmt/args.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <regex>
#include <utility>

#include "bench/export/readme/calls.hpp"
#include "bench/export/stocks.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/json.hpp"

namespace gsb {
namespace {

using Arguments = std::map<std::string, std::string>;

class OtherWriter {
 public:
  OtherWriter(const Shipment& shipment, const std::string& api)
      : shipment_(shipment),
        frame_(shipment.frame),
        api_(Json::parse(embedded_files().at("shaders/export/" + api + ".json"))) {}

  Calls write() {
    for (size_t i = 0; i < frame_.programs.size(); ++i) make_program(i);
    calls_.before = fmt::format("clear_target(target, {:.4g});\n", fmt::join(frame_.background, ", "));
    if (frame_.backdrop) calls_.before += "fill_target(target, \"data/backdrop.bin\");\n";
    for (const Step& step : frame_.steps) take(step);
    enter("");
    return calls_;
  }

 private:
  [[nodiscard]] std::string word(const std::string& name) const { return api_.at("words").at(name); }

  // Nothing where the API needs no such call.
  [[nodiscard]] std::string lines(const std::string& name, const Arguments& arguments = {}) const {
    fmt::dynamic_format_arg_store<fmt::format_context> store;
    for (const auto& [key, value] : arguments) store.push_back(fmt::arg(key.c_str(), value));
    std::string text;
    for (const Json& line : api_.at("calls").value(name, Json::array()))
      text += fmt::vformat(line.get<std::string>(), store) + "\n";
    return text;
  }

  void set(const std::string& matter, const std::string& text) {
    if (std::exchange(last_[matter], text) != text) calls_.frame += text;
  }

  // Metal's vertex buffers share their numbers with the blocks.
  [[nodiscard]] std::string stream_number(size_t stream) const {
    return std::to_string(api_.value("first_stream", size_t{0}) + stream);
  }

  void make_program(size_t index) {
    const FrameProgram& program = frame_.programs[index];
    const Step& step =
        *std::ranges::find_if(frame_.steps, [&](const Step& each) { return each.programs == std::vector{index}; });
    const RenderState& state = shipment_.effect().state;
    const Blend& blend = state.blend;
    const auto truth = [&](bool value) { return word(value ? "true" : "false"); };
    Arguments all{{"name", program.name}, {"files", shipment_.files_of(index)}};
    if (program.group_size > 0) {
      calls_.once += lines("compute_program", all);
      return;
    }
    all.insert({{"mode", word(enum_name(step.call.mode))},
                {"depth_test", truth(state.depth_test)},
                {"depth_compare",
                 word(state.depth_test ? comparison_names().at(static_cast<size_t>(state.depth_compare)) : "always")},
                {"depth_write", word(state.writes_depth() ? "writes_depth" : "keeps_depth")},
                {"mask", word(fmt::format("mask_{}", channel_mask(state)))},
                {"cull", cull()},
                {"front", front()},
                {"source", word(blend_factor_names().at(blend.source))},
                {"destination", word(blend_factor_names().at(blend.destination))},
                {"source_alpha", alpha_factor(blend.source_alpha)},
                {"destination_alpha", alpha_factor(blend.destination_alpha)},
                {"operation", word(blend_operation_names().at(blend.operation))}});
    calls_.once += lines("draw_program", all) + (blend.is_on() ? lines("blending", all) : "") +
                   (blend.operation != Blend::Add ? lines("blend_operation", all) : "");
    for (size_t i = 0; i < step.streams.size(); ++i) {
      const Stream& stream = step.streams[i];
      Arguments own{{"name", program.name},
                    {"stream", stream_number(i)},
                    {"stride", std::to_string(stream.stride)},
                    {"rate", word(stream.divisor > 0 ? "by_instance" : "by_vertex")},
                    {"divisor", std::to_string(stream.divisor)}};
      calls_.once += lines("stream", own) + (stream.divisor > 1 ? lines("divisor", own) : "");
      for (const Attribute& each : step.attributes) {
        own["location"] = std::to_string(each.location);
        own["format"] = word(fmt::format("{}{}", each.scalar, each.components));
        own["offset"] = std::to_string(each.offset);
        own["attribute"] = each.name;
        if (each.stream == i) calls_.once += lines("attribute", own);
      }
    }
  }

  // For alpha, a factor of colour is that of alpha, and Direct3D takes only the latter.
  [[nodiscard]] std::string alpha_factor(Blend::Factor factor) const {
    std::string name = blend_factor_names().at(factor);
    return word(name.ends_with("color") ? name.replace(name.size() - 5, 5, "alpha") : name);
  }

  [[nodiscard]] std::string cull() const {
    const RenderState& state = shipment_.effect().state;
    return word(state.cull_front_faces ? "cull_front" : (state.cull_back_faces ? "cull_back" : "cull_none"));
  }

  // A cube map's faces are drawn mirrored, which is how every API reads them.
  [[nodiscard]] std::string front() const {
    return word(shipment_.effect().has_y_down() != shipment_.effect().state.clockwise ? "clockwise"
                                                                                      : "counter_clockwise");
  }

  // A pass is "compute", the target that is drawn into, or nothing.
  void enter(const std::string& pass) {
    if (pass == pass_) return;
    if (!pass_.empty()) calls_.frame += lines(pass_ == "compute" ? "end_compute" : "end_draws");
    pass_ = pass;
    if (api_.value("passes_forget", false)) last_.clear();
    if (!pass.empty()) calls_.frame += lines(pass == "compute" ? "begin_compute" : "begin_draws", {{"target", pass}});
  }

  void set_viewport(size_t number) {
    const auto [x, y, width, height] = shipment_.scene.viewports().at(number);
    const Effect& effect = shipment_.effect();
    const int top = effect.is_top_down() ? y : shipment_.scene.target().size().height - y - height;
    const bool flips = !viewport_turns_y(shipment_.scene.model, shipment_.language);  // under Vulkan
    set("viewport", lines("viewport", {{"x", std::to_string(x)},
                                       {"top", std::to_string(top)},
                                       {"flipped_top", std::to_string(flips ? top + height : top)},
                                       {"flipped_height", std::to_string(flips ? -height : height)},
                                       {"width", std::to_string(width)},
                                       {"height", std::to_string(height)}}));
  }

  // Returns the calls that must follow the step.
  std::string bind_all(const Step& step) {
    const size_t index = step.programs[0];
    std::string after;
    for (const Slot& slot : shipment_.translations[index].slots) {
      const auto binding = std::ranges::find_if(step.bindings, [&](const Binding& each) {
        return std::regex_replace(each.name, std::regex(R"(\.)"), "_") == slot.name || each.name + "_gsb" == slot.name;
      });
      const bool is_made = std::ranges::count(shipment_.translations[index].blocks, slot.name, &MadeBlock::name) > 0;
      if (binding == step.bindings.end() && !is_made) {
        calls_.frame += fmt::format("// `{}`, at {}, is declared but makes no difference here: bind anything.\n",
                                    slot.name, slot.number);
        continue;
      }
      std::string kind = is_made ? "uniforms" : std::array{"uniforms", "storage", "texture", "image"}.at(binding->kind);
      if (slot.part != Slot::Whole) kind = slot.part == Slot::Image ? "separate_image" : "separate_sampler";
      if (kind == "storage" && slot.is_written) kind = "written_storage";
      // Direct3D binds all that a pixel shader may write as it does an image.
      if (slot.is_written && slot.stage == 'f' && shipment_.language.kind == Language::Hlsl) kind = "image";
      const bool counts_apart = shipment_.language.kind != Language::Vulkan;
      for (int i = 0; i < slot.count; ++i) {
        const auto own =
            is_made ? step.bindings.end()
                    : std::ranges::find(step.bindings, fmt::format("{}[{}]", binding->name, i), &Binding::name);
        const bool has_own = own != step.bindings.end();
        if (!counts_apart && i > 0) {
          if (has_own) calls_.frame += fmt::format("// Element {} of that array is `{}`.\n", i, own->stock);
          continue;
        }
        const Arguments all{
            {"stage", word(std::string("stage_") + slot.stage)},
            {"set", std::to_string(slot.set)},
            {"slot", std::to_string(slot.number + i)},
            {"stock", is_made ? uniforms_stock(frame_.programs[index], slot.name) : (has_own ? own : binding)->stock}};
        if (kind == "written_storage") after += lines("release", all);
        const std::string text = lines(kind, all);
        if (kind == "written_storage" && !after.empty())
          last_.erase(fmt::format("{} {} {}", slot.stage, kind, slot.number));
        set(counts_apart ? fmt::format("{} {} {}", slot.stage, kind, slot.number + i)
                         : fmt::format("{} {}", slot.set, slot.number),
            text);
      }
    }
    for (const MadeBlock& block : shipment_.translations[index].blocks) {
      if (block.is_pushed) set("push", lines("push", {{"stock", uniforms_stock(frame_.programs[index], block.name)}}));
    }
    return after;
  }

  void draw(const Step& step) {
    set_viewport(step.viewport.value_or(0));
    for (size_t i = 0; i < step.streams.size(); ++i) {
      const Stream& stream = step.streams[i];
      set("stream " + std::to_string(i), lines("bind_stream", {{"stream", stream_number(i)},
                                                               {"stock", stream.stock},
                                                               {"offset", std::to_string(stream.offset)},
                                                               {"stride", std::to_string(stream.stride)}}));
    }
    Arguments all{{"mode", word(enum_name(step.call.mode))},
                  {"count", step.count},
                  {"instances", step.instances},
                  {"indices", step.indices},
                  {"commands", step.subject},
                  {"index_type", word(step.call.index_type == GL_UNSIGNED_SHORT ? "index_16" : "index_32")}};
    if (!step.indices.empty()) set("indices", lines("bind_indices", all));
    if (!step.call.is_indirect) calls_.frame += lines(step.indices.empty() ? "draw" : "draw_indexed", all);
    for (uint64_t i = 0; step.call.is_indirect && i < step.call.count; ++i) {
      all["offset"] = std::to_string(step.call.offset + 20 * i);
      calls_.frame += lines("draw_indirect", all);
    }
  }

  void wait(GLbitfield bits) {
    std::vector<std::string> accesses;
    for (const auto& [bit, name] : {std::pair<GLbitfield, const char*>{GL_COMMAND_BARRIER_BIT, "commands"},
                                    {GL_ELEMENT_ARRAY_BARRIER_BIT, "indices"},
                                    {GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT, "attributes"},
                                    {GL_SHADER_STORAGE_BARRIER_BIT, "storage"},
                                    {GL_BUFFER_UPDATE_BARRIER_BIT, "clearing"}}) {
      if ((bits & bit) != 0) accesses.push_back(api_.at("words").value(std::string("for_") + name, ""));
    }
    calls_.frame += lines("barrier", {{"accesses", fmt::format("{}", fmt::join(accesses, " | "))}});
  }

  void take(const Step& step) {
    if (step.call.kind == Call::Barrier) return wait(step.call.subject);
    if (step.call.kind == Call::ClearBuffer) {
      enter("");
      calls_.frame += lines("clear", {{"stock", step.subject}, {"bytes", frame_.stock(step.subject).size}});
      return;
    }
    const FrameProgram& program = frame_.programs[step.programs[0]];
    const bool computes = step.call.kind == Call::Dispatch;
    enter(computes ? "compute" : (step.layer ? fmt::format("layer_of(target, {})", *step.layer) : "target"));
    const std::string use = computes ? lines("use_compute", {{"name", program.name}})
                                     : lines("use_draw", {{"name", program.name},
                                                          {"mode", word(enum_name(step.call.mode))},
                                                          {"cull", cull()},
                                                          {"front", front()}});
    if (last_["program"] != use) std::erase_if(last_, [](const auto& each) { return each.first != "viewport"; });
    set("program", use);
    const std::string after = bind_all(step);
    if (computes)
      calls_.frame += lines("dispatch", {{"count", step.count}, {"threads", std::to_string(program.group_size)}});
    if (!computes) draw(step);
    calls_.frame += after;
  }

  const Shipment& shipment_;
  const Frame& frame_;
  Json api_;
  Calls calls_;
  std::string pass_;
  std::map<std::string, std::string> last_;
};

}  // namespace

std::string uniforms_stock(const FrameProgram& program, const std::string& block) {
  const bool is_authors = block != "VertexUniforms" && block != "FragmentUniforms" && block != "ComputeUniforms";
  std::string name = identifier(block) + (is_authors ? "_constants" : "");
  if (program.group_size == 0) return name;
  return program.name.substr(0, program.name.rfind('_') + 1) + (is_authors ? name : "uniforms");
}

Calls other_calls(const Shipment& shipment, const std::string& api) { return OtherWriter(shipment, api).write(); }

}  // namespace gsb
