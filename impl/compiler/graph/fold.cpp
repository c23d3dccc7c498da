#include "impl/compiler/graph/fold.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>
#include <numeric>

#include "impl/compiler/graph/simplify.hpp"

namespace gsb::compiler {
namespace {

using Arguments = std::vector<const Numbers*>;

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
constexpr double shake = 0x1p-21;

enum class Rounding { Exact, Relative, Absolute };

struct Formula {
  double (*of)(double, double, double);
  Rounding rounding = Rounding::Exact;
};

#define GSB_FORMULA(expression) \
  []([[maybe_unused]] double a, [[maybe_unused]] double b, [[maybe_unused]] double c) -> double { return expression; }

double smooth(double t) { return t * t * (3 - 2 * t); }

// By name and number of arguments.
const Formula* formula_for(const std::string& name, size_t arguments) {
  using enum Rounding;
  static const std::map<std::string, Formula> formulas{
      {"+2", {GSB_FORMULA(a + b)}},
      {"-2", {GSB_FORMULA(a - b)}},
      {"*2", {GSB_FORMULA((a * b))}},
      {"/2", {GSB_FORMULA(a / b)}},
      {"-1", {GSB_FORMULA(-a)}},
      {"<2", {GSB_FORMULA(a < b)}},
      {"<=2", {GSB_FORMULA(a <= b)}},
      {">2", {GSB_FORMULA(a > b)}},
      {">=2", {GSB_FORMULA(a >= b)}},
      {"==2", {GSB_FORMULA(a == b)}},
      {"!=2", {GSB_FORMULA(a != b)}},
      {"!1", {GSB_FORMULA(a == 0)}},
      {"&&2", {GSB_FORMULA(a != 0 && b != 0)}},
      {"||2", {GSB_FORMULA(a != 0 || b != 0)}},
      {"abs1", {GSB_FORMULA(std::abs(a))}},
      {"sign1", {GSB_FORMULA(a == 0 ? 0 : std::copysign(1.0, a))}},
      {"floor1", {GSB_FORMULA(std::floor(a))}},
      {"ceil1", {GSB_FORMULA(std::ceil(a))}},
      {"trunc1", {GSB_FORMULA(std::trunc(a))}},
      {"round1", {GSB_FORMULA(a - std::floor(a) == 0.5 ? undefined : std::round(a))}},
      {"fract1", {GSB_FORMULA(a - std::floor(a))}},
      {"mod2", {GSB_FORMULA(a - b * std::floor(a / b))}},
      {"min2", {GSB_FORMULA(std::min(a, b))}},
      {"max2", {GSB_FORMULA(std::max(a, b))}},
      {"clamp3", {GSB_FORMULA(std::min(std::max(a, b), c))}},
      {"mix3", {GSB_FORMULA(a * (1 - c) + b * c)}},
      {"step2", {GSB_FORMULA(b >= a)}},
      {"smoothstep3", {GSB_FORMULA(a < b ? smooth(std::clamp((c - a) / (b - a), 0.0, 1.0)) : undefined)}},
      {"radians1", {GSB_FORMULA((a * std::numbers::pi / 180))}},
      {"degrees1", {GSB_FORMULA(a * 180 / std::numbers::pi)}},
      {"sin1", {GSB_FORMULA(std::sin(a)), Absolute}},
      {"cos1", {GSB_FORMULA(std::cos(a)), Absolute}},
      {"tan1", {GSB_FORMULA(std::tan(a)), Relative}},
      {"asin1", {GSB_FORMULA(std::asin(a)), Absolute}},
      {"acos1", {GSB_FORMULA(std::acos(a)), Absolute}},
      {"atan1", {GSB_FORMULA(std::atan(a)), Absolute}},
      {"atan2", {GSB_FORMULA(a == 0 && b == 0 ? undefined : std::atan2(a, b)), Absolute}},
      {"pow2", {GSB_FORMULA(a < 0 || (a == 0 && b <= 0) ? undefined : std::pow(a, b)), Relative}},
      {"exp1", {GSB_FORMULA(std::exp(a)), Relative}},
      {"log1", {GSB_FORMULA(std::log(a)), Absolute}},
      {"exp21", {GSB_FORMULA(std::exp2(a)), Relative}},
      {"log21", {GSB_FORMULA(std::log2(a)), Absolute}},
      {"sqrt1", {GSB_FORMULA(std::sqrt(a)), Relative}},
      {"inversesqrt1", {GSB_FORMULA(1 / std::sqrt(a)), Relative}}};
  const auto found = formulas.find(name + std::to_string(arguments));
  return found == formulas.end() ? nullptr : &found->second;
}

#undef GSB_FORMULA

std::optional<double> whole_operation(const std::string& name, int64_t a, int64_t b) {
  const auto low_bits = [](uint64_t bits) { return static_cast<double>(bits & 0xFFFFFFFFU); };
  if (name == "*") return low_bits(static_cast<uint64_t>(a) * static_cast<uint64_t>(b));
  if (name == "/") return b == 0 ? undefined : std::trunc(static_cast<double>(a) / static_cast<double>(b));
  if (name == "%") return a < 0 || b <= 0 ? undefined : static_cast<double>(a % b);
  if (name == "&") return a & b;
  if (name == "|") return a | b;
  if (name == "^") return a ^ b;
  if (name == "~") return ~a;
  if (name != "<<" && name != ">>") return std::nullopt;
  if (b < 0 || b > 31) return undefined;
  return name == "<<" ? low_bits(static_cast<uint64_t>(a) << b) : static_cast<double>(a >> b);
}

std::optional<Numbers> by_components(const Node& node, const Arguments& args, bool shaken) {
  const Formula* formula = formula_for(node.name, args.size());
  Numbers result(node.type.size());
  for (size_t i = 0; i < result.size(); ++i) {
    const auto arg = [&](size_t n) { return n < args.size() ? (*args[n])[i % args[n]->size()] : 0; };
    std::optional<double> value;
    if (node.type.scalar != 'f' && node.type.scalar != 'b')
      value = whole_operation(node.name, static_cast<int64_t>(arg(0)), static_cast<int64_t>(arg(1)));
    if (!value && formula == nullptr) return std::nullopt;
    result[i] = value ? *value : formula->of(arg(0), arg(1), arg(2));
    if (shaken && !value && formula->rounding != Rounding::Exact)
      result[i] += shake * (formula->rounding == Rounding::Absolute ? std::max(1.0, result[i]) : result[i]);
  }
  return result;
}

// A vector on the left is one row.
Numbers product(const Type& left, const Numbers& a, const Numbers& b) {
  const size_t rows = left.columns > 1 ? left.rows : 1;
  const size_t inner = a.size() / rows;
  Numbers result(rows * b.size() / inner);
  for (size_t i = 0; i < result.size(); ++i) {
    for (size_t k = 0; k < inner; ++k) result[i] += a[k * rows + i % rows] * b[i / rows * inner + k];
  }
  return result;
}

std::optional<Numbers> of_vectors(const Node& node, const Arguments& args, bool shaken) {
  const Numbers& a = *args[0];
  const Numbers& b = *args.back();
  const double dot = a.size() == b.size() ? std::inner_product(a.begin(), a.end(), b.begin(), 0.0) : 0;
  const double length = std::sqrt(std::abs(dot)) * (shaken ? 1 + shake : 1);
  if (node.name == "dot") return Numbers{dot};
  if (node.name == "length") return Numbers{length};
  if (node.name == "any") return Numbers{dot > 0 ? 1.0 : 0.0};
  if (node.name == "all") return Numbers{dot == static_cast<double>(a.size()) ? 1.0 : 0.0};
  if (node.name == "cross")
    return Numbers{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
  if (node.name != "normalize") return by_components(node, args, shaken);
  Numbers unit = a;
  for (double& each : unit) each /= length;
  return unit;
}

std::optional<Numbers> compute(const Graph& graph, const Node& node, const Arguments& args, bool shaken) {
  const auto row = [&](const Numbers& rows, double index) -> std::optional<Numbers> {
    const double first = index * node.type.size();
    if (first < 0 || first >= static_cast<double>(rows.size())) return std::nullopt;
    const auto begin = rows.begin() + static_cast<ptrdiff_t>(first);
    return Numbers(begin, begin + node.type.size());
  };
  Numbers result;
  switch (node.op) {
    case Op::Index: return row(*args[0], args[1]->at(0));
    case Op::Table: return row(node.value, args[0]->at(0));
    case Op::Call: return of_vectors(node, args, shaken);
    case Op::Swizzle:
      for (const uint32_t i : picked_by(node)) result.push_back(args[0]->at(i));
      return result;
    case Op::Select:
      for (size_t i = 0; i < args[0]->size(); ++i) result.push_back(args[args[0]->at(i) != 0 ? 1 : 2]->at(i));
      return result;
    case Op::Construct:
      for (const Numbers* arg : args) result.insert(result.end(), arg->begin(), arg->end());
      result.resize(node.type.size(), double{result[0]});
      if (graph[node.args[0]].type.scalar == 'f' && node.type.scalar == 'u' && std::ranges::min(result) < 0)
        return std::nullopt;
      return result;
    case Op::Operator: {
      const Type left = graph[node.args[0]].type;
      const Type right = graph[node.args.back()].type;
      if (node.name == "*" && left.columns * right.columns > 1 && left.size() > 1 && right.size() > 1)
        return product(left, *args[0], *args[1]);
      return by_components(node, args, shaken);
    }
    default: return std::nullopt;
  }
}

}  // namespace

std::optional<Numbers> fold(const Graph& graph, const Node& node, bool shaken) {
  Arguments args;
  for (const Id arg : node.args) args.push_back(shaken ? &graph[arg].shaken : &graph[arg].value);
  std::optional<Numbers> result = compute(graph, node, args, shaken);
  if (!result) return result;
  for (double& value : *result) {
    if (!(std::abs(value) < (node.type.scalar == 'f' ? 3e38 : 0x1p33))) return std::nullopt;
    const auto bits = node.type.scalar == 'f' ? 0U : static_cast<uint32_t>(static_cast<int64_t>(value));
    if (node.type.scalar == 'f') value = static_cast<float>(value);
    if (node.type.scalar == 'u') value = bits;
    if (node.type.scalar == 'i') value = static_cast<int32_t>(bits);
  }
  return result;
}

}  // namespace gsb::compiler
