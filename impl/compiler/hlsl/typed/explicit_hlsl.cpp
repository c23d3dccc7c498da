#include "impl/compiler/hlsl/typed/explicit_hlsl.hpp"

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/hlsl/typed/reader.hpp"

namespace gsb::compiler::hlsl::typed {
namespace {

std::string read_stage(const Glsl& text, const Lines& row_major_lines, std::set<std::string>& written_uniforms) {
  Reader reader(text, row_major_lines, written_uniforms);
  try {
    std::string output = reader.read_all();
    written_uniforms = reader.frame.written_uniforms;
    return output;
  } catch (const InputError& error) {
    const GlslLine& line = text[reader.lexer.last_line()];
    throw InputError("{}:{}: error: {}", line.file, line.number, error.what());
  }
}

}  // namespace

Glsl explicit_hlsl(const Glsl& text, const Lines& row_major_lines) {
  std::set<std::string> written_uniforms;
  std::string output = read_stage(text, row_major_lines, written_uniforms);
  // A write may come after the first use of the uniform that must be copied for it.
  if (!written_uniforms.empty()) output = read_stage(text, row_major_lines, written_uniforms);
  output.insert(0, "0 " + emulated_matrices_in(output));
  Glsl result;
  for (std::string_view rest = output; !rest.empty();) {
    std::string_view line = take_line(rest);
    const GlslLine& origin = text.at(std::stoul(std::string(take_word(line))));
    result.push_back({std::string(line), origin.file, origin.number});
  }
  return result;
}

}  // namespace gsb::compiler::hlsl::typed
