# cmake -DROOT=... -DFILES=a|b -DOUTPUT=... -P embed.cmake: writes the source that defines embedded_files().
string(REPLACE "|" ";" FILES "${FILES}")
set(arrays "")
set(entries "")
set(number 0)
foreach(name IN LISTS FILES)
  file(READ "${ROOT}/${name}" text)
  string(REPLACE "\r\n" "\n" text "${text}") # a Windows checkout embeds the same bytes
  string(HEX "${text}" hex)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "const unsigned char file${number}[] = {${bytes}0};\n")
  string(APPEND entries "    {\"${name}\", {reinterpret_cast<const char*>(file${number}), sizeof file${number} - 1}},\n")
  math(EXPR number "${number} + 1")
endforeach()
file(WRITE "${OUTPUT}" "#include \"impl/base/embedded.hpp\"
namespace {
${arrays}}
const std::map<std::string_view, std::string_view>& gsb::embedded_files() {
  static const std::map<std::string_view, std::string_view> files{
${entries}  };
  return files;
}
")
