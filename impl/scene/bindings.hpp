// Gives an effect's own uniforms, samplers and buffers what its feeds say, in every program that has them.
#pragma once

#include <map>

#include "impl/effect/effect.hpp"
#include "impl/gl/reflection.hpp"
#include "impl/scene/camera.hpp"

namespace gsb {

/// A number as the 32 bits of a float, an int, a uint or a bool: 'f', 'i', 'u' or 'b'.
uint32_t word_of(double value, char scalar);

/// Null if there is none. A block's member is named "Block.member", whether or not the block has an instance.
const Feed* feed_for(const Feeds& feeds, const gl::Resource& variable, const std::vector<gl::Resource>& blocks);

/// Every component of every element, column by column. An array of no fixed length gets as many as the feed has.
/// Throws InputError if the feed does not fit.
std::vector<double> numbers_for(const Feed& feed, const gl::Resource& variable, const FrameBlock& frame,
                                const Values& values);

class Bindings {
 public:
  /// `original` is a program that has them all, and `image` the scene's texture, which must outlive this.
  Bindings(const Effect& effect, SharedProgram original, GLuint image);

  /// From now on, this program has the values too.
  void adopt(const SharedProgram& program);
  void set(const FrameBlock& frame, const Values& values);
  void bind() const;

 private:
  struct Block {
    GLenum target;
    GLuint binding;
    gl::Buffer buffer;
  };
  void apply(GLuint program) const;
  void fill_blocks(bool storage);

  const Effect& effect_;
  SharedProgram original_;
  FrameBlock frame_;
  Values values_;
  std::map<std::string, Block> blocks_;
  std::map<std::string, std::pair<GLuint, GLuint>> samplers_;  // the unit, and the texture
  std::vector<gl::Texture> textures_;
  std::vector<SharedProgram> programs_;
};

}  // namespace gsb
