// One safe draw of an author's shaders on a small input, and what it shows.
#pragma once

#include "impl/scene/device.hpp"

namespace gsb {

struct Ball {
  std::array<double, 3> centre{};
  double radius = 0;
};

struct Look {
  uint64_t inputs = 0;
  double share_of_input = 1;  // that those are
  uint64_t primitives = 0;
  GlslLine endless_loop{};  // of line 0 if all end

  // Shares of the primitives.
  double not_finite = 0;
  double in_view = 1;  // allowing for each layer or viewport seeing only a part
  double flat = 0;     // with no area, or no length
  double vertices_in_view = 1;
  // Of what is in view, as shares of a picture.
  double extent = 1;
  double spread = 1;               // the extent of the primitives' middles, without the outermost tenths
  double span = 0;                 // a primitive's mean extent
  uint64_t places = ~uint64_t{0};  // at which primitives lie, on a grid of 512 by 512
  double roundness = 1;            // how far those spread across their main direction, over how far along it
  double fill = 0;                 // the triangles' area; for lines, their mean length
  bool is_planar = false;
  std::optional<Ball> ball{};          // in the world, around what is emitted
  std::vector<glm::vec4> positions{};  // in clip space, if the device could record them

  // The rest is known only if it was drawn.
  bool is_drawn = false;
  double covered = 0;  // a share of the pixels
  double lit = 1;      // these three are shares of those
  double bright = 1;
  double translucent = 0;              // 0 if all have one alpha
  bool is_premultiplied = true;        // no colour is brighter than its alpha
  std::optional<bool> fills_images{};  // if the fragment shader writes any
  std::vector<Layer> layers{};
  Image picture{};

  [[nodiscard]] bool is_endless() const { return endless_loop.number > 0; }
};

class Looker {
 public:
  /// The model's effect has an original. A `wide` look takes up to 100,000 primitives, and not 1,000.
  Looker(Device& device, const Model& of, const Assets& assets, Size size, bool wide = false);

  /// It draws the picture only if `wants_picture` says so, having seen all else.
  Look look(const std::function<bool(const Look&)>& wants_picture);
  Look look_at_geometry() {
    return look([](const Look& /*so_far*/) { return false; });
  }

  /// Changes one entry of the manifest: in "inputs", "uniforms", "buffers", "parameters" or "state"; or "scene".
  void set(const std::string& section, const std::string& name, const Json& value);
  [[nodiscard]] const Effect& effect() const { return *effect_; }
  [[nodiscard]] const Values& values() const { return model_.values; }
  [[nodiscard]] ProgramCache& programs() const { return device_.programs; }
  /// What it draws, if that is a mesh of triangles; or else an empty one.
  [[nodiscard]] Mesh input_mesh() const;
  /// Runs `trial`, and then undoes what that has set.
  void then_undo(const std::function<void()>& trial);

 private:
  void find_endless_loop(Look& look) const;

  Device& device_;
  std::shared_ptr<Effect> effect_;
  Model model_;
  Assets assets_;
  Size size_;
  double share_of_input_ = 1;
  bool is_recorded_ = true;
  bool is_watched_ = false;
  gl::Buffer watch_;
  gl::Buffer positions_;
};

}  // namespace gsb
