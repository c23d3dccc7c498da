#include "bench/export/unity/forms.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "bench/export/unity/appending_loop.hpp"
#include "impl/base/text.hpp"

namespace gsb::unity {
namespace {

using compiler::Emissions;
using Calls = std::vector<Emissions::Call>;

void refuse_foreign_semantics(const hlsl::Signature& geometry) {
  if (geometry.input_vertices > 3) throw InputError("{}: Unity's meshes have no adjacency", geometry.place);
  for (const hlsl::Channel& each : geometry.outputs) {
    if (each.semantic.ends_with("ARRAYINDEX0") || each.semantic == "SV_PRIMITIVEID0")
      throw InputError("{}: it writes '{}' as {}, which a vertex shader of Unity's cannot", geometry.place,
                       each.member(), each.semantic.substr(0, each.semantic.size() - 1));
  }
}

void refuse_what_no_form_suits(const PassStudy& study, bool is_computed) {
  const hlsl::Signature& usual = study.variants[0].geometry();
  for (const Variant& each : study.variants) {
    refuse_foreign_semantics(each.geometry());
    if (each.geometry().stream != usual.stream || each.geometry().input_vertices != usual.input_vertices)
      throw InputError("{}: it takes or emits other primitives{}, and one draw cannot serve both",
                       each.geometry().place, each.words);
    // The new code sets the globals back between calls, and cannot get at these.
    const std::string kept = usual.input_vertices > 1 && !study.of_vertex.static_local.empty()
                                 ? study.of_vertex.static_local
                             : is_computed && each.invocations > 1 ? study.of_geometry.static_local
                                                                   : "";
    if (!kept.empty())
      throw InputError("{}: this static would keep its value from one call to the next; make it a global", kept);
  }
}

// A vertex stage takes flat values from a triangle's first vertex on most of Unity's platforms, as a strip does.
std::vector<uint32_t> pattern_of(const std::vector<Strip>& strips, uint32_t size) {
  std::vector<uint32_t> pattern;
  for (const Strip& strip : strips) {
    for (size_t first = 0; first + size <= strip.size(); ++first) {
      for (size_t i = 0; i < size; ++i)
        pattern.push_back(strip[first + (size == 3 && first % 2 == 1 ? (3 - i) % 3 : i)]);
    }
  }
  return pattern;
}

// What holds of a call in every variant that makes it.
class CallMerger {
 public:
  explicit CallMerger(const std::vector<Variant>& variants) : variants_(variants) {}

  std::optional<Emissions::Call> merged(size_t strip, size_t place, Emissions::Call call) {
    constexpr uint32_t absent = ~0U;
    std::vector<uint32_t> corners;
    std::vector<uint32_t> functions;
    for (const Variant& each : variants_) {
      const bool makes_it = strip < each.emissions.strips.size();
      const Emissions::Call& own = makes_it ? each.emissions.strips[strip][place] : call;
      if (own.slot != call.slot) return std::nullopt;
      if (own.input != call.input) call.input = Emissions::several_inputs;
      corners.push_back(makes_it ? own.corner : absent);
      functions.push_back(makes_it ? own.function : absent);
    }
    call.corner = corners_(corners);
    const bool is_function = call.input != Emissions::several_inputs && std::ranges::count(functions, 0U) == 0;
    call.function = is_function ? 1 + functions_(functions) : 0;
    return call;
  }

