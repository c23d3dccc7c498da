#include <array>

#include "bench/timing/timer.hpp"
#include "impl/gl/handles.hpp"

namespace gsb {
namespace {

int query_counter_bits(GLenum target) {
  GLint bits = 0;
  glGetQueryiv(target, GL_QUERY_COUNTER_BITS, &bits);
  return bits;
}

class GlClock final : public Clock {
 public:
  double wall_ms() override { return steady_ms(); }
  void finish() override { glFinish(); }
  int elapsed_bits() override { return query_counter_bits(GL_TIME_ELAPSED); }
  void begin_elapsed() override { glBeginQuery(GL_TIME_ELAPSED, elapsed_); }
  void end_elapsed() override { glEndQuery(GL_TIME_ELAPSED); }
  uint64_t elapsed_ns() override { return gl::query_result(elapsed_); }
  int timestamp_bits() override { return query_counter_bits(GL_TIMESTAMP); }
  void stamp(size_t slot) override { glQueryCounter(stamps_[slot], GL_TIMESTAMP); }
  uint64_t stamp_ns(size_t slot) override { return gl::query_result(stamps_[slot]); }

 private:
  gl::Query elapsed_ = gl::make_query();
  std::array<gl::Query, 2> stamps_{gl::make_query(), gl::make_query()};
};

}  // namespace

std::unique_ptr<Clock> make_gl_clock() { return std::make_unique<GlClock>(); }

}  // namespace gsb
