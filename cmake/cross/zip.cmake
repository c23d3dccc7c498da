# zlib, with the minizip that Assimp wants, and libzip with no other method and no encryption.
list(APPEND zlib_sources adler32 crc32 deflate inffast inflate inftrees trees uncompr zutil contrib/minizip/ioapi
     contrib/minizip/unzip)
list(TRANSFORM zlib_sources REPLACE "(.+)" ${from}/zlib/\\1.c)
add_library(zlib STATIC ${zlib_sources})
target_include_directories(zlib SYSTEM PUBLIC ${from}/zlib ${from}/zlib/contrib/minizip)
set_target_properties(zlib PROPERTIES UNITY_BUILD OFF)
add_library(ZLIB::ZLIB INTERFACE IMPORTED GLOBAL) # not an alias, which libzip would have to export
target_link_libraries(ZLIB::ZLIB INTERFACE zlib)

block()
  set(ZLIB_INCLUDE_DIR ${from}/zlib)
  set(ZLIB_LIBRARY zlib)
  foreach(name ENABLE_COMMONCRYPTO ENABLE_GNUTLS ENABLE_MBEDTLS ENABLE_OPENSSL ENABLE_WINDOWS_CRYPTO ENABLE_BZIP2
               ENABLE_LZMA BUILD_TOOLS BUILD_REGRESS BUILD_EXAMPLES BUILD_DOC BUILD_SHARED_LIBS LIBZIP_DO_INSTALL
               CMAKE_UNITY_BUILD)
    set(${name} OFF)
  endforeach()
  add_subdirectory(${from}/libzip libzip EXCLUDE_FROM_ALL SYSTEM)
endblock()
