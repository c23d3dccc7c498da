#include "impl/adopt/matrices.hpp"

#include <algorithm>

#include "impl/adopt/words.hpp"
#include "impl/base/bounds.hpp"

namespace gsb {
namespace {

using compiler::Chain;
using compiler::Variable;

// What a matrix's name says that it does.
struct Role {
  bool model = false;
  bool view = false;
  bool projects = false;
  bool inverse = false;
  bool transposed = false;
  bool normal = false;
  bool viewport = false;
  bool other = false;  // of a texture, a bone or a light
  [[nodiscard]] bool is_unknown() const { return !(model || view || projects || normal || viewport || other); }
};

// The spaces in "world_to_clip", counted from the object's; -1 for any other word.
int space_called(const std::string& word) {
  const Name name(word);
  const std::array spaces{"model|object|obj|local|data", "world", "view|eye|camera|cam",
                          "clip|ndc|proj|projection|screen|device"};
  const auto* found = std::ranges::find_if(spaces, [&](const char* words) { return name.has(words); });
  return found == spaces.end() ? -1 : static_cast<int>(found - spaces.begin());
}

void read_spaces(const Name& name, Role& role) {
  for (size_t i = 1; i + 1 < name.words.size(); ++i) {
    const int from = space_called(name.words[i - 1]);
    const int to = space_called(name.words[i + 1]);
    if ((name.words[i] != "to" && name.words[i] != "from") || from < 0 || to < 0) continue;
    const auto spans = [&](int step) { return std::min(from, to) <= step && step < std::max(from, to); };
    role = {spans(0), spans(1), spans(2), (from > to) == (name.words[i] == "to"), false, role.normal};
  }
}

Role role_of(const Variable& matrix) {
  Name name(matrix.name.substr(matrix.name.rfind('.') + 1));
  Role role{
      name.has("model|object|obj|world|local|instance"),
      name.has("view|camera|cam|eye|look|viewing"),
      name.has("proj|projection|perspective|persp|ortho|clip|frustum|prj"),
      name.has("inv|inverse|inverted|it"),
      name.has("transpose|transposed|it"),
      name.has("normal|normals|norm|nrm|n|nm"),
      name.has("viewport|window"),
      name.has("texture|tex|uv|bone|bones|joint|joints|skin|color|colour|rotation|rot|scale|translation|translate")};
  std::erase_if(name.words, [](const std::string& word) {
    return Name(word).has("u|g|s|mat|matrix|mtx|uniform|inv|inverse|it|legacy");
  });
  if (name.words.size() > 1 && name.words[0] == "m") name.words.erase(name.words.begin());
  for (const std::string& word : name.words) {  // "mvp", "pv", "m"
    if (word.size() > 3 || word.find_first_not_of("mwvp") != std::string::npos ||
        (word.size() == 1 && !role.is_unknown() && name.words.size() > 1))
      continue;
    role.model |= word.find_first_of("mw") != std::string::npos;
    role.view |= word.find('v') != std::string::npos;
    role.projects |= word.find('p') != std::string::npos;
  }
  read_spaces(name, role);
  role.normal |= role.inverse && role.transposed && !role.projects;
  return role;
}

class MatrixGuesser {
 public:
  explicit MatrixGuesser(const compiler::Compiled& compiled)
      : routes_(compiled.writes_layer || compiled.writes_viewport), invocations_(compiled.invocations) {
    for (const Variable& each : compiled.variables) {
      if (!each.used || each.section == "inputs" || !each.type.starts_with("mat")) continue;
      const bool moves = compiled.flow.uses.contains(each.key()) && compiled.flow.uses.at(each.key()).moves;
      const Role named = role_of(each);
      // An initialiser of a camera's matrix only stands in until the application sets it.
      if (!each.initialised || (moves && !named.other && each.type == "mat4")) matrices_[each.key()] = &each;
      has_projection_ |= moves && named.projects && !named.view && !named.inverse;
    }
  }

