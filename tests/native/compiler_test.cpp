// The compiler from text to an effect, with no driver.
#include "impl/compiler/compiler.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <set>

#include "impl/base/text.hpp"
#include "impl/compiler/process.hpp"
#include "tests/native/support.hpp"

namespace gsb::compiler {
namespace {

using test::contains;
using Files = std::map<std::string, std::string>;

ReadText reader_of(const Files& files) {
  return [files](const std::string& name) {
    return files.contains(name) ? files.at(name) : throw InputError("{}: no such file", name);
  };
}

StageCode vertex_stage(const std::string& text, Files files, const Macros& macros = {}) {
  files["a.vert"] = "#version 330 core\n" + text + "\nvoid main() {}\n";
  return compile_stage({{"a.vert"}}, Stage::Vertex, macros, reader_of(files));
}

ptrdiff_t mentions(const StageCode& code, std::string_view word) {
  const std::string text = glsl_text(code.expanded);
  return std::ranges::count(words_in(text), word);
}

Compiled translated(const std::string& main, const UniformValues& uniforms = {}, int layers = 1) {
  const Files files{{"v", "#version 330\nin vec4 a; out vec4 b; void main() { gl_Position = 2.0 * a; b = a; }"},
                    {"g",
                     "#version 400\nlayout(triangles) in; layout(triangle_strip, max_vertices = 24) out;\n"
                     "in vec4 b[]; out vec4 c; uniform int n; uniform float t;\n"
                     "void put(int i, float s) { c = b[i]; gl_Position = s * gl_in[i].gl_Position; EmitVertex(); }\n"
                     "void copy(float s) { for (int i = 0; i < 3; ++i) put(i, s); EndPrimitive(); }\nvoid main() {" +
                         main + "}"},
                    {"f", "#version 330\nin vec4 c; out vec4 d; void main() { d = c; }"}};
  return compile(
      {.sources = {{{"v"}}, {{"g"}}, {{"f"}}}, .fed_attributes = {{"a", true}}, .uniforms = uniforms, .layers = layers},
      reader_of(files));
}

std::string code_of(const Compiled& compiled) { return glsl_text(compiled.expansion.geometry); }

TEST(FrontEnd, IncludesFollowCsRules) {
  EXPECT_EQ(mentions(vertex_stage("#include \"x\"\n#include \"x\"", {{"x", "void f();"}}), "f"), 2);
  EXPECT_EQ(mentions(vertex_stage("#include \"x\"\n#include \"x\"", {{"x", "#pragma once\nvoid f();"}}), "f"), 1);
  EXPECT_EQ(mentions(vertex_stage("#if 0\n#include \"x\"\n#include \"gone\"\n#else\n#include \"x\"\n#endif",
                                  {{"x", "void f();"}}),
                     "f"),
            1);
  EXPECT_TRUE(
      contains(test::error_of([] { vertex_stage("\n#include \"gone\"", {}); }), "a.vert:3: gone: no such file"));
}

TEST(FrontEnd, FilesWithoutGuardsAreIncludedOnceIfTheyMustBe) {
  for (const Files& files : {Files{{"x", "float f;"}, {"y", "#include \"x\""}},
                             Files{{"x", "#include \"y\"\nfloat f;"}, {"y", "#include \"x\""}}}) {
    const StageCode code = vertex_stage("#include \"x\"\n#include \"y\"", files);
    EXPECT_EQ(code.errors, "");
    EXPECT_EQ(mentions(code, "f"), 1);
  }
}

TEST(FrontEnd, TheMacrosAreTheDevices) {
  const std::string text =
      "#ifdef GL_ARB_gpu_shader5\nfloat known;\n#endif\n#if GL_VENDOR_thing\nfloat own;\n#endif\n#ifdef "
      "GL_SPIRV\nfloat spirv;\n#endif";
  const StageCode code = vertex_stage(text, {}, {{"GL_ARB_gpu_shader5", false}, {"GL_VENDOR_thing", true}});
  EXPECT_EQ(std::tuple(mentions(code, "known"), mentions(code, "own"), mentions(code, "spirv")), std::tuple(0, 1, 0));
  EXPECT_EQ(code.device_macros, (std::set<std::string>{"GL_ARB_gpu_shader5", "GL_SPIRV", "GL_VENDOR_thing"}));
  EXPECT_FALSE(code.spirv.empty());
}

TEST(FrontEnd, ErrorsNameTheAuthorsLine) {
  EXPECT_TRUE(contains(vertex_stage("#include \"x\"", {{"x", "\n\nfloat f = oops;"}}).errors, "x:3:"));
  EXPECT_EQ(vertex_stage("float f;;", {}).errors, "");
}

TEST(Compiler, OnlyWhatChangesNothingIsIdle) {
  const std::string pass_on =
      "for (int i = 0; i < 3; ++i) { c = b[i]; gl_Position = gl_in[i].gl_Position; EmitVertex(); }";
  EXPECT_TRUE(translated(pass_on).expansion.idle);
  for (const std::string& main :
       {std::string("copy(2.0);"), "if (b[0].x > 0.0) " + pass_on, fmt::format("{0}EndPrimitive();{0}", pass_on),
        std::string("for (int i = 2; i >= 0; --i) { c = b[i]; gl_Position = gl_in[i].gl_Position; EmitVertex(); }"),
        std::string("for (int i = 0; i < 3; ++i) { c = b[i]; gl_Position = b[i]; EmitVertex(); }")}) {
    const Expansion expansion = translated(main).expansion;
    EXPECT_EQ(std::pair(expansion.idle, expansion.copies), std::pair(false, Copies::Moved)) << main;
  }
}

TEST(Compiler, AUniformIsAssumedOnlyWhereItShapesThePattern) {
  const Compiled compiled =
      translated("for (int i = 0; i < n; ++i) copy(t > 0.5 ? t : float(i));", {{"n", {5}}, {"t", {0.25}}});
  EXPECT_EQ(compiled.consulted, std::set<std::string>{"n"});
  EXPECT_TRUE(contains(code_of(compiled), "ELEMENTS = 5;"));
  EXPECT_TRUE(contains(code_of(compiled), "t > 0.5"));
  EXPECT_TRUE(translated("for (int i = 0; i < n; ++i) copy(float(i));").expansion.varies);
}

TEST(Compiler, LayersCountThroughElementsOrElseAreAVarying) {
  const Expansion counted = translated("for (int i = 0; i < 3; ++i) { gl_Layer = i; copy(t); }", {}, 3).expansion;
  EXPECT_TRUE(counted.layer_by_element && !counted.routes());
  const Expansion reversed = translated("for (int i = 0; i < 3; ++i) { gl_Layer = 2 - i; copy(t); }", {}, 3).expansion;
  EXPECT_TRUE(!reversed.layer_by_element && reversed.routes());
}

TEST(Compiler, OutcodesAreACullTestThatClippingMakes) {
  const std::string codes =
      "int all_out = 15; for (int i = 0; i < 3; ++i) { vec4 q = t * gl_in[i].gl_Position; all_out &= int(q.x > q.w) | "
      "int(q.x < -1.0 * q.w) << 1 | int(q.y > q.w) << 2 | int(q.y < -q.w) << 3; }";
  EXPECT_TRUE(translated(codes + "if (all_out == 0) copy(t);").expansion.clipping_culls);
  EXPECT_FALSE(translated(codes + "if (all_out != 0) copy(t);").expansion.clipping_culls);
}

TEST(Compiler, ACullTestReadsOnlyWhatItNeeds) {
  const Expansion expansion = translated("if (b[1].y > t) return; put(0, 1.0); put(1, 2.0); put(2, 3.0);").expansion;
  EXPECT_EQ(expansion.attributes.at(0).cull_reads, 2U);
  EXPECT_TRUE(contains(glsl_text(expansion.geometry), "{\n  if (p.v[1].a.y > t) return 0;"));
}

TEST(Compiler, AnAnswerIsKeptUntilAFileOrAnAssumedValueChanges) {
  const test::ScratchFolder folder;
  write_file(folder.path / "v", "#version 330\nvoid main() {}");
  const std::string geometry =
      "#version 330\nlayout(points) in; layout(points, max_vertices = 8) out; uniform int n; uniform float t;\n"
      "void main() { for (int i = 0; i < n; ++i) { gl_Position = vec4(t * float(i)); EmitVertex(); } }";
  write_file(folder.path / "g", geometry);
  const auto answer = [&](double n, double t) {
    const SharedFiles reader = InputFiles::within(folder.path);
    return compile_in_child(
        {.sources = {{{to_text(folder.path / "v")}, reader}, {{to_text(folder.path / "g")}, reader}},
         .uniforms = {{"n", {n}}, {"t", {t}}}});
  };
  const std::shared_ptr<const Compiled> first = answer(3, 1);
  EXPECT_NE(answer(4, 1), first);
  EXPECT_EQ(answer(3, 2), first);
  write_file(folder.path / "g", geometry + "\n");
  EXPECT_NE(answer(3, 1), first);
}

TEST(Compiler, WhatCannotBeFollowedKeepsItsLoops) {
  const Compiled compiled = translated("float s = b[0].x; while (s < 1.0) s = 2.0 * s + 0.1; copy(s);");
  EXPECT_TRUE(compiled.expansion.streams);
  EXPECT_TRUE(contains(code_of(compiled), "while ("));
  EXPECT_TRUE(contains(compiled.expansion.remarks.at(0), "how long a loop runs"));
}

}  // namespace
}  // namespace gsb::compiler
