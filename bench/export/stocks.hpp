// The buffers and textures that a recorded frame uses, each with the way to make it.
#pragma once

#include "bench/export/frame.hpp"
#include "bench/export/stand_ins.hpp"

namespace gsb {

/// "GsbInputVertices" gives "input_vertices".
std::string identifier(const std::string& name);

/// Each function gives the name of a stock, which it adds if it is new.
class Stocks {
 public:
  Stocks(const Scene& scene, const Sizing& sizing, std::vector<Stock>& stocks);

  std::string buffer(GLuint id, const std::string& wanted, const std::string& layout = "");
  std::string block(const std::string& name, const StandIns::Block& block);
  std::string texture(const gl::Resource& sampler, GLuint unit);

  /// With the files of the buffers that it names.
  std::string text(const Amount& amount);

 private:
  Stock& add(Stock stock);
  Stock made(GLuint id, const std::string& wanted);

  const Scene& scene_;
  const Sizing& sizing_;
  std::vector<Stock>& stocks_;
  std::map<GLuint, std::string> buffers_;
  std::map<std::pair<GLuint, gl::Sampling>, std::string> textures_;
};

/// "`vec3 position` at 0".
std::string layout_text(const std::vector<gl::Resource>& members);

}  // namespace gsb
