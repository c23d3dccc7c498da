#include "bench/export/stand_ins.hpp"

#include <algorithm>
#include <array>
#include <regex>
#include <utility>

#include "bench/export/tidy/idle.hpp"
#include "impl/scene/input_records.hpp"

namespace gsb {
namespace {

constexpr GLuint spare_binding = 80;  // OpenGL 4.5 has 84

std::vector<gl::Resource> members_of(GLuint program, const std::string& block) {
  const GLuint index = glGetUniformBlockIndex(program, block.c_str());
  std::vector<gl::Resource> members = gl::resources_of(program, GL_UNIFORM);
  std::erase_if(members, [&](const gl::Resource& each) { return std::cmp_not_equal(each.block, index); });
  for (gl::Resource& member : members) member.name.erase(0, member.name.find('.') + 1);
  std::ranges::sort(members, {}, &gl::Resource::offset);
  return members;
}

size_t bytes_in(const gl::Resource& member) {
  const gl::TypeInfo type = gl::type_info(member.type);
  const int one = type.columns > 1 ? type.columns * member.matrix_stride : 4 * type.rows;
  const int all = (member.count - 1) * member.array_stride + one;
  return static_cast<size_t>(all);
}

bool draws_the_mesh_as_it_is(const ShaderSource& shader) {
  return std::ranges::any_of(shader.glsl,
                             [](const GlslLine& line) { return line.file.ends_with("instanced/copies.vert.glsl"); });
}

}  // namespace

// Mesa 26 does not tell which program a pipeline has for its mesh stage.
std::vector<GLuint> StandIns::programs_in_use() const {
  const GLuint program = bound(GL_CURRENT_PROGRAM);
  return program != 0 ? std::vector{program} : pipeline_;
}

StandIns::StandIns(const Scene& scene, const Technique& technique, Finish finish)
    : set_up_shaders(technique.set_up_shaders), scene_(scene), pipeline_(technique.pipeline_programs()) {
  scene.clear();
  trace_calls([&] { technique.frame(); },
              [&](const Call& call) {
                for (const GLuint timed : call.runs_shaders() ? programs_in_use() : std::vector<GLuint>()) {
                  if (std::ranges::count(programs, timed, &Program::timed) == 0)
                    programs.push_back({timed, scene.device.programs.source_of(timed)});
                }
              });
  if (finish != Finish::AsTimed) tidy(technique, finish);
  for (Program& program : programs) program.linked = scene.program(program.source);
}

void StandIns::tidy(const Technique& technique, Finish finish) {
  std::set<std::string> zeros{"first_primitive", "first_element"};
  for (const auto& [buffer, elements] : technique.sizing().value_or(Sizing()).chunks) {
    if (elements.first.text() != "0") zeros.erase("first_element");
  }
  const Effect& effect = *scene_.model.effect;
  const bool has_plain_attributes = !effect.draw || InputRecords(effect).is_plain;
  std::vector<ProgramSource> sources;
  for (const Program& program : programs) sources.push_back(program.source);
  const tidy::Tidied tidied = tidy::tidy_programs(sources, scene_.model, zeros, finish == Finish::Bold);
  for (const auto& [timed, own] : tidied.renames) timed_names_[own] = timed;
  for (size_t i = 0; i < programs.size(); ++i) {
    programs[i].source = tidied.programs[i];
    if (effect.original && has_plain_attributes && draws_the_mesh_as_it_is(sources[i].shaders[0]))
      keep_authors_locations(programs[i], tidied.renames);
  }
  for (ShaderSource& shader : set_up_shaders)
    shader = tidy::tidy_programs({{{shader}, {}}}, scene_.model, zeros).programs[0].shaders[0];

  const std::optional<Glsl> own = finish == Finish::Bold && technique.plain_draw && has_plain_attributes
                                      ? tidy::authors_vertex_shader(effect)
                                      : std::nullopt;
  if (!own) return;
  has_authors_own = true;
  programs[0].source.shaders[0].glsl = *own;
  const SharedProgram linked = scene_.program(programs[0].source);
  programs[0].attributes.clear();
  for (const Field& field : scene_.model.effect->attributes) {
    const bool is_renamed = glGetAttribLocation(*linked, field.variable.c_str()) < 0;
    programs[0].attributes.emplace_back((is_renamed ? "in_" : "") + field.variable, field.column);
  }
}

// The author's vertex arrays then serve as they are.
void StandIns::keep_authors_locations(Program& program, const tidy::Renames& renames) const {
  const Effect& effect = *scene_.model.effect;
  const SharedProgram original = scene_.program(effect.original.value().source);
  Glsl edited = program.source.shaders[0].glsl;
  std::vector<std::pair<std::string, uint32_t>> attributes;
  for (const Field& field : effect.attributes) {
    const std::string timed = "gsb_in0_" + field.name;
    const std::string& name = attributes.emplace_back(renames.contains(timed) ? renames.at(timed) : timed, 0).first;
    const std::regex declaration(R"(layout\(location = \d+\)( in \w+ )" + name + ";)");
    const GLint location = glGetAttribLocation(*original, field.variable.c_str());
    for (GlslLine& line : edited) {
      if (!std::regex_match(line.text, declaration)) continue;
      if (location < 0) return;
      line.text =
          std::regex_replace(line.text, declaration,
                             fmt::format("layout(location = {})$1", static_cast<uint32_t>(location) + field.column));
    }
  }
  program.source.shaders[0].glsl = std::move(edited);
  program.attributes = std::move(attributes);
}

std::vector<const StandIns::Program*> StandIns::take_over() {
  std::vector<const Program*> running;
  blocks_.clear();
  for (const GLuint id : programs_in_use()) {
    const Program& program =
        *std::ranges::find_if(programs, [&](const Program& each) { return each.timed == id || *each.linked == id; });
    if (!program.source.separable) glUseProgram(*program.linked);
    if (program.source.separable)
      glUseProgramStages(bound(GL_PROGRAM_PIPELINE_BINDING),
                         running.empty() ? GL_ALL_SHADER_BITS : GL_FRAGMENT_SHADER_BIT, *program.linked);
    close_up_blocks(program);
    if (!program.attributes.empty()) move_attributes(program);
    running.push_back(&program);
  }
  return running;
}

void StandIns::close_up_blocks(const Program& program) {
  static const std::array<std::string, 3> ours{"GsbFrame", "GsbParameters", "GsbChunk"};  // by their bindings
  const std::vector<gl::Resource> blocks = gl::resources_of(*program.linked, GL_UNIFORM_BLOCK);
  for (GLuint i = 0; i < blocks.size(); ++i) {
    const std::string& name = blocks[i].name;
    const auto* timed = std::ranges::find(ours, timed_names_.contains(name) ? timed_names_.at(name) : name);
    if (timed == ours.end()) continue;
    const auto binding = static_cast<int>(timed - ours.begin());
    Block& block = blocks_[name] = {binding, bound(GL_UNIFORM_BUFFER_BINDING, binding),
                                    std::string(static_cast<size_t>(blocks[i].bytes + 15) / 16 * 16, '\0'),
                                    members_of(*program.linked, name)};
    const std::vector<gl::Resource> whole = members_of(program.timed, *timed);
    for (const gl::Resource& member : block.members) {
      const auto source = std::ranges::find(whole, member.name, &gl::Resource::name);
      if (source != whole.end())
        glGetNamedBufferSubData(block.timed, source->offset, static_cast<GLsizeiptr>(bytes_in(member)),
                                &block.bytes[static_cast<size_t>(member.offset)]);
    }
    if (*program.linked == program.timed) continue;
    glUniformBlockBinding(*program.linked, i, spare_binding + static_cast<GLuint>(binding));
    glBindBufferBase(GL_UNIFORM_BUFFER, spare_binding + static_cast<GLuint>(binding),
                     buffers_.emplace_back(block.bytes.size(), block.bytes.data()));
  }
}

void StandIns::move_attributes(const Program& program) {
  const Layout& layout = scene_.input().layout;
  const gl::VertexArray& array = arrays_.emplace_back(gl::make_vertex_array());
  glVertexArrayVertexBuffer(array, 0, bound(GL_VERTEX_BINDING_BUFFER, 0), 0, static_cast<GLsizei>(layout.stride()));
  glVertexArrayElementBuffer(array, bound(GL_ELEMENT_ARRAY_BUFFER_BINDING));
  GLuint offset = 0;
  for (size_t i = 0; i < layout.fields.size(); offset += 4 * layout.fields[i++].components) {
    const auto& [name, column] = program.attributes[i];
    const GLint location = glGetAttribLocation(*program.linked, name.c_str());
    if (location >= 0) describe_attribute(array, static_cast<GLuint>(location) + column, layout.fields[i], offset);
  }
  glBindVertexArray(array);
}

}  // namespace gsb
