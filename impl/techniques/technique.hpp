// A way of making an effect's extra geometry. Each can draw any effect.
#pragma once

#include "impl/base/bounds.hpp"
#include "impl/scene/scene.hpp"
#include "impl/scene/shader_builder.hpp"
#include "impl/techniques/sizing.hpp"

namespace gsb {

constexpr GLbitfield frame_barrier = GL_SHADER_STORAGE_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT;

/// The storage blocks in one shader that Vulkan and OpenGL ES 3.1 guarantee.
constexpr int guaranteed_blocks = 4;

class Technique {
 public:
  explicit Technique(const Scene& scene);
  Technique(const Technique&) = delete;
  Technique& operator=(const Technique&) = delete;
  virtual ~Technique() = default;

  /// All that must be redone every frame.
  void frame() const {
    dispatch();
    draw();
  }
  /// Waits for the last frame, then does this one's compute work, if any, with its barriers.
  void dispatch() const;
  void draw() const;
  /// The draw calls alone, with whichever program is in use.
  virtual void issue_draws() const = 0;

  /// Whether the driver's count of a frame's primitives is that of the live ones.
  [[nodiscard]] virtual bool driver_counts() const { return live_filter_.empty(); }
  /// Counts a frame's live primitives in a pass that draws nothing. With `vertices`, also records theirs in draw order:
  /// for each, gl_Position with the camera left out, and then the varyings.
  virtual uint64_t observe(std::vector<float>* vertices) const;

  /// Where the stages must be separable, the program of those before the rasteriser and that of the fragment shader.
  [[nodiscard]] std::vector<GLuint> pipeline_programs() const {
    return fragment_program_ ? std::vector<GLuint>{*program_, *fragment_program_} : std::vector<GLuint>();
  }
  /// Its buffers and calls for an input of any size, as they are where one chunk holds it all. Nothing if it is made
  /// for this input alone.
  [[nodiscard]] virtual std::optional<Sizing> sizing() const { return std::nullopt; }

  /// Which of the technique's forms this is, in a few words.
  std::string form;
  /// What it needs of an API, with what the effect's own shaders do.
  Needs needs;
  /// The stages that draw() uses, without the fragment shader.
  std::vector<ShaderSource> stages;
  /// Every shader of a frame, and those that made some of its data beforehand.
  std::vector<ShaderSource> shaders;
  std::vector<ShaderSource> set_up_shaders;
  /// The programs of a frame, by the name of the last shader before the fragment stage.
  std::map<std::string, SharedProgram> programs;
  /// It draws what the compiler made of the effect's original.
  bool translated = false;
  /// It is the draw that is left when an idle geometry shader is deleted.
  bool plain_draw = false;
  bool dispatches = false;
  /// Primitives may be drawn in another order than the input's.
  bool reorders = false;
  /// GPU memory beyond the input and the target.
  uint64_t buffer_bytes = 0;
  /// What a reader of the result should know, such as a fallback that was taken.
  std::vector<std::string> notes;

 protected:
  virtual void issue_dispatches() const {}
  /// Builds the draw program from these templates below shaders/techniques, and the effect's fragment shader.
  /// The shaders get the name `as`, with their stage's extension.
  void link(const ShaderBuilder& builder, const std::string& as, const std::vector<std::string>& templates);
  void link(std::vector<ShaderSource> vertex_stages, ShaderSource fragment);
  SharedProgram compute_pass(ShaderSource shader);
  /// For a vertex shader that writes gsb_left_out: culled primitives are not removed, but made so that they draw
  /// nothing.
  void leaves_out_corners();
  /// For one that writes gsb_copy_drawn: copies that a layer does not see are left to clipping.
  void leaves_copies_to_clipping() { live_filter_ = "observe/keep_seen.geom"; }
  /// The names under which transform feedback finds the varyings.
  [[nodiscard]] virtual std::vector<std::string> recorded_varyings() const;
  /// Chunks for a technique without a geometry shader, which may need a pass for each layer.
  std::vector<Chunk> vertex_stage_chunks(uint64_t capacity);

