// A recorded frame's shaders in the language of the API that they are for.
#pragma once

#include "bench/export/frame.hpp"

namespace gsb {

struct Language {
  enum Kind { Glsl, Essl, Vulkan, Hlsl, Msl };
  Kind kind = Glsl;
  int version = 450;  // of GLSL or ESSL

  /// From --language, which may be empty, and --for.
  static Language named(const std::string& name, const Api* api);
  /// The API whose forms it gets where --for names none; nothing for GLSL.
  [[nodiscard]] const char* usual_api() const;
  [[nodiscard]] std::string title() const;
  [[nodiscard]] bool is_opengls() const { return kind <= Essl; }
  [[nodiscard]] bool has_clip_control() const { return kind == Glsl && version == 450; }
};

/// Where one stage wants a block or a texture.
struct Slot {
  std::string name;
  char stage = 'v';  // v, f or c
  int number = 0;
  int count = 1;  // of an array of textures
  bool is_written = false;
  int set = 0;
  enum Part { Whole, Image, Sampler };
  Part part = Whole;  // of the texture `name`, where Vulkan binds the two apart
};

/// Uniforms that are loose under OpenGL, where the API has only blocks.
struct MadeBlock {
  std::string name;
  std::string holds{};
  std::string bytes{};
  std::string layout{};
  bool is_pushed = false;  // Vulkan's push constants, in place of a buffer
};

struct Translation {
  std::vector<ShaderSource> shaders;
  std::vector<Slot> slots{};
  std::vector<MadeBlock> blocks{};
  int pass = 0;             // if its file has several
  bool is_crossed = false;  // written by SPIRV-Cross
  std::vector<std::string> remarks{};
};

/// Whether Vulkan's viewport turns y down the picture where the effect has it so. Otherwise the vertex shader does.
bool viewport_turns_y(const Model& model, Language language);

/// One for each of the frame's programs. It may raise `language`'s version, if the API has a higher one. Throws
/// InputError for what the language lacks.
std::vector<Translation> translate_programs(const Frame& frame, const Model& model, Language& language);

}  // namespace gsb
