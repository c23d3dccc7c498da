#include "bench/export/unity/forms.hpp"

#include <algorithm>
#include <numeric>

#include "impl/base/text.hpp"

namespace gsb::unity {
namespace {

void refuse_foreign_semantics(const hlsl::Signature& geometry) {
  if (geometry.input_vertices > 3) throw InputError("{}: Unity's meshes have no adjacency", geometry.place);
  for (const hlsl::Channel& each : geometry.outputs) {
    if (each.semantic.ends_with("ARRAYINDEX0") || each.semantic == "SV_PRIMITIVEID0")
      throw InputError("{}: it writes '{}' as {}, which a vertex shader of Unity's cannot", geometry.place,
                       each.member(), each.semantic.substr(0, each.semantic.size() - 1));
  }
}

uint32_t plain_number(const std::string& expression, const hlsl::Signature& geometry) {
  const std::vector<std::string_view> words = words_in(expression);
  const double number = words.size() == 1 ? parse_number(words[0]).value_or(0) : 0;
  if (number < 1 || number > 1024)
    throw InputError("{}: gsbench cannot compile this pass, nor tell what {} is", geometry.place, expression);
  return static_cast<uint32_t>(number);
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

// A test that leaves a copy out may read only the properties. It then has one outcome for all of the copy's vertices.
bool are_copies(const Model& model, const Original& original) {
  const bool culls_whole_copies = !original.emissions.reads.empty() && !original.reads_primitive_id;
  return model.effect->copies != Copies::No && (!model.pattern.culls() || culls_whole_copies) &&
         (model.pattern.elements == 1 || !model.copies_keep_order());
}

bool is_the_input(const PassForm& copies, const Effect& effect) {
  std::vector<uint32_t> in_order(vertices_in(effect.input));
  std::iota(in_order.begin(), in_order.end(), 0U);
  return copies.copies == 1 && effect.input == effect.output && copies.pattern == in_order;
}

// Where tests leave out some calls and not others, a check may see too few iterations to tell a wrong number of calls
// in each. Then each iteration must be one that the loop's own test leaves out.
bool suits_the_tests(uint32_t calls_each, const AppendingLoop& loop, const Emissions& emissions) {
  if (emissions.runs.size() < 2) return true;
  return !loop.has_exits && emissions.runs.size() > 2 &&
         std::all_of(emissions.runs.begin() + 1, emissions.runs.end(), [&](uint32_t run) { return run == calls_each; });
}

// Which of them is right, if any, only a check of the geometry can tell.
void add_with_jumps(PassForm form, const Variant& variant, const Emissions& emissions, std::vector<PassForm>& forms) {
  const auto loop = appending_loop(*variant.program->stages[1].unit, variant.geometry().function.result.name_token);
  const uint32_t looped = loop && !form.is_computed && form.stride > loop->outside ? form.stride - loop->outside : 0;
  for (uint32_t turn = 1, tries = 0; 4 * turn <= looped && tries < 4; ++turn) {
    if (looped % turn != 0 || turn % std::max(loop->within, 1U) != 0 || !suits_the_tests(turn, *loop, emissions))
      continue;
    ++tries;
    forms.emplace_back(form).turn = turn;
    forms.back().turns = looped / turn;
  }
  forms.push_back(std::move(form));
}

// Those of the block itself that change a variable from outside it by way of its old value.
std::vector<TokenRange> carried_statements(const TokenText& text, size_t body) {
  std::vector<TokenRange> carried;
  std::set<std::string> declared;
  for (size_t at = body + 1, first = at; at + 1 < text.past_bracket(body); at = text.past_bracket(at)) {
    if (text.word(at) != ";" && text.word(at) != "{") continue;
    const std::string signs = text.word(first + 1) + text.word(first + 2);
    if (text.tokens[first + 1].is_word()) declared.insert(text.word(first + 1));
    if (text.word(at) == ";" && !declared.contains(text.word(first)) &&
        std::set<std::string>{"+=", "-=", "*=", "/=", "++", "--"}.contains(signs))
      carried.push_back({first, at + 1});
    first = text.past_bracket(at);
  }
  return carried;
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
  const Variant& variant = study.variants[0];
  const hlsl::Signature& geometry = variant.geometry();
  refuse_foreign_semantics(geometry);
  PassForm form{.is_computed = is_computed};
  form.output = geometry.stream == "TriangleStream"
                    ? Topology::Triangles
                    : (geometry.stream == "LineStream" ? Topology::Lines : Topology::Points);
  const uint32_t size = vertices_in(form.output);
  std::vector<PassForm> forms;
  uint32_t most = 0;
  for (const Variant& each : study.variants) {
    if (const Original* own = each.original()) most = std::max(most, own->max_vertices);
  }
  const Original* original = variant.original();
  form.invocations = original != nullptr ? original->invocations : plain_number(geometry.invocations, geometry);
  if (original == nullptr) most = std::max(most, plain_number(geometry.max_vertices, geometry));
  if (original != nullptr && !pattern_of(original->emissions.strips, size).empty()) {
    const Emissions& emissions = original->emissions;
    form.stride = emissions.stride;
    if (are_copies(variant.scene->model, *original)) {
      PassForm copies = form;
      std::tie(copies.kind, copies.copies, copies.is_computed) =
          std::tuple(PassForm::Copies, variant.scene->model.pattern.elements, false);
      copies.pattern = variant.scene->model.pattern.indices;
      if (is_the_input(copies, *variant.scene->model.effect) && !original->reads_primitive_id)
        forms.emplace_back(copies).kind = PassForm::InPlace;
      if (!is_computed) add_with_jumps(copies, variant, emissions, forms);
    }
    PassForm fixed = form;
    std::tie(fixed.kind, fixed.calls, fixed.reads) = std::tuple(PassForm::Fixed, emissions.calls, emissions.reads);
    std::tie(fixed.corners, fixed.pattern) =
        std::pair(static_cast<uint32_t>(fixed.calls.size()), pattern_of(emissions.strips, size));
    add_with_jumps(fixed, variant, emissions, forms);
  }
  form.limit = most;
  const uint32_t room = std::max(most, size) - size + 1;
  uint32_t proved = 0;
  for (const Variant& each : study.variants) {
    const uint32_t own = each.original() != nullptr ? each.original()->emissions.most_primitives : 0;
    proved = std::max(proved, own > 0 ? own : room);
  }
  for (const uint32_t primitives : std::set{std::min(proved, room), room}) {
    form.stride = size * primitives;
    form.corners = form.stride * form.invocations;
    forms.push_back(form);
  }
  return forms;
}

std::optional<AppendingLoop> appending_loop(const TokenText& text, size_t name) {
  AppendingLoop loop;
  const size_t open = text.past_bracket(name + 1);
  for (size_t at = name; at < open; ++at) {
    if (text.word(at).ends_with("Stream") && text.word(at + 1) == "<") loop.stream = text.word(at + 4);
  }
  if (text.word(open) != "{") return std::nullopt;
  const auto count = [&](size_t first, size_t end, const std::string& word) {
    return static_cast<uint32_t>(std::count_if(&text.tokens[first], &text.tokens[end - 1] + 1,
                                               [&](const Token& each) { return each.text == word; }));
  };
  const size_t end = text.past_bracket(open);
  for (size_t at = open + 1; at + 5 < end; ++at) {
    const size_t body = text.word(at) == "for" ? text.past_bracket(at + 1) : 0;
    if (body == 0 || text.word(body) != "{" || count(body, text.past_bracket(body), loop.stream) == 0) continue;
    size_t start_end = at;
    size_t step = body;
    while (start_end < body && text.word(start_end) != ";") ++start_end;
    while (step > start_end && text.word(step - 1) != ";") --step;
    const std::string& counter = text.word(at + (text.word(at + 3) == "=" ? 2 : 3));
    std::string steps = text.spelt({step, body - 1});
    std::erase(steps, ' ');
    const bool counts = steps == counter + "++" || steps == "++" + counter || steps == counter + "+=1";
    if (loop.body_end > 0 || !counts || count(at, start_end, "=") != 1) return std::nullopt;
    std::tie(loop.start_end, loop.body_end) = std::pair(start_end, text.past_bracket(body) - 1);
    loop.first = at;
    while (text.word(loop.first - 1) == "]" && loop.first > open + 1) {
      while (loop.first > open + 1 && text.word(--loop.first) != "[") {
      }
    }
    loop.carried = carried_statements(text, body);
    loop.within = count(body, loop.body_end, "Append");
    loop.has_exits = count(body, loop.body_end, "break") + count(body, loop.body_end, "return") > 0;
    at = loop.body_end;
  }
  loop.outside = count(open, end, "Append") - loop.within;
  return loop.body_end > 0 ? std::optional(loop) : std::nullopt;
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
  const auto casts_shadows = [](const hlsl::Pass& pass) { return lower(pass.light_mode()) == "shadowcaster"; };
  return forms.size() < main.shader.passes.size() ||
         std::ranges::count(forms, PassForm::InPlace, &PassForm::kind) > 0 ||
         (main.shader.has_fallback && std::ranges::none_of(main.shader.passes, casts_shadows));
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