  void follow(Chain chain) {
    std::erase_if(chain, [&](const compiler::Factor& each) { return !matrices_.contains(each.name); });
    // Code that undoes a matrix on the way knows each by its name.
    if (std::ranges::any_of(
            chain, [&](const auto& each) { return each.inverted || (role(each).inverse && !role(each).model); }) &&
        chain.size() > 2)
      return;
    std::erase_if(chain, [&](const compiler::Factor& each) { return role(each).viewport; });
    const auto last = [&](size_t end, const std::function<bool(const Role&)>& holds) {
      while (end-- > 0 && !(matrices_.at(chain[end].name)->type.starts_with("mat4") && holds(role(chain[end])))) {
      }
      return end;  // past the chain if there is none
    };
    const auto is_unknown = [](const Role& each) { return each.is_unknown(); };
    size_t projects = last(chain.size(), [](const Role& each) { return each.projects; });
    // Code may project by the matrix's elements, and then the chain ends with the view.
    if (const size_t view = last(chain.size(), [](const Role& each) { return each.view; });
        projects > chain.size() && view < chain.size() && has_projection_)
      return assign(chain[view], "view");
    if (projects > chain.size())
      projects = last(chain.size(), [](const Role& each) { return each.view || each.is_unknown(); });
    for (size_t i = 0; routes_ && i < chain.size(); ++i) {
      if (matrices_.at(chain[i].name)->elements > 1 && !role(chain[i]).other &&
          (!role(chain[i]).model || role(chain[i]).view || role(chain[i]).projects)) {
        projects = i;
        guesses.views = views_in(matrices_.at(chain[i].name)->length);
      }
    }
    const bool is_layered = projects < chain.size() && routes_ && matrices_.at(chain[projects].name)->elements > 1;
    size_t views = projects;
    if (projects < chain.size() && !is_layered && !(role(chain[projects]).view && role(chain[projects]).projects)) {
      views = last(projects, [](const Role& each) { return each.view; });
      if (views > chain.size()) views = last(projects, is_unknown);
      if (views > chain.size()) views = projects;
    }
    for (size_t i = 0; i < chain.size(); ++i) {
      const char* source =
          i != projects ? (i == views ? "view" : "identity")
                        : (is_layered ? "layer_view_projections" : (i == views ? "view_projection" : "projection"));
      assign(chain[i], source);
    }
  }

  void name_the_others() {
    for (const auto& [key, matrix] : matrices_) {
      const Role named = role_of(*matrix);
      has_model_ |= named.model && !named.view && !named.projects && !named.normal;
      has_view_ |= guesses.choices.contains(key) ? guesses.choices[key][0] == "view" : named.view && !named.projects;
    }
    for (const auto& [key, matrix] : matrices_) {
      if (guesses.choices.contains(key)) continue;
      std::vector<Json>& choices = guesses.choices[key] = {Json(by_name(*matrix))};
      for (const char* other : {"identity", "view_projection", "view", "projection", "inverse_view",
                                "inverse_projection", "inverse_viewport_matrix"}) {
        if (choices[0] != other) choices.emplace_back(other);
      }
    }
  }

  MatrixGuesses guesses;

 private:
  [[nodiscard]] Role role(const compiler::Factor& factor) const { return role_of(*matrices_.at(factor.name)); }

  // A long array is room to spare.
  [[nodiscard]] int views_in(uint32_t length) const {
    if (invocations_ > 1) length = std::min(length, invocations_);
    return length <= bounds::layers ? static_cast<int>(length) : 4;
  }

  void assign(const compiler::Factor& factor, const std::string& source) {
    const std::string name =
        factor.inverted && source != "identity" && !source.starts_with("layer") ? "inverse_" + source : source;
    std::vector<Json> choices(1, factor.transposed && source != "identity" ? Json{{"transposed", name}} : Json(name));
    if (source == "view_projection") choices.emplace_back("identity");  // it may be a flat drawing's
    guesses.choices.try_emplace(factor.name, choices);
  }

  std::string by_name(const Variable& matrix) {
    const Role named = role_of(matrix);
    const std::string inverse = named.inverse ? "inverse_" : "";
    if (named.viewport) return "viewport_matrix";
    if (matrix.type == "mat3" && !named.normal && Name(matrix.name).has("screen|pixel|pixels"))
      return "inverse_viewport_matrix";
    if (named.normal) return named.view || (!has_model_ && !named.model) ? "view_rotation" : "identity";
    if (routes_ && matrix.elements > 1 && guesses.views == 0 && !named.other && !named.model) {
      guesses.views = views_in(matrix.length);
      return "layer_view_projections";
    }
    if (!matrix.type.starts_with("mat4")) return named.view ? inverse + "view" : "identity";
    if (named.projects)
      return inverse + (named.view || (!has_view_ && !named.inverse) ? "view_projection" : "projection");
    return named.view ? inverse + "view" : "identity";
  }

  std::map<std::string, const Variable*> matrices_;
  bool routes_;
  uint32_t invocations_;
  bool has_projection_ = false;
  bool has_model_ = false;
  bool has_view_ = false;
};

}  // namespace

MatrixGuesses guess_matrices(const compiler::Compiled& compiled, const std::string& position) {
  std::vector<Chain> chains;
  for (const auto& [key, use] : compiled.flow.uses) {
    if (position.empty() || key == position) chains.insert(chains.end(), use.chains.begin(), use.chains.end());
  }
  std::ranges::stable_sort(chains, std::greater(), [](const Chain& chain) { return chain.size(); });
  if (position.empty() && !chains.empty()) chains.resize(1);
  MatrixGuesser guesser(compiled);
  for (const Chain& chain : chains) guesser.follow(chain);
  guesser.name_the_others();
  return guesser.guesses;
}

}  // namespace gsb
