# Builds files into a target. This makes the function
#     std::span<const entrepot::EmbeddedFile> entrepot::embedded::<name>()
# which the generated header "embedded/<name>.hpp" declares. The files come in the order given.
function(entrepot_embed target name)
    set(folder ${PROJECT_BINARY_DIR}/generated/embedded)
    file(CONFIGURE OUTPUT ${folder}/${name}.hpp CONTENT [[
#pragma once

#include "support/embedded_file.hpp"

namespace entrepot::embedded {
std::span<const EmbeddedFile> @name@();
}
]] @ONLY)

    # The assembler reads the files itself, which takes no time whatever their size. Each hash is there so that the
    # source changes with the file, which is all that a compiler cache looks at.
    set(source "#include \"embedded/${name}.hpp\"\n")
    set(entries "")
    set(count 0)
    foreach(file ${ARGN})
        get_filename_component(path ${file} ABSOLUTE)
        get_filename_component(file_name ${file} NAME)
        file(SHA1 ${path} hash)
        file(SIZE ${path} size)
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
        set(symbol entrepot_${name}_${count}_${hash})
        string(APPEND source
            "asm(R\"(.pushsection .rodata\n${symbol}: .incbin \"${path}\"\n.byte 0\n.popsection)\");\n"
            "extern \"C\" __attribute__((visibility(\"hidden\"))) const char ${symbol}[];\n")
        string(APPEND entries "        {\"${file_name}\", {${symbol}, ${size}}},\n")
        math(EXPR count "${count} + 1")
    endforeach()
    string(APPEND source "std::span<const entrepot::EmbeddedFile> entrepot::embedded::${name}() {\n"
        "    static const EmbeddedFile files[] = {\n${entries}    };\n    return files;\n}\n")
    file(CONFIGURE OUTPUT ${folder}/${name}.cpp CONTENT "@source@" @ONLY)

    target_sources(${target} PRIVATE ${folder}/${name}.cpp)
    target_include_directories(${target} PUBLIC ${PROJECT_BINARY_DIR}/generated)
    set_source_files_properties(${folder}/${name}.cpp TARGET_DIRECTORY ${target}
        PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
endfunction()
