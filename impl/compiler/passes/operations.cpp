#include "impl/compiler/passes/operations.hpp"

#include <spirv_cross/GLSL.std.450.h>

#include <algorithm>
#include <map>

namespace gsb::compiler {
namespace {

using Spellings = std::map<uint32_t, std::string>;

Spellings spellings(std::initializer_list<std::pair<const char*, std::initializer_list<uint32_t>>> groups) {
  Spellings all;
  for (const auto& [name, codes] : groups) {
    for (const uint32_t code : codes) all[code] = name;
  }
  return all;
}

const Spellings& operator_spellings() {
  using namespace spv;
  static const Spellings all = spellings({{"+", {OpIAdd, OpFAdd}},
                                          {"-", {OpISub, OpFSub, OpSNegate, OpFNegate}},
                                          {"*",
                                           {OpIMul, OpFMul, OpVectorTimesScalar, OpMatrixTimesScalar,
                                            OpVectorTimesMatrix, OpMatrixTimesVector, OpMatrixTimesMatrix}},
                                          {"/", {OpUDiv, OpSDiv, OpFDiv}},
                                          {"%", {OpUMod, OpSMod, OpSRem}},
                                          {"<<", {OpShiftLeftLogical}},
                                          {">>", {OpShiftRightLogical, OpShiftRightArithmetic}},
                                          {"&", {OpBitwiseAnd}},
                                          {"|", {OpBitwiseOr}},
                                          {"^", {OpBitwiseXor}},
                                          {"~", {OpNot}},
                                          {"!", {OpLogicalNot}},
                                          {"&&", {OpLogicalAnd}},
                                          {"||", {OpLogicalOr}},
                                          {"==", {OpIEqual, OpFOrdEqual, OpLogicalEqual}},
                                          {"!=", {OpINotEqual, OpFOrdNotEqual, OpFUnordNotEqual, OpLogicalNotEqual}},
                                          {"<", {OpULessThan, OpSLessThan, OpFOrdLessThan}},
                                          {"<=", {OpULessThanEqual, OpSLessThanEqual, OpFOrdLessThanEqual}},
                                          {">", {OpUGreaterThan, OpSGreaterThan, OpFOrdGreaterThan}},
                                          {">=", {OpUGreaterThanEqual, OpSGreaterThanEqual, OpFOrdGreaterThanEqual}}});
  return all;
}

const Spellings& function_spellings() {
  using namespace spv;
  static const Spellings all{{OpFMod, "mod"},
                             {OpDot, "dot"},
                             {OpOuterProduct, "outerProduct"},
                             {OpTranspose, "transpose"},
                             {OpAny, "any"},
                             {OpAll, "all"},
                             {OpIsNan, "isnan"},
                             {OpIsInf, "isinf"},
                             {OpBitCount, "bitCount"},
                             {OpBitReverse, "bitfieldReverse"},
                             {OpBitFieldInsert, "bitfieldInsert"},
                             {OpBitFieldSExtract, "bitfieldExtract"},
                             {OpBitFieldUExtract, "bitfieldExtract"},
                             {OpImageQuerySizeLod, "textureSize"}};
  return all;
}

const Spellings& library_spellings() {
  static const Spellings all = [] {
    // The first of GLSL.std.450, in its order.
    const std::vector<std::string> first{"round", "roundEven", "trunc", "abs",         "abs",         "sign",   "sign",
                                         "floor", "ceil",      "fract", "radians",     "degrees",     "sin",    "cos",
                                         "tan",   "asin",      "acos",  "atan",        "sinh",        "cosh",   "tanh",
                                         "asinh", "acosh",     "atanh", "atan",        "pow",         "exp",    "log",
                                         "exp2",  "log2",      "sqrt",  "inversesqrt", "determinant", "inverse"};
    Spellings names = spellings({{"min", {GLSLstd450FMin, GLSLstd450UMin, GLSLstd450SMin}},
                                 {"max", {GLSLstd450FMax, GLSLstd450UMax, GLSLstd450SMax}},
                                 {"clamp", {GLSLstd450FClamp, GLSLstd450UClamp, GLSLstd450SClamp}},
                                 {"mix", {GLSLstd450FMix}},
                                 {"step", {GLSLstd450Step}},
                                 {"smoothstep", {GLSLstd450SmoothStep}},
                                 {"fma", {GLSLstd450Fma}},
                                 {"ldexp", {GLSLstd450Ldexp}},
                                 {"packSnorm4x8", {GLSLstd450PackSnorm4x8}},
                                 {"packUnorm4x8", {GLSLstd450PackUnorm4x8}},
                                 {"packHalf2x16", {GLSLstd450PackHalf2x16}},
                                 {"unpackSnorm2x16", {GLSLstd450UnpackSnorm2x16}},
                                 {"unpackUnorm2x16", {GLSLstd450UnpackUnorm2x16}},
                                 {"unpackHalf2x16", {GLSLstd450UnpackHalf2x16}},
                                 {"unpackSnorm4x8", {GLSLstd450UnpackSnorm4x8}},
                                 {"unpackUnorm4x8", {GLSLstd450UnpackUnorm4x8}},
                                 {"length", {GLSLstd450Length}},
                                 {"distance", {GLSLstd450Distance}},
                                 {"cross", {GLSLstd450Cross}},
                                 {"normalize", {GLSLstd450Normalize}},
                                 {"faceforward", {GLSLstd450FaceForward}},
                                 {"reflect", {GLSLstd450Reflect}},
                                 {"refract", {GLSLstd450Refract}},
                                 {"findLSB", {GLSLstd450FindILsb}},
                                 {"findMSB", {GLSLstd450FindSMsb, GLSLstd450FindUMsb}}});
    for (uint32_t i = 0; i < first.size(); ++i) names[GLSLstd450Round + i] = first[i];
    return names;
  }();
  return all;
}

class Computation {
 public:
  Computation(Graph& graph, const Module& module, Words operands, const std::function<Value(uint32_t)>& value_of)
      : graph_(graph), module_(module), words_(operands), value_of_(value_of) {}

