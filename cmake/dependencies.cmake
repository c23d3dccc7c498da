# Finds the libraries, as a Linux distribution or vcpkg installs them. scripts/packages.txt has their names.
find_package(Threads REQUIRED)
if(GSBENCH_SOURCES)
  add_subdirectory(cmake/cross)
  set(GLSLANG_LIBRARIES glslang)
else()
  find_package(assimp REQUIRED)
  find_package(benchmark REQUIRED)
  find_package(CLI11 REQUIRED)
  find_package(fmt REQUIRED)
  find_package(glfw3 3.3 REQUIRED)
  find_package(glm REQUIRED)
  find_package(SPIRV-Tools-opt QUIET) # glslang's package links to these without finding them
  find_package(SPIRV-Tools-link QUIET)
  find_package(glslang REQUIRED)
  set(GLSLANG_LIBRARIES glslang::SPIRV glslang::glslang glslang::glslang-default-resource-limits)
  find_package(spirv_cross_core REQUIRED)
  find_package(spirv_cross_glsl REQUIRED)
  find_package(spirv_cross_hlsl REQUIRED)
  find_package(spirv_cross_msl REQUIRED)
  find_package(meshoptimizer REQUIRED)
  find_package(nlohmann_json 3.11 REQUIRED)
  find_package(pugixml 1.11 REQUIRED)
  find_package(spdlog REQUIRED)
  find_package(ZLIB REQUIRED)
  # Not through libzip's CMake package, which fails unless its programs are installed too.
  find_path(LIBZIP_INCLUDE_DIR zipconf.h REQUIRED)
  find_library(LIBZIP_LIBRARY zip REQUIRED)
  add_library(zip INTERFACE)
  target_include_directories(zip SYSTEM INTERFACE ${LIBZIP_INCLUDE_DIR})
  target_link_libraries(zip INTERFACE ${LIBZIP_LIBRARY})
  find_path(STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb REQUIRED)
  find_path(UTF8_INCLUDE_DIR utf8.h PATH_SUFFIXES utf8cpp REQUIRED)
  find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
  find_library(XXHASH_LIBRARY xxhash REQUIRED)
endif()

# glad's loader and stb's implementation: other people's C, so built without this project's warnings.
find_program(GLAD_EXECUTABLE glad HINTS ${PROJECT_SOURCE_DIR}/.cache/venv/bin REQUIRED
             DOC "glad 2: Debian's python3-glad, or pip install glad2")
set(glad_dir ${PROJECT_BINARY_DIR}/glad)
set(glad_api gl:core=4.5)
set(glad_extensions GL_ARB_pipeline_statistics_query,GL_ARB_shader_viewport_layer_array)
string(APPEND glad_extensions ,GL_NVX_gpu_memory_info,GL_ATI_meminfo)
set(glad_sources ${glad_dir}/src/gl.c)
if(GSBENCH_EGL)
  string(APPEND glad_api ,egl=1.5)
  string(APPEND glad_extensions ,EGL_EXT_device_enumeration,EGL_EXT_platform_base,EGL_EXT_platform_device)
  string(APPEND glad_extensions ,EGL_MESA_platform_surfaceless)
  list(APPEND glad_sources ${glad_dir}/src/egl.c)
endif()
add_custom_command(
  OUTPUT ${glad_sources}
  # --reproducible uses the specifications that come with glad instead of downloading them.
  COMMAND ${GLAD_EXECUTABLE} --quiet --reproducible --api ${glad_api} --extensions ${glad_extensions}
          --out-path ${glad_dir} c --loader
  COMMENT "Generating the OpenGL loader" VERBATIM)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/stb.c CONTENT "#define STBI_NO_STDIO
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb_image.h>
#include <stb_image_write.h>
")
add_library(gsbench_third_party STATIC ${glad_sources} ${PROJECT_BINARY_DIR}/stb.c)
set_target_properties(gsbench_third_party PROPERTIES UNITY_BUILD OFF)
file(MAKE_DIRECTORY ${glad_dir}/include)
target_include_directories(gsbench_third_party SYSTEM PUBLIC ${glad_dir}/include ${STB_INCLUDE_DIR} ${UTF8_INCLUDE_DIR}
                                                             ${XXHASH_INCLUDE_DIR})
target_compile_definitions(gsbench_third_party PUBLIC GLFW_INCLUDE_NONE EGL_NO_X11)
target_link_libraries(gsbench_third_party PUBLIC ${CMAKE_DL_LIBS} ${XXHASH_LIBRARY})

if(GSBENCH_VIEWER)
  include(cmake/imgui.cmake)
endif()
