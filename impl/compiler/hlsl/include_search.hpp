// Which file an #include of HLSL means.
#pragma once

#include <optional>

#include "impl/compiler/front/include_place.hpp"
#include "impl/gl/include_files.hpp"

namespace gsb::compiler::hlsl {

/// As without_comments, but // within the name of an included file begins none.
std::string code_of_line(std::string line, bool& in_comment);

/// Nothing unless the code is an #include with a name.
std::optional<Include> include_in(std::string_view code, const GlslLine& origin);

/// A file of the user's; or else, for Unity, a stand-in, which is built in.
std::optional<FoundFile> find_include(const Include& include, const Source& source, const ReadText& read);

/// A project names its files from its root. Adds the folder above the shader's that has this one to the source's.
void search_above(const Include& include, Source& source, const ReadText& read);

/// Whether it names one of the files that come with Unity.
bool is_unitys_own(const Include& include);

/// What Unity puts in front of a CGPROGRAM.
std::vector<std::string> cg_preamble();

}  // namespace gsb::compiler::hlsl