  Value run(spv::Op op) {
    switch (op) {
      case spv::OpImage:
      case spv::OpCopyObject: return value_of_(words_[2]);
      case spv::OpCompositeExtract: return read_part(graph_, value_of_(words_[2]), literals(3));
      case spv::OpCompositeInsert: return with_part(graph_, value_of_(words_[3]), literals(4), value_of_(words_[2]));
      case spv::OpVectorExtractDynamic: return read_part(graph_, value_of_(words_[2]), nodes(3));
      case spv::OpVectorInsertDynamic: return with_part(graph_, value_of_(words_[2]), nodes(4), value_of_(words_[3]));
      case spv::OpSelect: return choose(graph_, node(2), value_of_(words_[3]), value_of_(words_[4]));
      case spv::OpVectorShuffle: return shuffle();
      case spv::OpBitcast: return bit_cast();
      case spv::OpImageFetch: return words_.size() == 4 ? make(Op::Call, "texelFetch", nodes(2)) : sample("texelFetch");
      case spv::OpImageRead: return words_.size() == 4 ? make(Op::Call, "imageLoad", nodes(2)) : sample("imageLoad");
      case spv::OpImageSampleExplicitLod: return sample("textureLod");
      case spv::OpExtInst: return make(Op::Call, spelling(library_spellings(), words_[3]), nodes(4));
      case spv::OpCompositeConstruct: return construct();
      case spv::OpConvertFToU:
      case spv::OpConvertFToS:
      case spv::OpConvertSToF:
      case spv::OpConvertUToF: return make(Op::Construct, "", nodes(2));
      default: break;
    }
    if (operator_spellings().contains(op)) return make(Op::Operator, operator_spellings().at(op), nodes(2));
    const std::string& function = spelling(function_spellings(), op);
    return make(Op::Call, function, nodes(2));
  }

 private:
  static const std::string& spelling(const Spellings& among, uint32_t code) {
    if (!among.contains(code)) throw NotProven("it has an operation that the analysis does not know");
    return among.at(code);
  }

  [[nodiscard]] Type type() const {
    const std::optional<Type> simple = simple_type(module_.get_type(words_[0]));
    if (!simple) throw NotProven("it has a type that the analysis does not know");
    return *simple;
  }

  [[nodiscard]] Id node(size_t at) const {
    const Id id = value_of_(words_[at]).node;
    if (id == Value::none) throw NotProven("it has an operation that the analysis does not know");
    return id;
  }

  [[nodiscard]] Ids nodes(size_t from) const {
    Ids ids;
    for (size_t at = from; at < words_.size(); ++at) ids.push_back(node(at));
    return ids;
  }

  Ids literals(size_t from) {
    Ids ids;
    for (const uint32_t word : words_.subspan(from)) ids.push_back(graph_.integer(word));
    return ids;
  }

  Value make(Op op, const std::string& name, Ids args) {
    const bool precise = module_.has_decoration(words_[1], spv::DecorationNoContraction);
    return {graph_.make({op, type(), name, std::move(args), {}, precise})};
  }

  Value construct() {
    if (simple_type(module_.get_type(words_[0]))) return make(Op::Construct, "", nodes(2));
    std::vector<Value> parts;
    for (const uint32_t word : words_.subspan(2)) parts.push_back(value_of_(word));
    return Value::of(parts);
  }

  Value shuffle() {
    const uint32_t in_first = graph_[node(2)].type.rows;
    Ids components;
    for (const uint32_t i : words_.subspan(4))
      components.push_back(i < in_first ? graph_.part(node(2), i) : graph_.part(node(3), std::min(i - in_first, 3U)));
    return make(Op::Construct, "", components);
  }

  Value bit_cast() {
    const char from = graph_[node(2)].type.scalar;
    const char to = type().scalar;
    if (from != 'f' && to != 'f') return make(Op::Construct, "", nodes(2));
    if (from == 'f') return make(Op::Call, to == 'i' ? "floatBitsToInt" : "floatBitsToUint", nodes(2));
    return make(Op::Call, from == 'i' ? "intBitsToFloat" : "uintBitsToFloat", nodes(2));
  }

  Value sample(const std::string& function) {
    if (words_.size() != 6 || (words_[4] != spv::ImageOperandsLodMask && words_[4] != spv::ImageOperandsSampleMask))
      throw NotProven("it samples a texture in a way that the analysis does not know");
    if (graph_[node(2)].type == rectangle_sampler_type)
      return make(Op::Call, function == "textureLod" ? "texture" : function, {node(2), node(3)});
    return make(Op::Call, function, {node(2), node(3), node(5)});
  }

  Graph& graph_;
  const Module& module_;
  Words words_;
  const std::function<Value(uint32_t)>& value_of_;
};

}  // namespace

Value compute_value(Graph& graph, const Module& module, spv::Op op, Words operands,
                    const std::function<Value(uint32_t)>& value_of) {
  return Computation(graph, module, operands, value_of).run(op);
}

}  // namespace gsb::compiler
