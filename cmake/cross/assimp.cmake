# Assimp with the two importers that gsbench uses, over Draco's decoder. Their own CMake files
# cannot leave the rest out, which is most of the build's time and of the executable's size.
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)

set(draco ${from}/draco/src/draco)
file(GLOB_RECURSE sources ${draco}/attributes/*.cc ${draco}/compression/*.cc ${draco}/core/*.cc ${draco}/mesh/*.cc
     ${draco}/metadata/*.cc ${draco}/point_cloud/*.cc)
list(FILTER sources EXCLUDE REGEX "(_test|test_utils|[/_]encode(r[a-z_]*)?|_encoding)\\.cc$")
file(CONFIGURE OUTPUT ${generated}/draco/draco_features.h CONTENT "#define DRACO_MESH_COMPRESSION_SUPPORTED
#define DRACO_NORMAL_ENCODING_SUPPORTED
#define DRACO_STANDARD_EDGEBREAKER_SUPPORTED
#define DRACO_PREDICTIVE_EDGEBREAKER_SUPPORTED
#define DRACO_BACKWARDS_COMPATIBILITY_SUPPORTED
")
add_library(draco STATIC ${sources})
target_include_directories(draco PUBLIC ${from}/draco/src ${generated})

set(assimp ${from}/assimp)
file(GLOB sources ${assimp}/code/Common/*.cpp ${assimp}/code/Material/*.cpp
     ${assimp}/code/AssetLib/Collada/*.cpp ${assimp}/code/AssetLib/glTF*/*.cpp ${assimp}/code/CApi/CInterface*.cpp
     ${assimp}/code/PostProcessing/Armature*.cpp ${assimp}/code/PostProcessing/Validate*.cpp
     ${assimp}/code/PostProcessing/ProcessHelper.cpp)
list(FILTER sources EXCLUDE REGEX "(Exporter|Compression|Subdivision|Bitmap|TargetAnimation)\\.cpp$")
file(READ ${assimp}/code/Common/ImporterRegistry.cpp importers)
file(READ ${assimp}/code/Common/PostStepRegistry.cpp steps)
string(REGEX MATCHALL "ASSIMP_BUILD_NO_[A-Z0-9_]+_(IMPORTER|PROCESS)" left_out "${importers}${steps}")
list(FILTER left_out EXCLUDE REGEX "_(GLTF[12]?|COLLADA|ARMATUREPOPULATE|VALIDATEDS)_")
list(REMOVE_DUPLICATES left_out)
set(GIT_COMMIT_HASH 0)
set(ASSIMP_VERSION_MAJOR 5)
set(ASSIMP_VERSION_MINOR 2)
set(ASSIMP_VERSION_PATCH 5)
configure_file(${assimp}/revision.h.in ${generated}/revision.h)
configure_file(${assimp}/include/assimp/config.h.in ${generated}/assimp/config.h)
add_library(assimp STATIC ${sources})
list(FILTER sources INCLUDE REGEX "(glTF2?Importer|ColladaLoader|/Default[A-Za-z]+)\\.cpp$")
set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(assimp SYSTEM PUBLIC ${assimp}/include ${generated} PRIVATE ${assimp} ${assimp}/code
  ${assimp}/contrib/rapidjson/include ${headers} ${headers}/utf8cpp)
target_compile_definitions(assimp PRIVATE ${left_out} ASSIMP_BUILD_NO_EXPORT ASSIMP_BUILD_NO_OWN_ZLIB ASSIMP_ENABLE_DRACO
                           RAPIDJSON_HAS_STDSTRING=1 RAPIDJSON_NOMEMBERITERATORCLASS)
target_link_libraries(assimp PRIVATE draco pugixml zlib)
add_library(assimp::assimp ALIAS assimp)
