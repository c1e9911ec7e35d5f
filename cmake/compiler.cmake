set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# Without contraction, sums round the same way whichever instruction set a scan picks at run time.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -ffp-contract=off)
# Nothing reads errno after a square root, and setting it keeps loops from being vectorised.
add_compile_options(-fno-math-errno)
# g++ 12 reports overlaps that are not there in std::string's operator+ (GCC bug 105329).
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
if(ENTREPOT_WERROR)
    add_compile_options(-Werror)
endif()
set(ENTREPOT_SANITIZER_OPTIONS -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
if(ENTREPOT_SANITIZE)
    add_compile_options(${ENTREPOT_SANITIZER_OPTIONS})
    add_link_options(${ENTREPOT_SANITIZER_OPTIONS})
endif()

find_program(CCACHE ccache)
if(CCACHE)
    # Without these settings, ccache passes over whatever uses a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER
        env CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_ctime,include_file_mtime ${CCACHE})
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold ENTREPOT_HAS_MOLD)
if(ENTREPOT_HAS_MOLD)
    add_link_options(-fuse-ld=mold)
endif()
