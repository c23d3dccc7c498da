// The current context's limits, and the GPU resources that are kept from one workload to the next.
#pragma once

#include <deque>

#include "impl/gl/target.hpp"
#include "impl/scene/input.hpp"
#include "impl/scene/model.hpp"
#include "impl/scene/recipe.hpp"

namespace gsb {

/// An input that was made elsewhere, such as in another process.
struct MadeInput {
  InputRecipe recipe;
  MeshView mesh;
  std::shared_ptr<const void> owner;
};

/// The same workload on a smaller input, in draws of the same size. With instances, it may have fewer than
/// `primitives`.
Model with_fewer_primitives(Model model, uint64_t primitives);

class Device {
 public:
  /// `limit_words` are those of `--limit`.
  explicit Device(const std::vector<std::string>& limit_words = {});

  /// The effect with `values`, on `assets.mesh` or else on a generated input of the size in `values`.
  Model model(const SharedEffect& effect, const Values& values, const Assets& assets);
  /// A port numbers its primitives as its original does.
  std::shared_ptr<const Input> input(const Model& model, const Assets& assets, bool is_port = false);
  std::shared_ptr<const gl::Texture> texture(const Effect& effect, const Assets& assets);

  const Limits limits;
  ProgramCache programs;
  /// Spares the making of an input with the same recipe.
  std::optional<MadeInput> made;

 private:
  [[nodiscard]] const MeshView* already_made(const InputRecipe& recipe) const;

  struct CachedInput {
    InputRecipe recipe;
    std::string layout;
    Cut cut;
    std::shared_ptr<const Input> input;
    uint64_t bytes = 0;
  };
  std::deque<CachedInput> inputs_;
  std::map<std::pair<std::shared_ptr<const Image>, bool>, std::shared_ptr<const gl::Texture>> textures_;
};

}  // namespace gsb
