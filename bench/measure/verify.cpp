#include "bench/measure/verify.hpp"

#include <algorithm>
#include <array>

#include "bench/measure/rounding.hpp"
#include "impl/base/seal.hpp"
#include "impl/base/text.hpp"
#include "impl/gl/errors.hpp"
#include "impl/scene/apply_state.hpp"

namespace gsb {
namespace {

constexpr const char* actual_ending = "-actual.png";
constexpr const char* expected_ending = "-expected.png";
constexpr const char* difference_ending = "-difference.png";
constexpr std::array picture_endings{actual_ending, expected_ending, difference_ending};

std::string stem_that_loses_no_file(const std::string& wanted) {
  std::string stem = wanted;
  const auto is_in_the_way = [&](const char* ending) {
    std::error_code ignored;
    return fs::exists(to_path(stem + ending), ignored) && !is_own_and_unchanged(to_path(stem + ending));
  };
  for (int number = 2; std::ranges::any_of(picture_endings, is_in_the_way); ++number)
    stem = fmt::format("{}-{}", wanted, number);
  return stem;
}

class Verifier {
 public:
  Verifier(Scene& scene, fs::path picture_stem) : scene_(scene), picture_stem_(std::move(picture_stem)) {
    scene.clear();
    background_ = scene.target().read();
  }

  /// Returns whether the case drew nothing that shows.
  bool check(const Case& each, const Technique& technique, bool count) {
    CaseResult& result = *each.result;
    if (count) {
      result.primitives = draw_counted(scene_, technique, result);
    } else {
      scene_.clear();
      technique.frame();
    }
    const std::vector<Layer> picture = scene_.target().read();
    const std::vector<bool> texels = scene_.written_texels();
    if (count && !technique.driver_counts()) result.primitives = technique.observe(nullptr);
    gl::check_errors("drawing");

    std::string problem;
    if (count && result.primitives != scene_.expected_primitives) {
      problem = fmt::format("emits {} primitives, not {}", with_commas(result.primitives),
                            with_commas(scene_.expected_primitives));
    } else if (!reference_.empty()) {
      problem = compare_layers(picture, result, technique.translated ? each.info : nullptr);
      if (problem.empty()) problem = compare_texels(texels);
      if (!problem.empty() && (technique.reorders || reference_reorders_) && depth_ties_show(scene_, technique)) {
        problem += R"(; primitives overlap at equal depth, so their order shows: set "state": {"keep_order": true})";
      }
    }
    if (!problem.empty()) {
      result.reject(Status::Mismatch, problem + save_pictures(picture, result.technique));
      return false;
    }
    const bool blank = picture == background_ && std::ranges::count(texels, true) == 0;
    if (reference_.empty() && (!blank || result.primitives == 0)) {
      reference_ = picture;
      reference_texels_ = texels;
      reference_name_ = result.technique;
      reference_reorders_ = technique.reorders;
    }
    return blank;
  }

  [[nodiscard]] Image reference() const { return reference_.empty() ? Image() : scene_.picture(reference_); }

 private:
  // `translation` is null for a case that is none.
  std::string compare_layers(const std::vector<Layer>& picture, CaseResult& result, const TechniqueInfo* translation) {
    uint64_t differing = 0;
    for (size_t layer = 0; layer < picture.size(); ++layer) {
      if (picture[layer] == reference_[layer]) continue;
      const PictureDifference difference = compare_pictures(background_[layer], reference_[layer], picture[layer]);
      differing += difference.differing;
      result.differing_pixels = std::max(result.differing_pixels, differing);
      if (difference.matches()) continue;
      if (translation != nullptr && noise_.empty()) noise_ = rounding_noise(scene_, *translation);
      const uint64_t for_noise = noise_.empty() ? 0 : allowed_for_noise(noise_[layer], difference);
      if (difference.differing <= difference.allowed() + for_noise) {
        const std::string note = "more pixels than usual may differ, since the fragment shader magnifies rounding";
        if (std::ranges::count(result.notes, note) == 0) result.notes.push_back(note);
        continue;
      }
      return fmt::format("{} of {} drawn pixels{} differ from {}'s, and {} may", with_commas(difference.differing),
                         with_commas(difference.covered), picture.size() > 1 ? fmt::format(" in layer {}", layer) : "",
                         reference_name_, difference.allowed() + for_noise);
    }
    return "";
  }

  // Fragments write in no order, so only which texels they write is certain, and not what is left there.
  [[nodiscard]] std::string compare_texels(const std::vector<bool>& texels) const {
    PictureDifference difference;
    for (size_t i = 0; i < texels.size(); ++i) {
      difference.covered += texels[i] || reference_texels_[i] ? 1U : 0U;
      difference.differing += texels[i] != reference_texels_[i] ? 1U : 0U;
    }
    if (difference.matches()) return "";
    return fmt::format("{} of {} written texels are not those of {}, and {} may differ",
                       with_commas(difference.differing), with_commas(difference.covered), reference_name_,
                       difference.allowed());
  }

