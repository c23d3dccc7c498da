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

uint64_t folder_bytes(const FolderRequest& request) {
  uint64_t bytes = 0;
  for (const SentAnswer& each : request.answers) bytes += each.bytes;
  return bytes;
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

FolderRequest SharedInputs::share_folder(const Effect& effect) {
  constexpr uint64_t least_bytes = 16 * bounds::mebibyte;  // each block takes a file handle
  if (const auto shared = folders_.find(effect.reader); shared != folders_.end()) return shared->second.first;
  FolderRequest request{effect.origin, effect.name, {}};
  std::vector<std::string_view> texts;
  for (const auto& [question, answer] : effect.reader->answers()) {
    request.answers.push_back({question, answer.status, answer.text->size()});
    texts.emplace_back(*answer.text);
  }
  if (const auto block = folder_bytes(request) < least_bytes ? std::nullopt : os::share_bytes(texts)) {
    request.block = block->name;
    folders_[effect.reader] = {request, block->owner};
  }
  return request;
}

SharedFiles open_shared_folder(const FolderRequest& request, std::string_view body) {
  std::shared_ptr<const void> block;
  if (!request.block.empty()) {
    block = os::map_shared(request.block, folder_bytes(request));
    if (!block) return nullptr;
    body = {static_cast<const char*>(block.get()), folder_bytes(request)};
  }
  InputFiles::Answers answers;
  for (const SentAnswer& each : request.answers) {
    answers[each.question] = {each.status, std::make_shared<const std::string>(body.substr(0, each.bytes))};
    body.remove_prefix(each.bytes);
  }
  return InputFiles::of(std::move(answers));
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
