#include "impl/scene/paint.hpp"

#include "impl/gl/errors.hpp"
#include "impl/gl/textures.hpp"
#include "impl/scene/apply_state.hpp"

namespace gsb {
namespace {

gl::AnyTexture images_of(const Blob& blob, const gl::TexelFormat& format, Size size, int images) {
  gl::Texels texels{GL_TEXTURE_2D_ARRAY, format.internal, {size.width, size.height, images},
                    format.layout,       format.type,     blob.bytes()};
  if (blob.empty()) std::tie(texels.size, texels.bytes) = std::pair(glm::ivec3(1), std::string(format.bytes, '\0'));
  texels.stored_as = &format;
  texels.sampling = {{GL_TEXTURE_MIN_FILTER, {GL_NEAREST}}, {GL_TEXTURE_MAG_FILTER, {GL_NEAREST}}};
  return gl::AnyTexture(std::move(texels));
}

}  // namespace

void paint(const Target& target, const Framebuffer& framebuffer, const Contents& contents, ProgramCache& programs) {
  const Surface& surface = framebuffer.surface;
  const int images = target.layers() * surface.samples;
  const gl::AnyTexture colors = images_of(contents.color, *surface.color, framebuffer.size, images);
  const gl::AnyTexture depths = images_of(contents.depth, gl::texel_format("r32f"), framebuffer.size, images);
  const SharedProgram program = programs.get({{{"paint.vert", preprocess("shaders/scene/paint.vert.glsl", {})},
                                               {"paint.frag", preprocess("shaders/scene/paint.frag.glsl", {})}},
                                              {}});
  const gl::VertexArray no_attributes = gl::make_vertex_array();
  target.bind();
  apply_state({.depth_compare = Comparison::Always,
               .depth_write = !contents.depth.empty(),
               .color_write = !contents.color.empty()},
              surface);
  glDisable(GL_SCISSOR_TEST);
  glUseProgram(*program);
  glBindVertexArray(no_attributes);
  glBindTextureUnit(0, colors);
  glBindTextureUnit(1, depths);
  for (int layer = 0; layer < target.layers(); ++layer) {
    target.bind_layer(layer);
    glUniform1i(glGetUniformLocation(*program, "first_image"), layer * surface.samples);
    glDrawArrays(GL_TRIANGLES, 0, 3);
  }
  gl::check_errors("filling the framebuffer");
}

}  // namespace gsb