  [[nodiscard]] std::string save_pictures(const std::vector<Layer>& picture, const std::string& technique) const {
    if (picture_stem_.empty()) return "";
    const std::string stem = stem_that_loses_no_file(to_text(picture_stem_) + "-" + technique);
    const auto save = [&](const char* ending, const Image& image) {
      write_file(to_path(stem + ending), sealed(encode_png(image), FileFormat::Png));
    };
    try {
      save(actual_ending, scene_.picture(picture));
      if (!reference_.empty()) {
        save(expected_ending, reference());
        std::vector<Image> differences(picture.size());
        std::ranges::transform(reference_, picture, differences.begin(), difference_picture);
        save(difference_ending, scene_.sheet_of(differences));
      }
    } catch (const InputError& error) {
      return fmt::format("; its pictures were not saved: {}", error.what());
    }
    return fmt::format("; see {}/{}-*.png", to_text(picture_stem_.parent_path().filename()),
                       to_text(to_path(stem).filename()));
  }

  Scene& scene_;
  fs::path picture_stem_;
  std::vector<Layer> background_;
  std::vector<Layer> reference_;
  std::vector<bool> reference_texels_;
  std::vector<uint64_t> noise_;  // once a translation has needed it
  std::string reference_name_;
  bool reference_reorders_ = false;
};

}  // namespace

uint64_t draw_counted(const Scene& scene, const Technique& technique, CaseResult& result) {
  std::vector<std::pair<GLenum, const char*>> counters{{GL_PRIMITIVES_GENERATED, "primitives_generated"}};
  if (scene.model.limits.pipeline_statistics != 0) {
    counters.insert(counters.end(), {{GL_VERTEX_SHADER_INVOCATIONS_ARB, "vertex_invocations"},
                                     {GL_GEOMETRY_SHADER_INVOCATIONS, "gs_invocations"},
                                     {GL_COMPUTE_SHADER_INVOCATIONS_ARB, "compute_invocations"},
                                     {GL_CLIPPING_OUTPUT_PRIMITIVES_ARB, "primitives_rasterized"},
                                     {GL_FRAGMENT_SHADER_INVOCATIONS_ARB, "fragment_invocations"}});
  }
  std::vector<gl::Query> queries;
  queries.reserve(counters.size());
  scene.clear();
  for (const auto& [target, name] : counters) glBeginQuery(target, queries.emplace_back(gl::make_query()));
  technique.frame();
  for (const auto& [target, name] : counters) glEndQuery(target);
  for (size_t i = 1; i < counters.size(); ++i) result.pipeline[counters[i].second] = gl::query_result(queries[i]);
  return gl::query_result(queries[0]);
}

bool depth_ties_show(const Scene& scene, const Technique& technique) {
  scene.clear();
  const std::vector<Layer> background = scene.target().read();
  technique.frame();
  const std::vector<Layer> one_wins = scene.target().read();
  scene.clear();
  let_depth_ties_pass(scene.model.effect->state, !scene.model.effect->state.depth_ties_pass());
  technique.draw();  // not a whole frame: another dispatch might append in another order
  const std::vector<Layer> other_wins = scene.target().read();
  for (size_t layer = 0; layer < background.size(); ++layer) {
    if (!compare_pictures(background[layer], one_wins[layer], other_wins[layer]).matches()) return true;
  }
  return false;
}

Image verify_cases(Scene& scene, std::vector<Case>& cases, const fs::path& picture_stem, const BusyListener& busy) {
  std::vector<bool> shows(cases.size());
  Image reference;
  const auto pass = [&](bool at_timed_size) {
    Verifier verifier(scene, picture_stem);
    for (size_t i = 0; i < cases.size(); ++i) {
      Case& each = cases[i];
      each.attempt(busy, [&] {
        // The reference's geometry was made for one viewport.
        const auto remade =
            !at_timed_size && each.info->family == Family::Reference ? each.info->create(scene) : nullptr;
        if (!verifier.check(each, remade ? *remade : *each.technique, at_timed_size)) shows[i] = true;
      });
    }
    if (busy) busy("");
    if (Image picture = verifier.reference(); !picture.rgba.empty()) reference = std::move(picture);
  };
  pass(true);
  const Size timed_size = scene.target().size();
  if (!is_readable(timed_size)) {
    scene.resize(readable_size);
    pass(false);
    scene.resize(timed_size);
  }
  for (size_t i = 0; i < cases.size(); ++i) {
    cases[i].attempt({}, [&] {
      if (shows[i] || cases[i].result->primitives == 0) return;
      throw DriverError("emits {} primitives, but they change no pixel, so it cannot be verified",
                        with_commas(cases[i].result->primitives));
    });
  }
  return reference;
}

std::vector<fs::path> mismatch_pictures_in(const fs::path& folder) {
  std::vector<fs::path> pictures;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    const auto has_ending = [&](const char* ending) { return to_text(entry.path()).ends_with(ending); };
    if (std::ranges::any_of(picture_endings, has_ending) && is_own_and_unchanged(entry.path()))
      pictures.push_back(entry.path());
  }
  return pictures;
}

void verify_again(Scene& scene, std::vector<Case>& cases, const fs::path& picture_stem, const BusyListener& busy) {
  if (std::ranges::count_if(cases, &Case::alive) < 2) return;
  Verifier verifier(scene, picture_stem);
  for (Case& each : cases) each.attempt(busy, [&] { verifier.check(each, *each.technique, false); });
  if (busy) busy("");
}

}  // namespace gsb
