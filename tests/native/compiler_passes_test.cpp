// Each pass of the compiler on an input of its own, with no front end and no driver.
#include "impl/compiler/passes/copies.hpp"

#include <algorithm>

#include "impl/compiler/passes/projection.hpp"
#include "impl/compiler/passes/reads.hpp"
#include "impl/compiler/passes/unseen.hpp"
#include "impl/compiler/write/body.hpp"
#include "tests/native/support.hpp"

namespace gsb::compiler {
namespace {

constexpr Type vec4_type{'f', 4};

class Passes : public testing::Test {
 protected:
  Id real(double value) { return graph.constant({}, {static_cast<float>(value)}); }
  Id input(uint32_t vertex) { return graph.make({Op::Input, vec4_type, "p", {graph.integer(vertex)}}); }
  Id symbol(const std::string& name, Type type = bool_type) { return graph.make({Op::Uniform, type, name}); }
  Id call(const std::string& name, const Ids& args) { return graph.make({Op::Call, graph[args[0]].type, name, args}); }
  Id times(Id a, Id b) { return graph.operate("*", graph[a].type, {a, b}); }
  Id plus(Id a, Id b) { return graph.operate("+", graph[a].type, {a, b}); }

  /// A vertex for each digit, from that input vertex, and an EndPrimitive for each '.'.
  std::vector<Event> emits(const std::string& digits, const Guard& guard = {}, double scale = 1) {
    std::vector<Event> events;
    for (const char digit : digits)
      events.push_back(
          {guard, digit == '.' ? Outputs() : Outputs{times(input(static_cast<uint32_t>(digit - '0')), real(scale))}});
    return events;
  }

  static std::vector<Event> joined(const std::vector<std::vector<Event>>& runs) {
    std::vector<Event> all;
    for (const std::vector<Event>& run : runs) all.insert(all.end(), run.begin(), run.end());
    return all;
  }

  static std::vector<GuardedStrip> strips_of(const std::vector<std::vector<Event>>& runs) {
    return find_strips(joined(runs), Topology::Triangles);
  }

  Id with(Id value, Id which, Id number) {
    return Rewriter(graph, [&](Id id) { return id == which ? std::optional(number) : std::nullopt; })(value);
  }

  std::string glsl(Id value) {
    Body body(graph, tables, {}, {value});
    const std::string result = body.value(value);
    return body.code + result;
  }

  /// Whether a triangle's copy is proven to need no cull test, given the one that `culled` makes of its positions.
  bool is_left_to_clipping(const std::function<Id(const Ids&)>& culled) {
    const Ids positions{input(0), input(1), input(2)};
    const Id count = graph.select(culled(positions), graph.integer(0), graph.integer(3));
    return find_unseen_test(graph, {{}, {{{positions[0]}, {positions[1]}, {positions[2]}}}, {count}}).has_value();
  }

