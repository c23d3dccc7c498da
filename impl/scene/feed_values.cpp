#include "impl/scene/feed_values.hpp"

#include <algorithm>
#include <cmath>
#include <glm/gtc/matrix_transform.hpp>
#include <map>

#include "impl/base/random.hpp"

namespace gsb {
namespace {

using Numbers = std::vector<double>;

std::vector<glm::mat4> named_matrices(const std::string& name, const FrameBlock& frame) {
  if (name == "layer_view_projections")
    return {frame.layer_view_projections.begin(), frame.layer_view_projections.end()};
  const glm::vec3 half(frame.viewport / 2.0F, 1);
  const glm::mat4 to_pixels = glm::scale(glm::translate(glm::mat4(1), {half.x, half.y, 0}), half);
  const glm::mat4 turn = glm::scale(glm::mat4(1), {1, 1, -1});
  const glm::mat4 view = frame.axes == Axes::Direct3D ? turn * frame.view : frame.view;
  const glm::mat4 projection = frame.axes == Axes::Direct3D ? projection_of(frame) * turn : projection_of(frame);
  const std::map<std::string, glm::mat4> matrices{{"identity", glm::mat4(1)},
                                                  {"view", view},
                                                  {"view_ahead", turn * frame.view},
                                                  {"inverse_view_ahead", glm::inverse(turn * frame.view)},
                                                  {"view_rotation", glm::mat4(glm::mat3(view))},
                                                  {"inverse_view", glm::inverse(view)},
                                                  {"projection", projection},
                                                  {"inverse_projection", glm::inverse(projection)},
                                                  {"view_projection", frame.view_projection},
                                                  {"inverse_view_projection", frame.inverse_view_projection},
                                                  {"viewport_matrix", to_pixels},
                                                  {"inverse_viewport_matrix", glm::inverse(to_pixels)}};
  return matrices.contains(name) ? std::vector{matrices.at(name)} : std::vector<glm::mat4>();
}

// As Unity's manual gives them for OpenGL, under "Built-in shader variables".
Numbers unity_numbers(const std::string& name, const FrameBlock& frame, double t) {
  const glm::dvec2 size(frame.viewport);
  const double n = frame.near_depth;
  const double f = frame.far_depth;
  const double height = frame.orthographic_height / 2;
  const std::map<std::string, Numbers> all{
      {"unity_time", {t / 20, t, 2 * t, 3 * t}},
      {"unity_sin_time", {std::sin(t / 8), std::sin(t / 4), std::sin(t / 2), std::sin(t)}},
      {"unity_cos_time", {std::cos(t / 8), std::cos(t / 4), std::cos(t / 2), std::cos(t)}},
      {"unity_screen", {size.x, size.y, 1 + 1 / size.x, 1 + 1 / size.y}},
      {"unity_projection", {1, n, f, 1 / f}},
      {"unity_z_buffer", {1 - f / n, f / n, 1 / f - 1 / n, 1 / n}},
      {"unity_ortho", {height * size.x / size.y, height, 0, height > 0 ? 1.0 : 0.0}}};
  return all.at(name);
}

// As wide as it is by nature. Nothing for a matrix. A parameter may have a name that became a source later.
Numbers named_numbers(const Feed& feed, const FrameBlock& frame, const Values& values) {
  if (values.contains(feed.name)) return {values.at(feed.name)};
  const auto of = [](glm::vec3 vector) { return Numbers{vector.x, vector.y, vector.z}; };
  std::map<std::string, Numbers> sources{{"eye", of(frame.eye)},
                                         {"right", of(frame.right)},
                                         {"up", of(frame.up)},
                                         {"forward", of(frame.forward)},
                                         {"viewport", {frame.viewport.x, frame.viewport.y}},
                                         {"inverse_viewport", {1.0 / frame.viewport.x, 1.0 / frame.viewport.y}},
                                         {"aspect_ratio", {frame.viewport.x / frame.viewport.y}},
                                         {"near", {frame.near_depth}},
                                         {"far", {frame.far_depth}},
                                         {"shape_scale", {frame.shape_scale}}};
  if (feed.name.starts_with("unity_")) sources[feed.name] = unity_numbers(feed.name, frame, values.at("time"));
  if (!sources.contains(feed.name)) return {};
  const Numbers& all = sources.at(feed.name);
  Numbers picked;
  for (const int i : feed.components) picked.push_back(std::cmp_less(i, all.size()) ? all[static_cast<size_t>(i)] : 1);
  return feed.components.empty() ? all : picked;
}

// A whole source is widened to the type: a point has w = 1, and a viewport of four begins with its corner.
Numbers widened(const Feed& feed, Numbers numbers, size_t rows) {
  if (numbers.size() < 2 || !feed.components.empty()) return numbers;
  if (feed.name == "viewport" && rows == 4) numbers.insert(numbers.begin(), {0, 0});
  numbers.resize(rows > 1 ? rows : 0, feed.name == "eye" || numbers.size() == 2 ? 1 : 0);
  return numbers;
}

// 2, of "lights[2].colour".
size_t outer_index(const std::string& name) {
  const size_t bracket = name.find('[');
  return bracket == std::string::npos ? 0 : std::strtoul(name.c_str() + bracket + 1, nullptr, 10);
}

Numbers matrix_numbers(const Feed& feed, const gl::Resource& variable, const FrameBlock& frame) {
  gl::TypeInfo type = gl::type_info(variable.type);
  if (is_stored_transposed(variable.name)) std::swap(type.rows, type.columns);
  const std::vector<glm::mat4> matrices = named_matrices(feed.name, frame);
  Numbers numbers;
  for (size_t n = 0; !matrices.empty() &&
                     std::cmp_less(n, variable.count > 0 ? static_cast<size_t>(variable.count) : matrices.size());
       ++n) {
    const glm::mat4& named = matrices[(variable.is_array ? n : outer_index(variable.name)) % matrices.size()];
    const glm::mat4 matrix = feed.transposed ? glm::transpose(named) : named;
    for (int i = 0; i < type.rows * type.columns; ++i) numbers.push_back(matrix[i / type.rows][i % type.rows]);
  }
  return numbers;
}

Numbers plain_numbers(const Feed& feed, size_t count, Random& random, const FrameBlock& frame, const Values& values) {
  if (feed.kind == Feed::Numbers || feed.kind == Feed::TexelSize) return feed.numbers;
  if (feed.kind == Feed::Named) return named_numbers(feed, frame, values);
  Numbers numbers;
  for (size_t i = 0; feed.kind == Feed::Random && i < count; ++i)
    numbers.push_back(feed.numbers[0] + random.unit() * (feed.numbers[1] - feed.numbers[0]));
  for (const Feed& part : feed.parts)
    std::ranges::copy(plain_numbers(part, 1, random, frame, values), std::back_inserter(numbers));
  return numbers;
}

}  // namespace

const Feed* feed_for(const Feeds& feeds, const gl::Resource& variable, const std::vector<gl::Resource>& blocks) {
  const std::string block = variable.block < 0 ? "" : blocks.at(static_cast<size_t>(variable.block)).name + ".";
  const auto found = find_feed(feeds, block, without_mark(variable.name));
  return found != feeds.end() ? &found->second : nullptr;
}

Numbers numbers_for(const Feed& feed, const gl::Resource& variable, const FrameBlock& frame, const Values& values) {
  const gl::TypeInfo type = gl::type_info(variable.type);
  const auto each = static_cast<size_t>(type.rows) * static_cast<size_t>(type.columns);
  Random random(1 + outer_index(variable.name));
  Numbers numbers = plain_numbers(feed, each * static_cast<size_t>(std::max(variable.count, 1)), random, frame, values);
  if (feed.kind == Feed::Named)
    numbers = type.columns > 1 ? matrix_numbers(feed, variable, frame) : widened(feed, numbers, each);
  if (feed.is_implied && !numbers.empty()) numbers.resize(each);
  if (numbers.size() == 1 && type.columns == 1) numbers.resize(each, numbers[0]);
  const size_t wanted = variable.count > 0 ? each * static_cast<size_t>(variable.count) : numbers.size();
  // A driver may count only an array's elements that are used, so more than that is no error.
  const bool fits =
      numbers.size() % each == 0 && (numbers.size() == each || (numbers.size() >= wanted && variable.is_array));
  if (type.name.empty() || numbers.empty() || !fits) {
    throw InputError("{}: '{}' is {}{}, which {} does not fit", feed.place, variable.name,
                     type.name.empty() ? "of a type that gsbench cannot feed" : "a " + type.name,
                     variable.count > 1 ? fmt::format("[{}]", variable.count) : "",
                     feed.name.empty() ? fmt::format("a list of {} numbers", numbers.size()) : "'" + feed.name + "'");
  }
  for (size_t i = numbers.size(); i < wanted; ++i) numbers.push_back(numbers[i - each]);
  numbers.resize(wanted);
  return numbers;
}

}  // namespace gsb
