#include "impl/base/allowed.hpp"
#include "impl/base/bounds.hpp"
#include "impl/base/channel.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/import.hpp"

namespace gsb {
namespace {

// Both limits are generous for a compressed file, which may hold a triangle in two bytes.
double import_seconds(uint64_t bytes) { return 6 + 4 * static_cast<double>(bytes) / bounds::mebibyte; }
uint64_t import_memory(uint64_t bytes) {
  return std::min(2048 * bounds::mebibyte + 200 * bytes, 65536 * bounds::mebibyte);
}

}  // namespace

ImportedMesh load_mesh(const fs::path& path) {
  ChildLink child({"internal-import"});
  child.send({{"path", to_text(path)}, {"allowed", allowed_folders()}});
  std::error_code unknown;
  const uint64_t size = fs::file_size(path, unknown);
  try {
    // A glTF's buffers are not known yet, and may be large and on a slow disk.
    Message reply = child.receive(30 + import_seconds(unknown ? 0 : size));
    if (reply.head.contains("bytes")) reply = child.receive(import_seconds(reply.head["bytes"]));
    if (reply.head.contains("error")) throw InputError("{}", reply.head["error"].get<std::string>());
    return {deserialize_mesh(reply.body), reply.head["hash"], reply.head["notes"], reply.head["strays"],
            reply.head["side_files"]};
  } catch (const ChildLost& error) {
    throw InputError("{}: could not be read; try it in another format. The importer {}", to_text(path), error.what());
  }
}

int serve_mesh_import() {
  const ParentLink parent;
  const std::optional<Message> request = parent.receive();
  if (!request) return 1;
  const auto file = request->head["path"].get<std::string>();
  try {
    allow_folders(request->head["allowed"]);
    const ImportedMesh imported = import_mesh(to_path(file), [&](uint64_t bytes) {
      os::limit_memory(import_memory(bytes));
      parent.send({{"bytes", bytes}});
    });
    parent.send({{"hash", imported.hash},
                 {"notes", imported.notes},
                 {"strays", imported.strays},
                 {"side_files", imported.side_files}},
                serialize_mesh(imported.mesh));
  } catch (const InputError& error) {
    parent.send({{"error", error.what()}});
  } catch (const std::bad_alloc&) {
    parent.send({{"error", file + ": could not be read within the importer's memory limit"}});
  }
  return 0;
}

}  // namespace gsb
