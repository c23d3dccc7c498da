// One frame as the driver saw it: the calls, and every object that its shaders and draws used.
#pragma once

#include <map>
#include <set>

#include "bench/export/trace.hpp"
#include "impl/techniques/technique.hpp"

namespace gsb {

struct Object {
  std::string name;   // an identifier; empty if nothing uses the object
  std::string bytes;  // of a buffer or a texture, before the frame
  Size size;          // of a texture
  bool is_depth = false;
  std::string shape;                  // of a texture of any other kind: the arguments that make it
  std::set<std::string> uses;         // of a buffer, in words, with its layout
  std::vector<ShaderSource> shaders;  // of a program
  bool separable = false;
  std::vector<Call> set_up;  // of a program, a pipeline or a vertex array
};

struct Recording {
  std::map<std::pair<Argument::Kind, GLuint>, Object> objects;
  std::vector<Call> state;
  std::string backdrop;  // the target's colour and then its depth, where a frame does not start on a clear one
  std::vector<Call> frame;
};

/// Draws the technique's first frame.
Recording record_frame(const Scene& scene, const Technique& technique);

}  // namespace gsb
