// `gsbench view`: the window, the camera and the frame loop.
#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include <algorithm>

#include "bench/cli/commands.hpp"
#include "bench/timing/timer.hpp"
#include "bench/view/panel.hpp"
#include "impl/gl/errors.hpp"
#include "impl/gl/execution.hpp"
#include "impl/scene/apply_state.hpp"

namespace gsb {
namespace {

class ImGuiSession {
 public:
  explicit ImGuiSession(GLFWwindow* window) {
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui_ImplGlfw_InitForOpenGL(window, true);
    ImGui_ImplOpenGL3_Init("#version 450 core");
  }
  ImGuiSession(const ImGuiSession&) = delete;
  ImGuiSession& operator=(const ImGuiSession&) = delete;
  ~ImGuiSession() {
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
  }
};

void steer_camera(Scene& scene) {
  const ImGuiIO& io = ImGui::GetIO();
  const bool dragging = ImGui::IsMouseDragging(ImGuiMouseButton_Left);
  if (io.WantCaptureMouse || (!dragging && io.MouseWheel == 0)) return;
  Camera camera = scene.camera();
  if (dragging) {
    camera.yaw -= 0.008F * io.MouseDelta.x;
    camera.pitch = std::clamp(camera.pitch + 0.008F * io.MouseDelta.y, -1.55F, 1.55F);
  }
  camera.zoom = std::clamp(camera.zoom * std::pow(1.12F, io.MouseWheel), 0.2F, 20.0F);
  scene.set_camera(camera);
}

// Draws the case to the right of the panel, and returns its frame time. Layers are laid out as `render` does.
double present_case(const LiveCase& live, int left, Size area) {
  Scene& scene = live.scene();
  const Layers layers = scene.model.layers;
  const Size grid = layers.grid();
  // Shaders may depend on the size of a framebuffer that is given, so that is kept and its picture is scaled.
  const auto& given = scene.model.effect->framebuffer;
  const Size share{std::max(area.width / grid.width, 1), std::max(area.height / grid.height, 1)};
  const Size wanted = Target::layer_size(given ? given->size : share, layers, scene.model.effect->surface());
  if (scene.target().size() != wanted) scene.resize(wanted);
  scene.clear();
  glFinish();
  const double start_ms = steady_ms();
  live.technique().frame();
  glFinish();
  const double frame_ms = steady_ms() - start_ms;

  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  apply_state({});
  glDisable(GL_SCISSOR_TEST);
  glClear(GL_COLOR_BUFFER_BIT);
  const double scale = std::min(1.0 * share.width / wanted.width, 1.0 * share.height / wanted.height);
  const auto scaled = [&](int side) { return static_cast<int>(side * scale); };
  const auto show = [&](GLuint framebuffer, Size size, int x, int y, bool flipped) {
    const int top = y + scaled(size.height);
    glBlitNamedFramebuffer(framebuffer, 0, 0, 0, size.width, size.height, left + x, flipped ? top : y,
                           left + x + scaled(size.width), flipped ? y : top, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  };
  const int margin = (area.height - scaled(grid.height * wanted.height)) / 2;
  if (scene.model.effect->state.color_write && !given) {
    for (int layer = 0; layer < layers.count; ++layer) {
      show(scene.target().layer_framebuffer(layer), wanted, layer % grid.width * wanted.width,
           margin + (grid.height - 1 - layer / grid.width) * wanted.height, layers.kind == Layers::Cube);
    }
  } else {
    const Image whole = scene.picture(scene.target().read());
    const gl::Texture texture = upload_texture(whole);
    const gl::Framebuffer framebuffer = gl::make_framebuffer();
    glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture, 0);
    show(framebuffer, whole.size, 0, margin, false);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
  }
  gl::check_errors("drawing the view");
  return frame_ms;
}

std::unique_ptr<WindowContext> open_window(const RunOptions& options, Size size) {
  if (options.device.context.api == "egl" || !options.device.context.device.empty()) {
    throw InputError("the viewer uses the display's own device: it takes no --device or --context egl");
  }
  try {
    return std::make_unique<WindowContext>(options.device.context.debug, true, size.width + panel_width, size.height);
  } catch (const NoOpenGl& error) {
    throw NoOpenGl("the viewer needs a display with OpenGL 4.5: {}\n`gsbench render` draws a picture without one.",
                   error.what());
  }
}

// A callback, because polling would miss a key that goes down and up within one slow frame.
void handle_key(GLFWwindow* window, int key, int /*scancode*/, int action, int /*modifiers*/) {
  if (action != GLFW_PRESS || ImGui::GetIO().WantTextInput) return;
  PanelState& state = *static_cast<PanelState*>(glfwGetWindowUserPointer(window));
  if (key == GLFW_KEY_SPACE) state.playing = !state.playing;
  if (key == GLFW_KEY_ESCAPE) glfwSetWindowShouldClose(window, GLFW_TRUE);
}

}  // namespace

int view_command(const RunOptions& options) {
  RunOptions first = options;
  if (first.selection.effects.empty()) first.selection.effects = {"octasphere"};
  const Plan plan = plan_one_workload(first);
  const Workload& workload = plan.workloads[0];

  const std::unique_ptr<WindowContext> context =
      open_window(options, first.selection.sizes.empty() ? Size{760, 720} : workload.size());
  require_execution(context->info.renderer);
  GLFWwindow* window = context->window();
  glfwSwapInterval(1);
  Device device(options.device.limits);
  LiveCase live(device, {workload.effect, workload.values, workload.blank.results[0].technique}, workload.assets,
                workload.size(), options.memory_budget(free_video_memory()));
  PanelState state{builtin_effect_names(), context->info.renderer, context->info.software,
                   workload.assets.mesh != nullptr || workload.effect->draw != nullptr};
  if (!workload.effect->files.empty()) state.effects.insert(state.effects.begin(), workload.effect->origin);

  glfwSetWindowUserPointer(window, &state);
  glfwSetKeyCallback(window, handle_key);  // before ImGui's, which passes keys on to it
  const ImGuiSession session(window);
  double next_watch_ms = 0;
  while (glfwWindowShouldClose(window) == GLFW_FALSE) {
    glfwPollEvents();
    ImGui_ImplOpenGL3_NewFrame();
    ImGui_ImplGlfw_NewFrame();
    ImGui::NewFrame();
    if (steady_ms() > next_watch_ms) {
      live.watch_files();
      next_watch_ms = steady_ms() + 250;
    }
    steer_camera(live.scene());
    draw_panel(live, state);
    ImGui::Render();

    Size pixels;
    glfwGetFramebufferSize(window, &pixels.width, &pixels.height);
    const auto left = static_cast<int>(panel_width * ImGui::GetIO().DisplayFramebufferScale.x);
    const double frame_ms = present_case(live, left, {std::max(pixels.width - left, 1), std::max(pixels.height, 1)});
    state.frame_ms = state.frame_ms == 0 ? frame_ms : 0.8 * state.frame_ms + 0.2 * frame_ms;
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
    glfwSetWindowTitle(window, fmt::format("gsbench: {} / {}{}", live.choice().effect->name, live.choice().technique,
                                           live.error().empty() ? "" : " (error)")
                                   .c_str());
    glfwSwapBuffers(window);
  }
  return 0;
}

}  // namespace gsb
