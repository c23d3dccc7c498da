// Values as a graph of operations. An operation on the same values is one node, so equal numbers prove equal values.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "impl/base/error.hpp"

namespace gsb::compiler {

/// The analysis cannot follow the program, which therefore keeps the general form.
struct NotProven : Error {
  using Error::Error;
};

using Id = uint32_t;
using Ids = std::vector<Id>;
/// Column by column. A double holds every 32-bit number exactly.
using Numbers = std::vector<double>;

struct Type {
  char scalar = 'f';  // f, i, u or b; s for a sampler, and V for a whole input vertex
  uint32_t rows = 1;
  uint32_t columns = 1;

  [[nodiscard]] uint32_t size() const { return rows * columns; }
  [[nodiscard]] std::string name() const;
  bool operator==(const Type&) const = default;
};

constexpr Type int_type{'i'};
constexpr Type bool_type{'b'};
constexpr Type rectangle_sampler_type{'s', 2};  // whose functions take no level

enum class Op : uint8_t {
  Constant,
  Input,      // the attribute `name` of the input vertex whose number is the argument
  Instance,   // gl_InstanceID, which is the attribute `name` of every input vertex alike
  Argument,   // "id" of the primitive, "index" of the element, or corner "k"
  Uniform,    // `name` is its GLSL, with {} for each argument
  Text,       // the same, for anything else that is read
  Table,      // the row of `value` that the argument names
  Operator,   // `name` is GLSL's, and it also takes vectors
  Call,       // of one of GLSL's functions
  Construct,  // from parts; or from one value, which is converted or repeated
  Swizzle,
  Index,
  Select,
};

/// What a value depends on. The low six bits are the input vertices.
enum Needs : uint32_t {
  AnyVertex = 63,
  PrimitiveId = 64,
  ElementIndex = 128,
  CornerIndex = 256,
  Uniforms = 512,
  InstanceId = 1024
};

struct Node {
  Op op = Op::Constant;
  Type type{};
  std::string name{};
  Ids args{};
  Numbers value{};        // of a constant or a table, and of any node that is known
  bool precise = false;   // as in GLSL
  bool unfolded = false;  // left to the device, although its arguments are known

  // The graph fills in the rest.
  uint32_t needs = 0;
  uint32_t depth = 0;
  Numbers shaken{};    // the value as it might be on a device that rounds sines and roots another way
  std::string hint{};  // the first variable that held it

  [[nodiscard]] bool known() const { return !shaken.empty(); }
};

class Graph {
 public:
  [[nodiscard]] const Node& operator[](Id id) const { return nodes_[id]; }

  /// Simplifies it, computes it if its arguments are known, and finds it if it exists. Throws NotProven.
  Id make(Node node);
  /// As the node `like`, but with other arguments.
  Id remake(Id like, Ids args);
  Id constant(Type type, Numbers value) { return make({Op::Constant, type, "", {}, std::move(value)}); }
  Id integer(int64_t value) { return constant(int_type, {static_cast<double>(value)}); }
  Id zero(Type type) { return constant(type, Numbers(type.size())); }
  Id argument(const std::string& name) { return make({Op::Argument, {name == "id" ? 'u' : 'i'}, name}); }
  Id operate(const std::string& name, Type type, Ids args) { return make({Op::Operator, type, name, std::move(args)}); }
  Id negate(Id test) { return operate("!", bool_type, {test}); }
  Id select(Id test, Id yes, Id no) { return make({Op::Select, nodes_[yes].type, "", {test, yes, no}}); }
  /// A vector's component, or a matrix's column.
  Id part(Id whole, uint32_t index);
  /// Whether all of them hold.
  Id all(const Ids& tests);

  /// From now on, make() gives `value` for `id`.
  void pin(Id id, Id value) { pins_[id] = value; }
  void suggest_name(Id id, const std::string& name);

 private:
  Id intern(Node node);
  Id unfold(Id id);

  std::deque<Node> nodes_;
  std::unordered_map<std::string, Id> ids_;
  std::unordered_map<Id, Id> pins_;
  std::unordered_map<Id, Id> unfolded_;
};

/// Makes values again with some of their nodes replaced.
class Rewriter {
 public:
  using Rule = std::function<std::optional<Id>(Id)>;
  Rewriter(Graph& graph, Rule rule) : graph_(graph), rule_(std::move(rule)) {}
  Id operator()(Id id);
  Ids operator()(Ids ids);

 private:
  Graph& graph_;
  Rule rule_;
  std::unordered_map<Id, Id> done_;
};

/// Each node that the roots are made of, after its arguments. It lists those that `stop` holds for, but not theirs.
Ids reach(const Graph& graph, const Ids& roots, const std::function<bool(Id)>& stop = {});

/// The largest parts of the roots that `belongs` holds for.
Ids frontier(const Graph& graph, const Ids& roots, const std::function<bool(const Node&)>& belongs);

/// About how many scalar operations the node itself takes.
uint64_t work_of(const Graph& graph, Id id);

}  // namespace gsb::compiler
