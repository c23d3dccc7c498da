#include "bench/run/shared_inputs.hpp"

#include <algorithm>

#include "impl/base/bounds.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

uint64_t shared_input_bytes(const SharedInput& input) {
  return input.vertices * sizeof(MeshVertex) + input.indices * 4;
}

template <class Item>
std::string_view bytes_of(const std::vector<Item>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

}  // namespace

SharedInput SharedInputs::share(const InputRecipe& recipe, uint64_t primitives, uint64_t budget_bytes) {
  constexpr uint64_t kept_bytes = 2048 * bounds::mebibyte;
  if (const auto found = std::ranges::find(recent_, recipe, &Entry::recipe); found != recent_.end()) {
    std::rotate(recent_.begin(), found, found + 1);
    return recent_.front().input;
  }
  SharedInput expected{"", primitives * vertices_in(recipe.topology), 0};
  if (recipe.topology == Topology::Triangles)
    expected = {"", recipe.mesh ? recipe.mesh->vertices.size() * recipe.repeats : primitives / 2, 3 * primitives};
  uint64_t bytes = shared_input_bytes(expected);
  if (bytes < bounds::mebibyte || bytes > std::min(kept_bytes, budget_bytes)) return {};
  recent_.erase(std::ranges::find_if(
                    recent_, [&](const Entry& each) { return (bytes += shared_input_bytes(each.input)) > kept_bytes; }),
                recent_.end());

  const Mesh mesh = make_input(recipe);
  Entry& entry = recent_.emplace_front(Entry{recipe});
  if (const auto block = os::share_bytes({bytes_of(mesh.vertices), bytes_of(mesh.indices)})) {
    entry.input = {block->name, mesh.vertices.size(), mesh.indices.size()};
    entry.owner = block->owner;
  }
  return entry.input;
}

std::optional<MadeInput> open_shared_input(const SharedInput& input, const InputRecipe& recipe) {
  const std::shared_ptr<const void> bytes =
      input.name.empty() ? nullptr : os::map_shared(input.name, shared_input_bytes(input));
  if (!bytes) return std::nullopt;
  const auto* vertices = static_cast<const MeshVertex*>(bytes.get());
  const auto* indices = reinterpret_cast<const uint32_t*>(vertices + input.vertices);
  return MadeInput{recipe, {{vertices, input.vertices}, {indices, input.indices}}, bytes};
}

}  // namespace gsb
