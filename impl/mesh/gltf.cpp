#include <algorithm>
#include <cstring>
#include <nlohmann/json.hpp>

#include "impl/base/allowed.hpp"
#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/json.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/formats.hpp"
#include "impl/mesh/gltf_unpack.hpp"

namespace gsb {
namespace {

constexpr const char* draco_extension = "KHR_draco_mesh_compression";

struct GlbChunks {
  std::string_view json;
  std::string_view binary;  // with its chunk header
};

GlbChunks split_glb(std::string_view bytes, const std::string& file) {
  if (!bytes.starts_with("glTF")) return {bytes, {}};
  std::array<uint32_t, 5> header{};  // magic, version, length, then the first chunk's length and type
  bytes.copy(reinterpret_cast<char*>(header.data()), sizeof header);
  if (bytes.size() < header[2] || header[2] < sizeof header + uint64_t{header[3]}) {
    throw InputError("{}: truncated: the header declares {} bytes, and the file has {}", file, header[2], bytes.size());
  }
  if (header[1] != 2) throw InputError("{}: GLB version {} is not supported; export as glTF 2.0", file, header[1]);
  std::string_view json = bytes.substr(sizeof header, header[3]);
  while (json.ends_with('\0')) json.remove_suffix(1);
  return {json, bytes.substr(0, header[2]).substr(sizeof header + header[3])};
}

std::string join_glb(std::string json, std::string_view binary) {
  json.resize((json.size() + 3) / 4 * 4, ' ');
  const std::array<uint32_t, 5> header{0x46546C67, 2, static_cast<uint32_t>(20 + json.size() + binary.size()),
                                       static_cast<uint32_t>(json.size()), 0x4E4F534A};
  return std::string(reinterpret_cast<const char*>(header.data()), sizeof header).append(json).append(binary);
}

// Assimp ignores extensions that it does not know, and then returns garbage.
void check_extensions(Json& gltf, const std::string& file) {
  Json kept = Json::array();
  for (const Json& entry : gltf.value("extensionsRequired", Json::array())) {
    const auto name = entry.get<std::string>();
    const auto about = [&](const char* word) { return name.find(word) != std::string::npos; };
    if (name == draco_extension) {
      kept.push_back(name);
    } else if (!about("_mesh_quantization") && !about("_meshopt_compression") && !about("_material") &&
               !about("_texture") && !about("_lights")) {
      throw InputError("{}: needs the glTF extension {}, which is not supported; export without it", file, name);
    }
  }
  gltf["extensionsRequired"] = kept;
}

// Only geometry is measured, so a missing or broken material, image or animation is no error.
void keep_geometry_only(Json& gltf, std::vector<std::string>& notes) {
  for (const char* key :
       {"materials", "textures", "images", "samplers", "animations", "skins", "cameras", "extensions"})
    gltf.erase(key);
  for (Json& node : gltf["nodes"]) {
    if (node.contains("extensions") && node["extensions"].contains("EXT_mesh_gpu_instancing")) {
      notes.emplace_back("EXT_mesh_gpu_instancing is ignored: the node's mesh appears once");
    }
    for (const char* key : {"skin", "camera", "weights", "extensions", "extras"}) node.erase(key);
  }
  for (Json& mesh : gltf["meshes"]) {
    for (Json& primitive : mesh.at("primitives")) {
      for (const char* key : {"material", "targets"}) primitive.erase(key);
    }
  }
  if (!gltf.contains("scenes")) {
    std::vector<bool> is_child(gltf["nodes"].size());
    for (const Json& node : gltf["nodes"]) {
      for (const Json& child : node.value("children", Json::array())) is_child.at(child.get<size_t>()) = true;
    }
    for (size_t node = 0; node < is_child.size(); ++node) {
      if (!is_child[node]) gltf["scenes"][0]["nodes"].push_back(node);
    }
  }
  if (!gltf.contains("scene")) gltf["scene"] = 0;
}

// Returns the bytes of each buffer that is a file, and adds its path to `paths`.
std::map<size_t, std::string> load_buffers(Json& gltf, const std::string& file, std::vector<std::string>& paths) {
  std::map<size_t, std::string> loaded;
  uint64_t total = 0;
  for (size_t i = 0; i < gltf["buffers"].size(); ++i) {
    Json& buffer = gltf["buffers"][i];
    const std::string uri = buffer.value("uri", "data:");
    if (uri.starts_with("data:")) continue;
    if (uri.find("://") != std::string::npos) throw InputError("{}: the buffer {} is not a local file", file, uri);
    const fs::path folder = to_path(file).parent_path();
    std::error_code ignored;
    const bool unescaped =
        fs::exists(folder / to_path(uri), ignored) && !fs::exists(folder / to_path(percent_decoded(uri)), ignored);
    const fs::path path = folder / to_path(unescaped ? uri : percent_decoded(uri));
    paths.push_back(to_text(path));
    try {
      if (fs::is_regular_file(path, ignored)) require_allowed(path, folder, "mesh");
      loaded[i] = read_file(path, bounds::mesh_file_bytes - total);
    } catch (const InputError& error) {
      throw InputError("{}: its buffer {}", file, error.what());
    }
    const uint64_t size = loaded[i].size();
    if (size < buffer.at("byteLength").get<uint64_t>()) {
      throw InputError("{}: its buffer {} is truncated: {} of {} bytes", file, uri, size, buffer["byteLength"].dump());
    }
    total += size;
  }
  return loaded;
}

}  // namespace

AssimpInput clean_gltf(std::string_view bytes, const std::string& file) {
  const GlbChunks chunks = split_glb(bytes, file);
  Json gltf = parse_json(decode_text(chunks.json, file), file);
  AssimpInput mesh;
  try {
    Json& version = gltf.at("asset").at("version");
    if (version.is_number()) version = version.dump();
    if (!version.get<std::string>().starts_with('2')) throw InputError("{}: only glTF 2.0 is supported", file);
    if (!gltf.contains("meshes") || !gltf.contains("nodes")) throw InputError("{}: has no mesh in a scene", file);
    check_extensions(gltf, file);
    keep_geometry_only(gltf, mesh.notes);
    std::map<size_t, std::string> buffers = load_buffers(gltf, file, mesh.side_files);
    for (const auto& [number, content] : buffers) mesh.side_bytes += content;
    unpack_gltf(gltf, buffers, chunks.binary.substr(std::min<size_t>(8, chunks.binary.size())), file, mesh.notes);
    for (auto& [number, content] : buffers) {
      const std::string name = fmt::format("buffer{}.bin", number);
      gltf["buffers"][number] = {{"uri", name}, {"byteLength", content.size()}};
      mesh.files[name] = std::move(content);
    }
  } catch (const Json::exception& error) {
    throw InputError("{}: not valid glTF: {}", file, error.what());
  } catch (const std::out_of_range&) {
    throw InputError("{}: not valid glTF: a node's child does not exist", file);
  }
  // In a GLB, Assimp takes buffer 0 for the binary chunk even when there is none.
  mesh.main = chunks.binary.empty() ? "mesh.gltf" : "mesh.glb";
  mesh.files[mesh.main] = chunks.binary.empty() ? dump_json(gltf) : join_glb(dump_json(gltf), chunks.binary);
  return mesh;
}

}  // namespace gsb
