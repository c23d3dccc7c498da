// Intel's Windows driver, and some of NVIDIA's, have drawn wrongly after direct state access to buffers, vertex arrays
// or cube maps (see docs/drivers.md). There, those calls are replaced with ones that bind the object, edit it and put
// the old one back.
#pragma once

#include <string>

namespace gsb::gl {

/// Of a driver for Windows, by its GL_VENDOR and GL_VERSION.
bool has_faulty_direct_access(const std::string& vendor, const std::string& version);
/// For those, unless the variable GSBENCH_BIND_TO_EDIT says 1 or 0.
bool needs_bind_to_edit(const std::string& vendor, const std::string& version);
/// Call it after OpenGL has been loaded.
void bind_to_edit();

}  // namespace gsb::gl
