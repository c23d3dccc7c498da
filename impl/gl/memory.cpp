#include "impl/gl/memory.hpp"

#include <glad/gl.h>

#include <algorithm>
#include <array>

#include "impl/base/text.hpp"

namespace gsb {
namespace {

uint64_t ask_bytes(GLenum name, size_t position = 0) {
  std::array<GLint, 4> kibibytes{};
  glGetIntegerv(name, kibibytes.data());
  return static_cast<uint64_t>(std::max(kibibytes.at(position), 0)) * 1024;
}

std::string renderer_name() { return lower(reinterpret_cast<const char*>(glGetString(GL_RENDERER))); }

// An AMD APU's "video memory" is a carve-out of the system's, and the rest of that is as fast. OpenGL cannot be asked
// which kind a GPU is. The name tells, with radeonsi's name for the chip; so does a size that no card has.
bool shares_system_memory(uint64_t dedicated_bytes) {
  const std::string renderer = renderer_name();
  constexpr std::array apus{"radeon graphics", "radeon(tm) graphics",
                            "kaveri",          "kabini",
                            "carrizo",         "stoney",
                            "raven",           "renoir",
                            "vangogh",         "rembrandt",
                            "yellow_carp",     "raphael",
                            "gfx1036",         "gfx1103",
                            "phoenix",         "gfx115",
                            "strix",           "krackan"};
  return dedicated_bytes <= uint64_t{512} << 20 ||
         std::ranges::any_of(apus, [&](const char* name) { return renderer.find(name) != std::string::npos; });
}

}  // namespace

uint64_t free_video_memory() {
  const bool nvx = GLAD_GL_NVX_gpu_memory_info != 0;
  const bool ati = GLAD_GL_ATI_meminfo != 0;
  // Mesa 26's llvmpipe often says 22 MB on a machine with 23 GB free.
  if ((!nvx && !ati) || renderer_name().starts_with("llvmpipe")) return 0;
  const uint64_t own = ask_bytes(nvx ? GL_GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX : GL_VBO_FREE_MEMORY_ATI);
  const bool shares = ati && shares_system_memory(nvx ? ask_bytes(GL_GPU_MEMORY_INFO_DEDICATED_VIDMEM_NVX) : own);
  return own + (shares ? ask_bytes(GL_VBO_FREE_MEMORY_ATI, 2) : 0);
}

}  // namespace gsb
