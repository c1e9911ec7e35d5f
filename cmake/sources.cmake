# Most of a small file's compile time goes on library headers and the templates that it shares with its neighbours.
# So the sources of a folder, or of a group of folders, are compiled together, and the common headers are precompiled.
# A name in an anonymous namespace must therefore be unique in its folder or group.
set(ENTREPOT_BATCH_SIZE 60 CACHE STRING "The most sources to compile together. Fewer make an edit quicker to build.")

# Adds every source below the calling folder to a target.
#     ONLY_OPTIMISE folders...   a release build gives these folders -O2, and the others -O1, which compiles faster
#     GROUPS patterns...         the folders whose names match one, such as "run|stress", count as the first of them
function(entrepot_sources target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "ONLY_OPTIMISE;GROUPS")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} *.cpp)
    target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
    while(sources)
        list(GET sources 0 first)
        get_filename_component(folder ${first} DIRECTORY)
        get_filename_component(name ${folder} NAME)
        set(pattern "^${folder}/[^/]*$")
        foreach(group ${arg_GROUPS})
            if(name MATCHES "^(${group})$")
                set(pattern "(^|/)(${group})/[^/]*$")
            endif()
        endforeach()
        set(files ${sources})
        list(FILTER files INCLUDE REGEX ${pattern})
        list(REMOVE_ITEM sources ${files})
        entrepot_write_batches(files ${folder} ${files})
        if(arg_ONLY_OPTIMISE AND NOT name IN_LIST arg_ONLY_OPTIMISE AND NOT CMAKE_UNITY_BUILD)
            set_source_files_properties(${files} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
        endif()
        target_sources(${target} PRIVATE ${files})
    endwhile()
endfunction()

# Writes files that include a folder's sources, in even shares. CMake's own unity files hold absolute paths, which
# would keep two checkouts from sharing a compiler cache.
function(entrepot_write_batches result folder)
    # The lint preset has CMake join the sources.
    if(CMAKE_UNITY_BUILD OR ENTREPOT_BATCH_SIZE EQUAL 1)
        list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
        set(${result} ${ARGN} PARENT_SCOPE)
        return()
    endif()
    list(LENGTH ARGN count)
    math(EXPR last "(${count} - 1) / ${ENTREPOT_BATCH_SIZE}")
    set(batches "")
    foreach(batch RANGE ${last})
        math(EXPR first "${batch} * ${count} / (${last} + 1)")
        math(EXPR length "(${batch} + 1) * ${count} / (${last} + 1) - ${first}")
        list(SUBLIST ARGN ${first} ${length} lines)
        list(TRANSFORM lines REPLACE "(.+)" "#include \"\\1\"\n")
        list(JOIN lines "" text)
        set(path ${PROJECT_BINARY_DIR}/${folder}/batch_${batch}.cpp)
        file(CONFIGURE OUTPUT ${path} CONTENT "@text@" @ONLY)
        list(APPEND batches ${path})
    endforeach()
    set(${result} ${batches} PARENT_SCOPE)
endfunction()

set(ENTREPOT_COMMON_HEADERS
    <algorithm> <array> <atomic> <chrono> <cmath> <filesystem> <functional> <map> <memory> <numeric> <optional> <set>
    <span> <string> <unordered_map> <vector> <fmt/format.h>)

# A target that only holds precompiled headers: the common ones and those given. Others share them through
# target_precompile_headers(... REUSE_FROM name).
function(entrepot_headers name)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/${name}.cpp CONTENT "")
    add_library(${name} OBJECT ${PROJECT_BINARY_DIR}/generated/${name}.cpp)
    set_target_properties(${name} PROPERTIES UNITY_BUILD OFF)
    target_link_libraries(${name} PRIVATE fmt::fmt)
    target_precompile_headers(${name} PRIVATE ${ENTREPOT_COMMON_HEADERS} ${ARGN})
endfunction()

# A layer's library, from every source below the calling folder. The other arguments are those of entrepot_sources.
function(entrepot_layer name)
    add_library(${name} STATIC)
    entrepot_sources(${name} ${ARGN})
    target_link_libraries(${name} PUBLIC fmt::fmt)
    target_precompile_headers(${name} REUSE_FROM entrepot_common_headers)
endfunction()

# Reads the module.cmake of each folder below the calling one, where a part adds its own libraries and assets.
macro(entrepot_modules)
    file(GLOB_RECURSE modules CONFIGURE_DEPENDS module.cmake)
    foreach(module ${modules})
        include(${module})
    endforeach()
endmacro()