  /// Of a chunk that has all the elements, or all of one layer's.
  [[nodiscard]] Amount elements_in(const Chunk& chunk) const;
  /// A Sizing that knows such chunks.
  [[nodiscard]] Sizing sizing_of(const std::vector<Chunk>& chunks) const;
  /// Draws the commands in the bound buffer: in one call where the API has one.
  void draw_commands(uint32_t commands, uint64_t stride) const;

  const Scene& scene_;
  int clip_planes_ = 0;                        // how many the draw needs enabled
  std::vector<ShaderSource> recorded_stages_;  // for observe(), if `stages` will not do

 private:
  void note_needs();

  SharedProgram program_;
  SharedProgram fragment_program_;  // these two only where the stages must be separable
  gl::Pipeline pipeline_;
  std::string live_filter_;  // the geometry shader that passes on only live primitives
};

enum class Family { GeometryShader, Compute, VertexShader, MeshShader, Reference };

const char* family_name(Family family);

/// One way in which a technique draws.
struct Form {
  std::function<bool(const Model&)> suits;
  /// An upper bound on buffer_bytes, and on what set-up holds at once. Throws Unsupported when the device rules it out.
  std::function<uint64_t(const Model&)> bytes_needed;
  std::function<std::unique_ptr<Technique>(const Scene&)> create;
  /// It draws the effect's own GLSL, and not its original or its port.
  bool expands = true;
};

inline bool suits_all(const Model& /*model*/) { return true; }

struct TechniqueInfo {
  std::string name;
  Family family;
  std::string description;
  /// The best first.
  std::vector<Form> forms;

  /// The first that suits. Throws Unsupported.
  [[nodiscard]] const Form& form_for(const Model& model) const;
  uint64_t bytes_needed(const Model& model) const { return form_for(model).bytes_needed(model); }
  [[nodiscard]] std::unique_ptr<Technique> create(const Scene& scene) const;
};

template <class Kind>
std::unique_ptr<Technique> create_technique(const Scene& scene) {
  return std::make_unique<Kind>(scene);
}

const std::vector<TechniqueInfo>& all_techniques();

/// Techniques that can be named but are not part of "all". A program adds its own before it does anything else.
std::vector<TechniqueInfo>& extra_techniques();

/// Ignores a "#2" suffix. Throws InputError.
const TechniqueInfo& find_technique(const std::string& name);

std::string layer_passes_note(const Model& model);

/// Throws Unsupported unless a vertex shader may read this many storage blocks.
void require_vertex_storage(const Model& model, uint64_t blocks);

/// How many elements go under one static index buffer. Larger workloads draw it several times.
uint64_t elements_per_index_buffer(const Model& model);
/// The counts of a draw of the input as it is.
Amount primitives_of_an_instance(const Model& model);
Amount instances_of(const Model& model);

uint64_t largest_chunk(const std::vector<Chunk>& chunks);
/// The chunk's offset in GLSL: a constant when there is one chunk.
const char* first_element_glsl(const std::vector<Chunk>& chunks);
/// `GsbPattern` in shaders/interface/pattern_table.glsl.
std::vector<uint32_t> pattern_table(const Model& model);
/// The pattern as a static index buffer has it: see shaders/interface/gate.glsl.
Pattern indexed_pattern(const Model& model);
gl::IndexBuffer static_indices(const Model& model, uint64_t elements);
Sizing::Indices static_indices_for(const Model& model, const Amount& elements);
uint64_t static_index_bytes(const Model& model, uint64_t elements);

constexpr uint64_t divide_up(uint64_t total, uint64_t by) { return (total + by - 1) / by; }

/// As a chunk capacity: no more chunks than the input has parts.
constexpr uint64_t whole_parts = bounds::elements;

/// For `gs`, where the effect has an original.
Form original_form();
/// "port-" and the name of `base`, which draws the effect's port.
TechniqueInfo port_technique(const TechniqueInfo& base);

TechniqueInfo gs_technique();
TechniqueInfo gs_invocations_technique();
TechniqueInfo compute_technique();
TechniqueInfo compute_records_technique();
TechniqueInfo pulling_technique();
TechniqueInfo instanced_technique();
TechniqueInfo instanced_batched_technique();
TechniqueInfo mesh_technique();
TechniqueInfo prebuilt_technique();

}  // namespace gsb
