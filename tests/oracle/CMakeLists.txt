# The oracle shares no code with the solver, so that a fault in one cannot hide in the other.
pkg_check_modules(CLP REQUIRED IMPORTED_TARGET GLOBAL clp)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} *.cpp)
entrepot_write_batches(batches tests/oracle ${sources})
add_library(entrepot_oracle STATIC ${batches})
target_link_libraries(entrepot_oracle PUBLIC entrepot_model PRIVATE PkgConfig::CLP)
target_compile_options(entrepot_oracle PRIVATE -O2)

add_subdirectory(tests)
