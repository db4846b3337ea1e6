cmake_minimum_required(VERSION 3.18)

file(STRINGS include/wedge/wedge.h version_lines REGEX "#define WEDGE_VERSION_")
string(REGEX MATCHALL "[0-9]+" version_parts "${version_lines}")
list(JOIN version_parts . version)
project(wedge VERSION ${version} LANGUAGES C
        DESCRIPTION "Optimization with very many constraints, split across MPI ranks")

option(WEDGE_WERROR "Treat warnings as errors" OFF)
option(WEDGE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(WEDGE_TESTS "Build the tests" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(MPI REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)
pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET hdf5-openmpi>=1.10.7 hdf5>=1.10.7)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET
                  scalapack-openmpi openblas lapacke jansson liblzf zlib)
pkg_check_modules(XXHASH REQUIRED libxxhash>=0.8) # only its header is used
find_library(MUMPS_LIBRARY dmumps REQUIRED)
find_library(AMPL_LIBRARY amplsolver REQUIRED)
find_path(AMPL_HEADERS asl.h PATH_SUFFIXES ampl-netlib-solvers asl REQUIRED)

# Fused multiply-adds would make the bits of a result depend on the kernel.
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -ffp-contract=off -fno-math-errno)
add_compile_definitions(_DEFAULT_SOURCE _XOPEN_SOURCE=700)
if(WEDGE_WERROR)
  add_compile_options(-Werror)
endif()
if(WEDGE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=address,undefined)
  add_library(sanitizer_hooks OBJECT tests/sanitizer_hooks.c)
  link_libraries($<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:$<TARGET_OBJECTS:sanitizer_hooks>>)
endif()

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
file(GLOB command_sources CONFIGURE_DEPENDS src/cli/*.c)
list(REMOVE_ITEM library_sources ${command_sources})

# No trap is ever enabled, and without this the compiler keeps comparisons off vectors.
set_source_files_properties(src/sweep/screen.c PROPERTIES COMPILE_OPTIONS -fno-trapping-math)

# The command and the unit tests link these objects directly; users link the shared library.
add_library(wedge_objects OBJECT ${library_sources})
target_include_directories(wedge_objects PUBLIC include src)
target_include_directories(wedge_objects SYSTEM PRIVATE ${AMPL_HEADERS} ${XXHASH_INCLUDE_DIRS})
target_link_libraries(wedge_objects PUBLIC MPI::MPI_C PkgConfig::HDF5 PkgConfig::LIBRARIES
                      ${MUMPS_LIBRARY} ${AMPL_LIBRARY} ${CMAKE_DL_LIBS} m)

add_library(wedge SHARED)
add_library(wedge::wedge ALIAS wedge)
target_include_directories(wedge PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(wedge PUBLIC MPI::MPI_C PRIVATE wedge_objects)
set_target_properties(wedge PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

add_executable(wedge_command ${command_sources})
target_link_libraries(wedge_command PRIVATE wedge_objects)
set_target_properties(wedge_command PROPERTIES OUTPUT_NAME wedge)

add_executable(own_rows examples/own_rows.c)
target_link_libraries(own_rows PRIVATE wedge::wedge m)

include(packaging/install.cmake)

if(WEDGE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
