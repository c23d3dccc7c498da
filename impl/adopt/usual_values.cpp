#include "impl/adopt/usual_values.hpp"

#include <regex>

#include "impl/adopt/words.hpp"

namespace gsb {
namespace {

// Each is something that must be true of the variable.
enum Holds : uint32_t {
  Always = 0,
  Moves = 1,
  Gates = 2,
  Divides = 4,
  Scales = 8,
  InPixels = 16,
  InCube = 32,
  Voxelises = 64,
  OnMesh = 128,
  IsAPlace = 256
};
// The last becomes a parameter.
enum Certainty { Likely, Open, Adjustable };

struct Rule {
  const char* types;  // a regular expression
  const char* words;  // as for Name::has
  uint32_t holds;
  Certainty kind;
  const char* choices;  // as JSON, without the brackets
};

#define COLOUR "color|colour|colors|colours|col|clr|tint|rgb|rgba|diffuse|albedo|kd"
#define CAMERA "camera|cam|eye|view|viewer"
#define LIGHT "light|lights|sun|lamp"
#define SCREEN "viewport|resolution|screen|window|win|canvas|framebuffer|vp|res"
#define INVERSE "inv|inverse|rcp|reciprocal|over|texel"
#define SIZE \
  "size|sizes|radius|rad|radii|width|thickness|length|len|height|extent|extents|diameter|magnitude|thick|r|w|h"
#define PLACE "position|pos|point|center|centre|start|end|from|to|p|prev|previous|next|target|vertex|vert|edge|xyz"
#define WORLD_SIZES "0.04, 0.02, 0.1, 0.01, 0.3, 1, 3, 10, 0.003, 100, 0.0005, 0"
#define PIXEL_SIZES "3, 8, 1, 20, 0.04, 0.02, 0.1, 0.01, 0.3, 100, 0.003, 0"
#define FACTORS "1, 0.5, 0.2, 0.05, 0.02, 0, 3, 10, 0.005, 100, -1"
#define RANDOM_SIZES                                                                                        \
  R"({"random": [0.02, 0.05]}, {"random": [0.005, 0.02]}, {"random": [0.05, 0.15]}, {"random": [0.5, 1]},)" \
  R"({"random": [2, 6]}, {"random": [8, 24]}, 1, 0)"
#define SMALL_STEPS R"({"random": [-0.05, 0.05]}, "normal", {"random": [-0.01, 0.01]}, "nearby", 0, 1)"
#define BITS R"({"random": [0, 2147483647]})"
#define WHOLE "u?int|[iu]vec."
#define REAL "float|vec."

// The first that fits is taken.
const std::vector<Rule> attribute_rules{
    {"mat2", "", Always, Likely, "[1, 0, 0, 1]"},
    {"mat3", "", Always, Likely, "[1, 0, 0, 0, 1, 0, 0, 0, 1]"},
    {"mat4", "", Always, Likely, "[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]"},
    {".*", "weight|weights", Always, Likely, "[1, 0, 0, 0], 0.04"},
    {".*", "bone|bones|joint|joints|skin|skinning !angle", Always, Likely, "[0, 0, 0, 0]"},
    {WHOLE, COLOUR, Always, Likely, R"({"random": [0, 8]}, 4288269567, {"random": [0, 256]}, 0)"},
    {WHOLE "|float", "id|index|idx", Always, Likely, R"(0, {"random": [0, 8]}, "index", 1)"},
    {WHOLE, "sides|segments|count|num", Always, Open, R"({"random": [3, 9]}, 1)"},
    {WHOLE, "pos|position|coord|coords|xyz|cell|x|y|z", Moves, Open,
     R"({"random": [0, 32]}, )" BITS R"(, {"random": [0, 256]}, 0)"},
    {WHOLE, "", Always, Open, R"(0, 1, {"random": [0, 8]}, 2, 255, {"random": [0, 256]}, 65535, )" BITS},
    {"vec[34]", "bitangent|binormal|bitan", Always, Likely, R"("bitangent")"},
    {"vec[34]", "tangent|tan|tang", Always, Likely, R"("tangent")"},
    {"vec[34]", "normal|normals|norm|nrm|nor|nrml|n|nv", Always, Likely, R"("normal")"},
    {"vec[34]", COLOUR, Always, Likely, R"("color")"},
    {"vec[234]", "uv|uvs|tex|texture|st|tc|uvw", Always, Likely, R"("uv", "random")"},
    {"vec4", "rotation|quaternion|quat|orientation|rot", Always, Likely, "[0, 0, 0, 1]"},
    {REAL, SIZE, Always, Open, RANDOM_SIZES},
    {REAL, "scale|scaling", OnMesh, Open, "1, " RANDOM_SIZES},
    {"vec[234]", "origin|offset|translation|instance", OnMesh, Open, "[0, 0, 0, 1], " SMALL_STEPS},
    {REAL, "scale|scaling", Always, Open, RANDOM_SIZES},
    {"vec[34]", "up|uvec|axis|direction|dir", Always, Open, R"("normal", )" SMALL_STEPS},
    {"vec[234]", "", IsAPlace, Open, R"("nearby", )" SMALL_STEPS},
    {"vec[234]", PLACE, Moves, Open, R"("nearby", {"random": [0.02, 0.05]}, )" SMALL_STEPS},
    {"vec[234]", "velocity|vel|offset|direction|dir|vector|vec|displacement", Always, Open, SMALL_STEPS},
    {"float", "type|mode|flag|flags|state|kind|selected|hidden|layer", Always, Open, "0, 1, 2, 3"},
    {"float", "alpha|opacity|visible|visibility", Always, Open, "1, 0"},
    {REAL, "life|lifetime|age|seed|random|rand|phase|angle|rotation|rot|time|value|scalar", Always, Open,
     R"("random", 1, 0, 0.02)"},
    {"vec[234]", "", Moves, Open, SMALL_STEPS R"(, {"random": [0.02, 0.05]}, {"random": [2, 6]})"},
    {"float", "", Moves, Open, RANDOM_SIZES},
    {"vec[34]", "", Always, Open, R"("color", 1, 0)"},
    {"vec2", "", Always, Open, R"("uv", 1, 0)"},
    {".*", "", Always, Open, R"("random", 1, 0, 100)"}};

const std::vector<Rule> uniform_rules{
    {"[iu](sampler|image).*", "", Always, Open, R"({"random": [0, 4]}, 0, 1, "image")"},
    {".*Shadow", "", Always, Likely, "1"},
    {"sampler.*", "depth|shadow|z", Always, Open, R"(1, "image", 0)"},
    {"sampler.*", "normal|normals|bump", Always, Likely, R"([0.5, 0.5, 1, 1], "image")"},
    {"(sampler|image).*", "", Always, Open, R"("image", 1, {"random": [0, 1]}, 0, {"random": [0, 0.05]})"},
    {"bool", "perspective|persp|lighting|lit|shading", Always, Adjustable, "true, false"},
    {"bool", "", Always, Adjustable, "false, true"},
    {"bvec.", "", Always, Open, "0, 1"},

    {"[iu]?vec[234]|float|u?int", "voxel|voxels|grid|volume size|dim|dims|dimension|dimensions|resolution|res",
     Voxelises, Likely, "64, 0.03125"},
    {"vec[34]", "right|horizontal !edge|top|bottom", Always, Likely, R"("right")"},
    {"vec[34]", "up|vertical", Always, Likely, R"("up")"},
    {"vec[34]", LIGHT "|" CAMERA " pos|position|origin|location|world", InCube, Likely, "[0, 0, 0, 1]"},
    {"vec[34]", LIGHT " dir|direction|vector|vec", Always, Open,
     R"([0.3, 0.7, 0.65, 0], [-0.3, -0.7, -0.65, 0], "forward")"},
    {"vec[34]", LIGHT " pos|position|origin|location", Always, Open, R"([2, 3, 4, 1], "eye", [0, 0, 0, 1])"},
    {"vec[34]", CAMERA " dir|direction|forward|front|look|normal", Always, Likely, R"("forward")"},
    {"vec[34]", CAMERA " center|centre|target", Always, Open, R"([0, 0, 0, 1], "eye")"},
    {"vec[34]", "camera|cam|eye|viewer !" COLOUR "|params|info|plane|range", Always, Likely, R"("eye", [0, 0, 0, 1])"},
    {"vec[34]", "view pos|position|origin|point", Always, Likely, R"("eye")"},
    {"vec[234]", SCREEN " " INVERSE, Always, Likely, R"(["inverse_viewport", "viewport"], ["viewport", "viewport"])"},
    {"vec2", "pixel|texel size", Always, Likely, R"("inverse_viewport", 3)"},
    {"[iu]?vec4", "viewport !size|dims|dimensions", Always, Open,
     R"("viewport", ["viewport", "inverse_viewport"], [0, 0, "inverse_viewport"])"},
    {"[iu]?vec[234]", SCREEN " !offset|pos|position|origin|" COLOUR, Always, Open,
     R"(["viewport", "inverse_viewport"], ["inverse_viewport", "viewport"], [0, 0, "viewport"], 1)"},
    {"float", SCREEN " " INVERSE, Always, Likely, R"("inverse_viewport.x")"},
    {"float|u?int", SCREEN " height|h|y", Always, Likely, R"("viewport.y")"},
    {"float|u?int", SCREEN " width|w|x|size", Always, Likely, R"("viewport.x", 1)"},
    {"vec2", "near far", Always, Likely, R"(["near", "far"])"},
    {"float", "aspect", Always, Likely, R"("aspect_ratio")"},
    {"float", "near", Always, Likely, R"("near", 0.1)"},
    {"float", "far", Always, Likely, R"("far", 1000)"},
    {"float", "time|t|seconds|elapsed|clock|timer !delta|life|max|step|start|begin|birth", Always, Likely,
     R"("time", 1)"},
    {"float", "time start|begin|birth", Always, Open, "0, -1"},
    {"float", "focal", Moves, Adjustable, "8, 500, 1"},
    {"float", "fov|fovy", Always, Likely, "0.7, 40"},

    {"vec[34]", "ambient|ka|emission|emissive|ke|la", Always, Open, "[0.2, 0.2, 0.2, 1]"},
    {"vec[34]", "specular|spec|ks|ls", Always, Open, "[0.4, 0.4, 0.4, 1]"},
    {"vec[34]", LIGHT "|intensity " COLOUR "|intensity|ld", Always, Open, "[1, 1, 1, 1], [20, 20, 20, 1]"},
    {"vec[34]", "line|wire|wireframe|edge|outline|border|foreground|stroke " COLOUR, Always, Open, "[0.3, 0.6, 1, 1]"},
    {"vec[34]", "background|fog|back " COLOUR, Always, Open, "[0.3, 0.35, 0.45, 1]"},
    {"vec[34]", COLOUR, Always, Open, "[0.9, 0.7, 0.3, 1]"},
    {"vec[34]", "light|sun", Always, Open, "[2, 3, 4, 1], [0.3, 0.7, 0.65, 0]"},
    {"float", "shininess|gloss|glossiness|exponent|power|ns|shine", Always, Open, "32, 1"},
    {"float", "ambient|roughness|metallic|metalness|specular|reflectivity|ka|ks", Always, Open, "0.3, 1"},
    {"float", "linear|quadratic|density|bias|epsilon|eps|transparency", Always, Open, "0.01, 0, 1"},
    {"float", "alpha|opacity threshold|cutoff|test|min|ref", Always, Open, "0.1, 0, 1"},
    {"float", "alpha|opacity|gamma|exposure|intensity|brightness|constant|diffuse|ao", Always, Open, "1, 0.5, 0, 10"},
    {"vec4", "plane|planes|clip|clipping", Always, Open, "[0, 0, 0, 1], [0, 0, 0, -1], [0, 1, 0, 100], 0"},
    {"vec4", "quaternion|quat|rotation|orientation", Always, Open, "[0, 0, 0, 1]"},
    {"vec2", "min max", Always, Open, "[0, 1], [1, 1.1], [0.02, 0.05], [-1000, 1000]"},
    {"vec[234]", "min|lower|lo|low", Always, Open, "-1, 0, -1000, 0.02"},
    {"vec[234]", "max|upper|hi|high", Always, Open, "1, 1000, 0.04"},
    {"vec2", "range|bounds", Always, Open, "[0, 1], [0.02, 0.05], [1, 1.1], [-1000, 1000]"},
    {"vec[34]", "dir|direction|axis|normal", Always, Open, "[0.3, 0.7, 0.65, 0], [0.01, 0.03, 0.02, 0]"},
    {"vec[234]", "gravity|wind|force|velocity|displacement", Always, Open, "[0.01, -0.03, 0, 0], 0"},
    {"vec[34]", "pos|position", Always, Open, "[0, 0, 0, 1], [2, 3, 4, 1]"},
    {"[iu]?vec[234]|float", "offset|translation|translate|origin|center|centre|shift|pan|jitter|pos|position", Always,
     Open, "0, 0.04, 1, -1, 3"},

    {"u?int", LIGHT " count|num|number|n|nr|nb", Always, Adjustable, "1, 0"},
    {"u?int", "segments|sides|slices|segs|sectors|resolution|tessellation|vertices", Always, Adjustable, "8, 4, 3, 1"},
    {"u?int", "vertex|corner|side|segment count|num|number", Always, Adjustable, "8, 4, 3, 1"},
    {"u?int", "level|levels|lod|depth|subdivisions|subdivision|divisions|iterations", Gates, Adjustable, "2, 1, 4, 0"},
    {"u?int", "count|num|number|layers|shells|steps|samples|n|nb|nr|size", Always, Adjustable, "4, 1, 8, 2, 32, 0"},
    {"u?int", "enable|enabled|show|draw|use|visible", Gates, Adjustable, "1, 0"},
    {"u?int", "stride|components|columns", Always, Adjustable, "1, 2, 3, 4"},
    {"u?int", "", Divides, Adjustable, "2, 1, 4, 32, 512"},
    {"u?int", "", Always, Adjustable, "0, 1, 2, 4, 3, 8, 255"},
    {"[iu]vec.", "", Always, Open, "4, 1, 0, 32, 512"},
    {"float", "is|use|has|enable|enabled|type|mode|flag|flat|show|with", Always, Adjustable, "0, 1, 2"},
    {"float", "miter|mitre limit", Always, Adjustable, "0.75, 4"},
    {REAL, "", Scales, Adjustable, FACTORS},
    {"float", "distance|dist|range|max|limit !min", Gates, Adjustable, "100, 0.04, 1, 0, 10000"},
    {"float", "segments|sides|slices|layers|shells|steps|count|num", Always, Adjustable, "6, 1, 32"},
    {REAL, "scale|factor|multiplier|ratio|zoom", Always, Adjustable, FACTORS},
    {REAL, "", Moves | InPixels, Adjustable, PIXEL_SIZES},
    {REAL, "", Moves, Adjustable, WORLD_SIZES},
    {"float", "threshold|cutoff|min|iso", Always, Adjustable, "0.5, 0, 0.04, -1, 1, 100"},
    {"float", "", Always, Adjustable, "1, 0, 0.5, 0.04, 10, 1000, -1"},
    {"vec.", "", Always, Open, "[1, 1, 1, 1], 0, [0, 1, 0, 1], 0.5, 100"}};

#undef COLOUR
#undef CAMERA
#undef LIGHT
#undef SCREEN
#undef INVERSE
#undef SIZE
#undef PLACE
#undef WORLD_SIZES
#undef PIXEL_SIZES
#undef FACTORS
#undef RANDOM_SIZES
#undef SMALL_STEPS
#undef BITS
#undef WHOLE
#undef REAL

}  // namespace

UsualValues usual_values(const compiler::Variable& variable, const Circumstances& circumstances) {
  uint32_t facts = 0;
  for (const auto& [fact, holds] : {std::pair{Moves, circumstances.use.moves},
                                    {Gates, circumstances.use.gates},
                                    {IsAPlace, circumstances.use.is_a_place},
                                    {Divides, circumstances.use.divides},
                                    {Scales, circumstances.scales_position},
                                    {InPixels, circumstances.works_in_pixels},
                                    {InCube, circumstances.draws_a_cube},
                                    {Voxelises, circumstances.writes_images},
                                    {OnMesh, circumstances.takes_triangles}})
    facts |= holds ? fact : Always;
  // The struct's name counts, as in "light.position", but a block's says little.
  const Name name(variable.telling_name());
  for (const Rule& rule : variable.section == "inputs" ? attribute_rules : uniform_rules) {
    if ((rule.holds & ~facts) == 0 && name.has(rule.words) && std::regex_match(variable.type, std::regex(rule.types)))
      return {Json::parse(std::string("[") + rule.choices + "]"), rule.kind == Adjustable,
              rule.kind == Likely ? 0.4 : 0};
  }
  return {std::vector<Json>(1, "?")};
}

}  // namespace gsb
