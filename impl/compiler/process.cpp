#include "impl/compiler/process.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "impl/base/bounds.hpp"
#include "impl/base/channel.hpp"
#include "impl/base/json_fields.hpp"
#include "impl/base/text.hpp"

namespace gsb {

inline void to_json(Json& json, const GlslLine& line) { json = Json::array({line.text, line.file, line.number}); }
inline void from_json(const Json& json, GlslLine& line) { line = {json.at(0), json.at(1), json.at(2)}; }
GSB_JSON_FIELDS(Field, name, components, interpolation, fixed, cull_reads, scalar, variable, member, recorded_as,
                handed_on, column)
GSB_JSON_FIELDS(Assumption, name, scalar, value)
GSB_JSON_FIELDS(UniformsRead, are_known, by_geometry, by_projection)
GSB_JSON_FIELDS(BindingPoint, set, number)
GSB_JSON_FIELDS(DeclaredBinding, kind, point, count, is_separate, sampler, sampler_point)
GSB_JSON_FIELDS(MemberLayout, offset, array_stride, is_row_major)
GSB_JSON_FIELDS(SampledTexture, texture, stated, like)
GSB_JSON_FIELDS(DeclaredBindings, by_name, push_constants, constant_buffers, sampled)
GSB_JSON_FIELDS(Output, head, name, brackets)
GSB_JSON_FIELDS(Expansion, input, output, adjacency, attributes, varyings, outputs, own_resources, resources, geometry,
                pulled_corner, fragment, renames, copies, has_shape, clip_space, projects, culls_early, clipping_culls,
                layer_by_element, layers_are_viewports, spells_out_pattern, streams, skips_to_count, varies, idle,
                assumptions, uniforms_read, remarks, unusable)

namespace compiler {

GSB_JSON_FIELDS(Source, files, defines, undefined, preamble, include_folders, ignored, absent, skips_missing, section,
                version, entry, layout, constants, subroutines, language, pass, widths, spirv, first_instance)
GSB_JSON_FIELDS(Request, sources, macros, fed_attributes, uniforms, layers, viewports, upgrades, surveys, analyses,
                assumes, lists_emissions, rival)
GSB_JSON_FIELDS(Emissions::Call, slot, corner, input, function)
GSB_JSON_FIELDS(Emissions, most_primitives, are_fixed, stride, strips, rival_agrees)
GSB_JSON_FIELDS(Variable, section, block, name, type, format, elements, length, initial, initialised, used, written)
GSB_JSON_FIELDS(Factor, name, transposed, inverted)
GSB_JSON_FIELDS(Use, moves, gates, divides, is_a_place, has_own_w, columns, detour, chains, scalers)
GSB_JSON_FIELDS(Flow, is_known, uses, vertices_read, longest_strip, most_vertices)
GSB_JSON_FIELDS(Compiled::Text, glsl, watched, device_macros, errors)
GSB_JSON_FIELDS(Compiled, stages, why_cross_compiled, files, undefined_macros, foreign_directives, missing_includes,
                findings, effect_state, stood_in, variables, words, constants, subroutines, slots, bindings,
                written_for, flow, max_vertices, invocations, writes_layer, writes_viewport, reads_primitive_id,
                can_emit, expansion, emissions, consulted, aliases)

namespace {

struct Answer {
  Request request;
  std::shared_ptr<const Compiled> compiled;
  std::string text;  // both, as JSON
};

std::vector<Answer>& known_answers() {
  static std::vector<Answer> answers;
  return answers;
}

// A reader stays in its process.
std::vector<Source> without_readers(std::vector<Source> sources) {
  for (Source& source : sources) source.reader = nullptr;
  return sources;
}

bool serves(const Answer& answer, const Request& request) {
  const Request& asked = answer.request;
  const auto has_same_value = [&](const std::string& name) {
    return !asked.uniforms.contains(name)
               ? !request.uniforms.contains(name)
               : request.uniforms.contains(name) && request.uniforms.at(name) == asked.uniforms.at(name);
  };
  const auto is_unchanged = [&](const auto& file) {
    const FileAnswer& now = request.sources[0].reader->answer({FileQuestion::Source, file.first});
    return now.status == FileAnswer::Given && content_hash(*now.text) == file.second;
  };
  return asked.sources == without_readers(request.sources) && asked.upgrades == request.upgrades &&
         asked.surveys == request.surveys && asked.assumes == request.assumes && asked.macros == request.macros &&
         asked.layers == request.layers && asked.viewports == request.viewports &&
         asked.fed_attributes == request.fed_attributes && asked.lists_emissions == request.lists_emissions &&
         asked.rival == without_readers(request.rival) &&
         std::ranges::equal(asked.uniforms, request.uniforms,
                            [](const auto& a, const auto& b) { return a.first == b.first; }) &&
         std::ranges::all_of(answer.compiled->consulted, has_same_value) &&
         std::ranges::all_of(answer.compiled->files, is_unchanged);
}

std::string ask_child(Request request) {
  ChildLink child({"internal-compile"});
  child.send(request);
  std::string file;
  try {
    for (;;) {
      // The analysis counts its own steps, so only the front end can be kept busy for long.
      Message news = child.receive(file.empty() ? 60 : bounds::compile_seconds);
      if (news.head.contains("error")) throw InputError("{}", news.head["error"].get<std::string>());
      if (news.head.contains("path")) {
        const FileAnswer& answer = request.sources[0].reader->answer({news.head["kind"], news.head["path"]});
        child.send({{"status", answer.status}}, *answer.text);
        continue;
      }
      if (!news.head.contains("file")) return std::move(news.body);
      file = news.head["file"];
    }
  } catch (const ChildLost& error) {
    if (file.empty() && std::exchange(request.analyses, false)) return ask_child(request);
    throw InputError("{}: the shader is too much for the compiler, which may take {} s and {}: it {}",
                     file.empty() ? request.sources[1].files.back() : file, bounds::compile_seconds,
                     byte_size(bounds::compile_bytes), error.what());
  }
}

SharedFiles files_of_parent(const ParentLink& parent) {
  return std::make_shared<InputFiles>([&parent](const FileQuestion& question) {
    parent.send({{"kind", question.kind}, {"path", question.path}});
    std::optional<Message> reply = parent.receive();
    if (!reply) std::_Exit(1);  // nobody is left to work for
    return FileAnswer{reply->head["status"], std::make_shared<const std::string>(std::move(reply->body))};
  });
}

}  // namespace

std::shared_ptr<const Compiled> compile_in_child(const Request& request) {
  for (const Answer& answer : known_answers()) {
    if (serves(answer, request)) return answer.compiled;
  }
  take_answers({ask_child(request)});
  return known_answers().back().compiled;
}

size_t count_answers() { return known_answers().size(); }

std::vector<std::string> answers_from(size_t first) {
  std::vector<std::string> texts;
  for (size_t i = first; i < known_answers().size(); ++i) texts.push_back(known_answers()[i].text);
  return texts;
}

void take_answers(const std::vector<std::string>& answers) {
  for (const std::string& text : answers) {
    const Json both = Json::parse(text);
    known_answers().push_back(
        {both.at(0).get<Request>(), std::make_shared<const Compiled>(both.at(1).get<Compiled>()), text});
  }
}

int serve_compiler() {
  const ParentLink parent;
  const std::optional<Message> message = parent.receive();
  if (!message) return 1;
  os::limit_memory(bounds::compile_bytes);
  auto request = message->head.get<Request>();
  const SharedFiles files = files_of_parent(parent);
  for (Source& source : request.sources) source.reader = files;
  for (Source& source : request.rival) source.reader = files;
  const auto read = [&](const std::string& name) { return files->source(name); };
  std::string file = request.sources[1].files.back();
  try {
    const Compiled compiled = compile(request, read, [&](const std::string& next) {
      file = next.empty() ? request.sources[1].files.back() : next;
      parent.send({{"file", next}});
    });
    parent.send(Json::object(), dump_json(Json::array({Json(request), Json(compiled)})));
  } catch (const InputError& error) {
    parent.send({{"error", error.what()}});
  } catch (const std::bad_alloc&) {
    parent.send({{"error", fmt::format("{}: the shader is too much for the compiler, which ran out of its {}", file,
                                       byte_size(bounds::compile_bytes))}});
  }
  return 0;
}

}  // namespace compiler
}  // namespace gsb