 private:
  const std::vector<Variant>& variants_;
  compiler::Numbering<std::vector<uint32_t>> corners_;
  compiler::Numbering<std::vector<uint32_t>> functions_;
};

// The strips of the variant that has most, if each of the others has the first of them and no more. Without those that
// are too short to draw.
std::optional<Emissions> common_emissions(const std::vector<Variant>& variants, uint32_t size) {
  Emissions common = std::ranges::max_element(variants, {}, [](const Variant& each) {
                       return each.emissions.strips.size();
                     })->emissions;
  for (const Variant& each : variants) {
    const std::vector<Calls>& own = each.emissions.strips;
    const auto are_as_long = [](const Calls& a, const Calls& b) { return a.size() == b.size(); };
    const bool has_its_slots = each.invocations > 1 && !own.empty() ? each.emissions.stride == common.stride
                                                                    : each.emissions.stride <= common.stride;
    if (!each.emissions.are_fixed || !has_its_slots ||
        !std::equal(own.begin(), own.end(), common.strips.begin(), are_as_long))
      return std::nullopt;
  }
  CallMerger merger(variants);
  for (size_t strip = 0; strip < common.strips.size(); ++strip) {
    for (size_t place = 0; place < common.strips[strip].size(); ++place) {
      const std::optional<Emissions::Call> call = merger.merged(strip, place, common.strips[strip][place]);
      if (!call) return std::nullopt;
      common.strips[strip][place] = *call;
    }
  }
  std::erase_if(common.strips, [&](const Calls& strip) { return strip.size() < size; });
  return common.strips.empty() ? std::nullopt : std::optional(common);
}

PassForm as_fixed(PassForm form, const Emissions& emissions) {
  form.kind = PassForm::Fixed;
  compiler::Numbering<uint32_t> corners;
  std::vector<Strip> strips;
  bool reads_one = true;
  for (const Calls& calls : emissions.strips) {
    Strip& strip = strips.emplace_back();
    for (const Emissions::Call& call : calls) {
      if (strip.emplace_back(corners(call.corner)) < form.calls.size()) continue;
      form.calls.push_back(call.slot);
      form.reads.push_back(static_cast<uint32_t>(call.input));
      reads_one &= call.input != Emissions::several_inputs;
    }
  }
  if (!reads_one) form.reads.clear();
  form.corners = static_cast<uint32_t>(form.calls.size());
  form.pattern = pattern_of(strips, vertices_in(form.output));
  return form;
}

// A copy is a run of strips in which every vertex is one function of one input vertex. So are the tests that may leave
// it out, which therefore have one outcome for all of a primitive's vertices.
std::optional<PassForm> as_copies(PassForm form, const Emissions& emissions) {
  std::vector<std::vector<Strip>> copies;
  std::vector<uint32_t> first_slots;
  uint32_t function = 0;
  for (const Calls& calls : emissions.strips) {
    if (std::exchange(function, calls[0].function) != calls[0].function || copies.empty()) {
      copies.emplace_back();
      first_slots.push_back(calls[0].slot);
    }
    Strip& strip = copies.back().emplace_back();
    for (const Emissions::Call& call : calls) {
      if (call.function == 0 || call.function != function) return std::nullopt;
      strip.push_back(static_cast<uint32_t>(call.input));
    }
  }
  form.kind = PassForm::Copies;
  form.is_computed = false;
  form.copies = static_cast<uint32_t>(copies.size());
  form.copy_slots = form.copies > 1 ? first_slots[1] : form.stride;
  form.pattern = pattern_of(copies[0], vertices_in(form.output));
  for (uint32_t i = 0; i < form.copies; ++i) {
    if (first_slots[i] != i * form.copy_slots || pattern_of(copies[i], vertices_in(form.output)) != form.pattern)
      return std::nullopt;
  }
  return form;
}

// Copies are drawn one whole mesh after another. So the nearest fragment must win, whatever a material sets.
bool may_be_reordered(const hlsl::Pass& pass) {
  const auto is_any_of = [&](const char* command, const std::set<std::string>& harmless) {
    const auto found = pass.state.find(command);
    return found == pass.state.end() ||
           harmless.contains(lower(fmt::format("{}", fmt::join(found->second.words, " "))));
  };
  return is_any_of("blend", {"off", "one zero"}) && is_any_of("blendop", {"add"}) &&
         is_any_of("zwrite", {"on", "true"}) && is_any_of("ztest", {"less", "lequal"}) && is_any_of("stencil", {});
}

bool is_the_input(const PassForm& copies, uint32_t input_vertices) {
  std::vector<uint32_t> in_order(input_vertices);
  std::iota(in_order.begin(), in_order.end(), 0U);
  return copies.copies == 1 && vertices_in(copies.output) == input_vertices && copies.pattern == in_order;
}

// These are guesses at how many calls an iteration makes.
void add_with_jumps(PassForm form, const Variant& variant, const Emissions& emissions, std::vector<PassForm>& forms) {
  constexpr uint32_t fewest_turns = 4;  // that are worth skipping
  constexpr uint32_t most_guesses = 4;
  const auto loop = appending_loop(*variant.program->stages[1].unit, variant.geometry().function.result.name_token);
  const uint32_t looped = loop && !form.is_computed && form.stride > loop->outside ? form.stride - loop->outside : 0;
  const std::vector<Calls>& strips = emissions.strips;
  const size_t whole = strips.size() >= fewest_turns * form.invocations ? strips[strips.size() / 2].size() : 1;
  for (uint32_t turn = 1, guesses = 0; fewest_turns * turn <= looped && guesses < most_guesses; ++turn) {
    if (looped % turn != 0 || turn % std::max(loop->within, 1U) != 0 || turn < whole) continue;
    ++guesses;
    forms.emplace_back(form).turn = turn;
    forms.back().turns = looped / turn;
  }
  forms.push_back(std::move(form));
}

PassForm as_general(PassForm form, const std::vector<Variant>& variants) {
  const uint32_t size = vertices_in(form.output);
  for (const Variant& each : variants) {
    const uint32_t room = std::max(each.max_vertices, size) - size + 1;
    const uint32_t proved = each.emissions.most_primitives;
    form.stride = std::max(form.stride, size * (proved > 0 ? std::min(proved, room) : room));
  }
  form.corners = form.stride * form.invocations;
  return form;
}

}  // namespace

std::string PassForm::words() const {
  std::string text =
      std::array<std::string, 4>{
          "a plain vertex shader",
          copies == 1 ? "the mesh's own vertices" : fmt::format("the mesh's own vertices, {} times over", copies),
          fmt::format("{} vertices for each primitive, under static indices", corners),
          fmt::format("{} vertices for each primitive, which is room for all that it could emit", corners)}
          .at(kind);
  if (is_computed) text += ", written by a compute shader";
  return turn == 0 ? text : text + "; each vertex runs only its own turn of the loop";
}

std::vector<PassForm> forms_for(const PassStudy& study, bool is_computed) {
  refuse_what_no_form_suits(study, is_computed);
  const Variant& usual = study.variants[0];
  const hlsl::Signature& geometry = usual.geometry();
  PassForm form{.is_computed = is_computed};
  form.output = geometry.stream == "TriangleStream"
                    ? Topology::Triangles
                    : (geometry.stream == "LineStream" ? Topology::Lines : Topology::Points);
  form.invocations = std::ranges::max_element(study.variants, {}, &Variant::invocations)->invocations;
  const PassForm general = as_general(form, study.variants);
  const std::optional<Emissions> emissions = common_emissions(study.variants, vertices_in(form.output));
  if (!emissions) return {general};
  form.stride = emissions->stride;
  std::vector<PassForm> forms;
  if (const std::optional<PassForm> copies = as_copies(form, *emissions)) {
    if (is_the_input(*copies, geometry.input_vertices)) forms.emplace_back(*copies).kind = PassForm::InPlace;
    if (!is_computed && (copies->copies == 1 || may_be_reordered(study.pass())))
      add_with_jumps(*copies, usual, *emissions, forms);
  }
  add_with_jumps(as_fixed(form, *emissions), usual, *emissions, forms);
  forms.push_back(general);
  return forms;
}

std::vector<const hlsl::ShaderLab*> Rewrite::shaders() const {
  std::vector<const hlsl::ShaderLab*> all{&main.shader};
  for (const hlsl::ShaderLab& each : used.with_geometry) all.push_back(&each);
  return all;
}

std::vector<compiler::Included> Rewrite::own_includes() const {
  std::vector<compiler::Included> all;
  for (const hlsl::ShaderLab* shader : shaders()) {
    compiler::Source source = main.given[0];
    source.files = {shader->file};
    std::ranges::copy(compiler::all_includes(source), std::back_inserter(all));
  }
  std::erase_if(all, [](const compiler::Included& each) { return each.is_unitys; });
  return all;
}

std::optional<size_t> Rewrite::study_of(const hlsl::ShaderLab& shader, const hlsl::Pass& pass) const {
  for (size_t i = 0; i < studies.size(); ++i) {
    if (studies[i].engine->shader.file == shader.file && studies[i].pass().number == pass.number) return i;
  }
  return std::nullopt;
}

bool Rewrite::follows(const hlsl::ShaderUse& use) const {
  return std::ranges::any_of(shaders(), [&](const hlsl::ShaderLab* each) { return each->spelt_name() == use.shader; });
}

std::vector<const PassForm*> Rewrite::draws() const {
  std::vector<const PassForm*> all;
  for (const PassForm& form : forms) {
    if (form.draw > all.size()) all.resize(form.draw);
    if (form.draw > 0) all[form.draw - 1] = &form;
  }
  return all;
}

bool Rewrite::keeps_renderer() const {
  const std::vector<hlsl::Pass>& passes = main.shader.passes;
  const bool has_fallback = std::ranges::count(main.shader.uses, "", &hlsl::ShaderUse::pass) > 0;
  const auto draws_the_mesh = [&](const hlsl::Pass& pass) {
    const auto casts_its_shadows = [&](const hlsl::Pass& other) {
      return other.subshader == pass.subshader && lower(other.light_mode()) == "shadowcaster";
    };
    return !study_of(main.shader, pass) || (has_fallback && std::ranges::none_of(passes, casts_its_shadows));
  };
  return std::ranges::any_of(passes, draws_the_mesh) ||
         std::ranges::count(forms, PassForm::InPlace, &PassForm::kind) > 0;
}

// The main pass is the first, so a compute shader's is the first draw.
void Rewrite::number_draws() {
  size_t count = 0;
  for (auto form = forms.begin(); form != forms.end(); ++form) {
    const auto same =
        std::find_if(forms.begin(), form, [&](const PassForm& each) { return each.draw > 0 && each.draws_as(*form); });
    form->draw = form->kind == PassForm::InPlace ? 0 : (same != form ? same->draw : ++count);
  }
}

}  // namespace gsb::unity