  Graph graph;
  Tables tables;
};

TEST_F(Passes, TheGraphHasEachValueOnce) {
  EXPECT_EQ(plus(input(0), input(1)), plus(input(0), input(1)));
  EXPECT_NE(plus(input(0), input(1)), plus(input(0), input(2)));
  const Id rebuilt = graph.make({Op::Construct,
                                 vec4_type,
                                 "",
                                 {graph.part(input(1), 0), graph.part(input(1), 1), graph.part(input(1), 2), real(1)}});
  EXPECT_EQ(glsl(rebuilt), "vec4(p.v[1].p.xyz, 1.0)");
  EXPECT_EQ(graph[rebuilt].needs, 2U);
  EXPECT_EQ(graph[graph.part(rebuilt, 3)].needs, 0U);
}

TEST_F(Passes, FoldingHas32Bits) {
  const Type unsigned_type{'u'};
  EXPECT_EQ(times(graph.constant(unsigned_type, {4000000001}), graph.constant(unsigned_type, {747796405})),
            graph.constant(unsigned_type, {static_cast<double>(4000000001U * 747796405U)}));
  EXPECT_EQ(plus(graph.integer(2147483647), graph.integer(1)), graph.integer(-2147483648));
  EXPECT_EQ(graph.operate("/", int_type, {graph.integer(-7), graph.integer(2)}), graph.integer(-3));
  EXPECT_EQ(plus(real(16777216), real(1)), real(16777216));
  EXPECT_FALSE(graph[graph.operate("/", int_type, {graph.integer(1), graph.integer(0)})].known());
  EXPECT_FALSE(graph[call("pow", {real(-2), real(2)})].known());
}

TEST_F(Passes, ASineHashIsLeftToTheDevice) {
  const Id sine = call("sin", {real(3)});
  EXPECT_NEAR(graph[sine].value.at(0), 0.14112, 1e-5);
  EXPECT_EQ(glsl(call("fract", {times(sine, real(43758.5))})), "fract(sin(3.0) * 43758.5)");
}

TEST_F(Passes, PathsJoinByTheTestThatPartedThem) {
  const Id outer = symbol("outer");
  const Id a = symbol("a");
  const Id b = symbol("b");
  const auto path = [&](const Guard& guard, double value) { return Path{guard, {{real(value)}}, graph.integer(0)}; };
  const Path all = join_paths(graph, {path({outer, graph.negate(a), b}, 2), path({outer, a}, 1),
                                      path({outer, graph.negate(a), graph.negate(b)}, 3)});
  EXPECT_EQ(all.guard, Guard{outer});
  EXPECT_EQ(glsl(all.variables[0].node), "a ? 1.0 : (b ? 2.0 : 3.0)");
  EXPECT_EQ(glsl(join_paths(graph, {path({a}, 1), path({graph.negate(a), b}, 2)}).guard.at(0)), "a || ((!a) && b)");
}

TEST_F(Passes, BranchesThatEmitAlikeMerge) {
  const Id test = symbol("test");
  const std::vector<Event> merged =
      merge_branches(graph, joined({emits("012.", {test}), emits("210.", {graph.negate(test)})}));
  ASSERT_EQ(merged.size(), 4U);
  EXPECT_TRUE(merged[0].guard.empty());
  EXPECT_EQ(merged[0].outputs[0], graph.select(test, emits("0")[0].outputs[0], emits("2")[0].outputs[0]));
  EXPECT_EQ(merge_branches(graph, joined({emits("012.", {test}), emits("210.", {symbol("other")})})).size(), 8U);
}

TEST_F(Passes, OnlyRoundingIsSettled) {
  const auto at = [&](double angle) { return Event{{}, {call("sin", {real(angle)})}}; };
  const std::vector<Event> settled = settle_constants(graph, {at(0), at(6.2831853), at(6.283), {{}, {real(1e-7)}}});
  EXPECT_EQ(settled[0].rounded, settled[1].rounded);
  EXPECT_NE(settled[0].outputs, settled[1].outputs);
  EXPECT_NE(settled[0].rounded, settled[2].rounded);
  EXPECT_EQ(settled[3].rounded[0], real(1e-7));
}

TEST_F(Passes, StripsEndOnlyWhereThatIsSure) {
  const Guard a{symbol("a")};
  const Guard b{symbol("b")};
  EXPECT_EQ(strips_of({emits("012.", a), emits("01."), emits("0120.", b)}).size(), 2U);
  EXPECT_EQ(strips_of({emits("012", a), emits(".012", b)}).size(), 2U);
  EXPECT_THROW(strips_of({emits("012", a), emits("012", b)}), NotProven);
  EXPECT_THROW(strips_of({emits("012"), emits(".", a), emits("012")}), NotProven);
  EXPECT_THROW(strips_of({emits("012", a), emits(".012.", b), emits("012")}), NotProven);
}

TEST_F(Passes, AVertexThatIsEmittedTwiceIsOneCorner) {
  const Elements elements = groupings(graph, strips_of({emits("012."), emits("213.")}), Topology::Triangles).at(0);
  EXPECT_EQ(elements.pattern.indices, (std::vector<uint32_t>{0, 1, 2, 2, 1, 3}));
  EXPECT_EQ(elements.pattern.emits, Emits::All);
}

TEST_F(Passes, StripsWithTestsOfTheirOwnAreElements) {
  const std::vector<Elements> all =
      groupings(graph, strips_of({emits("012.", {symbol("a")}), emits("123.", {symbol("b")})}), Topology::Triangles);
  ASSERT_EQ(all.size(), 1U);
  EXPECT_EQ(all[0].pattern.emits, Emits::AllOrNone);
  EXPECT_EQ(glsl(all[0].counts.at(1)), "b ? 3 : 0");
}

TEST_F(Passes, ACountedLoopEmitsAPrefix) {
  const Id limit = symbol("limit", int_type);
  std::vector<Event> events;
  Guard guard;
  for (int turn = 0; turn < 5; ++turn) {
    guard.push_back(graph.operate("<", bool_type, {graph.integer(turn), limit}));
    events = joined({events, emits("01", guard, turn)});
  }
  const Elements elements = groupings(graph, strips_of({events}), Topology::Triangles).at(0);
  EXPECT_EQ(elements.pattern.emits, Emits::Prefix);
  for (const auto& [turns, corners] : {std::pair{-3, 0}, {1, 0}, {2, 4}, {4, 8}, {5, 10}, {99, 10}})
    EXPECT_EQ(with(elements.counts[0], limit, graph.integer(turns)), graph.integer(corners)) << turns;
}

TEST_F(Passes, RolledCornersAreTheCornersAndCostOneOfThem) {
  std::vector<Event> events;
  for (uint32_t turn = 0; turn < 40; ++turn)
    events.push_back({{}, {call("normalize", {times(input(turn % 3), real(turn * turn))})}});
  events.push_back({{}, {plus(input(0), input(1))}});
  const Elements elements = groupings(graph, strips_of({events}), Topology::Triangles).at(0);
  const Id rolled = roll(graph, elements).outputs.at(0);
  for (size_t k = 0; k < events.size(); ++k)
    EXPECT_EQ(with(rolled, graph.argument("k"), graph.integer(static_cast<int64_t>(k))), events[k].outputs[0]) << k;
  EXPECT_EQ(std::ranges::count_if(reach(graph, {rolled}), [&](Id id) { return graph[id].name == "normalize"; }), 1);
}

TEST_F(Passes, CopiesAreOneFunctionOfEachVertex) {
  const auto copies_in = [&](const std::vector<std::vector<Event>>& runs) {
    const std::optional<Elements> copies =
        find_copies(graph, strips_of(runs), Topology::Triangles, Topology::Triangles);
    return copies ? copies->pattern.elements : 0;
  };
  EXPECT_EQ(copies_in({emits("012."), emits("012.", {}, 2)}), 2U);
  EXPECT_EQ(copies_in({emits("210.")}), 1U);
  EXPECT_EQ(copies_in({emits("012."), emits("210.", {}, 2)}), 0U);
  EXPECT_EQ(copies_in({emits("01"), emits("2.", {}, 2)}), 0U);
  std::vector<Event> mixed = emits("012");
  for (Event& each : mixed) each.outputs.push_back(input(0));
  EXPECT_EQ(copies_in({mixed}), 0U);
}

TEST_F(Passes, ACullTestIsLeftToClippingOnlyIfThatIsProven) {
  const auto beyond_right = [&](Id position, Id limit) {
    return graph.operate(">", bool_type, {graph.part(position, 0), limit});
  };
  const auto own = [&](Id position) { return beyond_right(position, graph.part(position, 3)); };
  EXPECT_TRUE(is_left_to_clipping([&](const Ids& p) { return graph.all({own(p[0]), own(p[1]), own(p[2])}); }));
  EXPECT_TRUE(is_left_to_clipping([&](const Ids& p) {
    const auto distance = [&](size_t i) { return plus(graph.part(p[i], 3), graph.part(p[i], 1)); };
    return graph.operate("<", bool_type,
                         {call("max", {distance(0), call("max", {distance(1), distance(2)})}), real(0)});
  }));
  EXPECT_FALSE(is_left_to_clipping([&](const Ids& p) { return graph.all({own(p[0]), own(p[1])}); }));
  EXPECT_FALSE(is_left_to_clipping([&](const Ids& p) {
    return graph.all({own(p[0]), own(p[1]), graph.negate(own(p[2]))});
  }));
  EXPECT_FALSE(is_left_to_clipping([&](const Ids& p) {
    return graph.all({own(p[0]), own(p[1]), beyond_right(p[2], graph.part(p[0], 3))});
  }));
  EXPECT_FALSE(is_left_to_clipping([&](const Ids& p) {
    return graph.all({own(p[0]), own(p[1]), beyond_right(p[2], real(1))});
  }));
}

TEST_F(Passes, ACornerReadsOtherVerticesOnlyIfItNeedsThem) {
  std::vector<Event> events = emits("21");
  events.push_back({{}, {plus(input(0), input(2))}});
  const Reads reads = find_reads(graph, groupings(graph, strips_of({events}), Topology::Triangles).at(0), 3);
  const auto at = [&](Id value, int k) {
    return graph[with(value, graph.argument("k"), graph.integer(k))].value.at(0);
  };
  EXPECT_EQ(std::tuple(at(reads.slots[0].vertex, 0), at(reads.slots[0].vertex, 1), at(reads.slots[2].vertex, 2)),
            std::tuple(2, 1, 2));
  EXPECT_EQ(std::tuple(at(reads.slots[2].needed, 0), at(reads.slots[2].needed, 2), at(reads.slots[1].needed, 2)),
            std::tuple(0, 1, 0));
}

TEST_F(Passes, ACameraComesOffOnlyIfAllCornersHaveIt) {
  const Id point = graph.make({Op::Swizzle, {'f', 3}, "xyz", {input(0)}});
  const auto seen_by = [&](const char* camera, double w) -> Outputs {
    return {graph.operate("*", vec4_type,
                          {symbol(camera, {'f', 4, 4}), graph.make({Op::Construct, vec4_type, "", {point, real(w)}})})};
  };
  Elements elements{{}, {{seen_by("m", 1)}}, {}};
  EXPECT_EQ(glsl(take_off_projection(graph, elements).value_or(point)), "m * vec4(position, 1.0)");
  EXPECT_EQ(elements.corners[0][0][0], point);
  for (const Outputs& other : {seen_by("n", 1), seen_by("m", 2)}) {
    elements.corners = {{seen_by("m", 1), other}};
    EXPECT_EQ(take_off_projection(graph, elements), std::nullopt);
    EXPECT_EQ(elements.corners[0][0], seen_by("m", 1));
  }
}

TEST_F(Passes, ATableIsAFormulaWhereOneIsExact) {
  EXPECT_EQ(table_formula({'f', 2}, {0, 0, 1, 0, 0, 1, 1, 1}, "k"), "vec2(float((k & 1)), float((k >> 1)))");
  EXPECT_EQ(table_formula(int_type, {2, 0, 1, 1}, "k"), "int(0x52u >> 2 * k & 3u)");
  EXPECT_EQ(table_formula({}, {0, 0.1F, 0.3F, 0.7F, 0.2F}, "k"), std::nullopt);
  EXPECT_EQ(tables.read({}, {0, 0.1F, 0.3F, 0.7F, 0.2F}, "k"), "gsb_table0[k]");
  EXPECT_TRUE(test::contains(tables.declarations, "0.0, 0.1, 0.3, 0.7, 0.2"));
}

}  // namespace
}  // namespace gsb::compiler
