// Gives an effect's own uniforms, samplers and buffers what its feeds say, in every program that has them.
#pragma once

#include <map>

#include "impl/scene/camera.hpp"
#include "impl/scene/samplers.hpp"

namespace gsb {

class Bindings {
 public:
  /// `original` is a program that has them all.
  Bindings(const Effect& effect, SharedProgram original, std::shared_ptr<const Samplers> with, Filling filling);

  /// From now on, this program has the values too.
  void adopt(const SharedProgram& program);
  void set(const FrameBlock& frame, const Values& values);
  void bind() const;

  const std::shared_ptr<const Samplers> samplers;

 private:
  struct Block {
    GLenum target;
    GLuint binding;
    gl::Buffer buffer;
  };
  void apply(GLuint program) const;
  void fill_blocks(bool storage);
  void fill_member(std::vector<uint32_t>& words, gl::Resource member, const Feed& feed, bool in_each) const;

  const Effect& effect_;
  SharedProgram original_;
  Filling filling_;
  FrameBlock frame_;
  Values values_;
  std::map<std::string, Block> blocks_;
  std::vector<SharedProgram> programs_;
};

}  // namespace gsb
