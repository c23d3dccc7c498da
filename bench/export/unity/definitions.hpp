// Cuts a pass's code and its includes into top-level definitions, with every branch of every #if left in.
#pragma once

#include "bench/export/unity/directives.hpp"
#include "impl/compiler/front/source.hpp"
#include "impl/compiler/hlsl/shaderlab.hpp"

namespace gsb::unity {

namespace hlsl = compiler::hlsl;

/// The name of what any function may depend on.
constexpr const char* always_reached = "<always>";

/// The name of a function's signature and attributes, without its body.
inline std::string head_of(const std::string& function) { return "the head of " + function; }

/// A function, a struct, some variables or a macro. An #if is one too, named by its place, and whatever stands in its
/// branches uses it. So does what stands in a file use the #include of that.
struct Definition {
  std::set<std::string> names{};
  std::set<std::string> uses{};
  std::set<std::string> tokens{};  // of a macro
  bool is_own = false;             // and not Unity's
  bool is_macro = false;
  bool is_head = false;
  std::string file{};
  std::set<size_t> body_lines{};      // of a function or a struct: those with code that lie wholly within its braces
  std::set<std::string> top_level{};  // the words outside any bracket
  std::set<std::string> members{};
  std::set<std::string> declared{};
  std::set<std::string> assigned{};
  std::set<std::pair<std::string, std::string>> arguments{};  // the callee, and a variable that it is given
  std::map<std::string, std::string> static_locals{};         // with their places
};

struct PassText {
  std::vector<Definition> definitions;
  std::set<std::string> tested;       // the words in the author's conditions and macros
  std::set<std::string> stage_tests;  // the place of each #if of theirs that names the vertex or the geometry stage
  std::vector<hlsl::KeywordSet> keywords;  // the pass's, and those of the pragmas in its includes
};

/// Throws InputError.
PassText read_pass_text(const hlsl::ShaderLab& shader, const hlsl::Pass& pass, const compiler::Source& source);

}  // namespace gsb::unity
