find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# Of the copies of a template or an inline function, the linker keeps the first. So the best optimised objects go first.
add_executable(entrepot
    $<TARGET_OBJECTS:entrepot_solver> $<TARGET_OBJECTS:entrepot_model> $<TARGET_OBJECTS:entrepot_etl>)
entrepot_sources(entrepot GROUPS "cli|commands|output")
# Precompiled headers pay only if several batches read them.
if(ENTREPOT_BATCH_SIZE LESS 12)
    target_precompile_headers(entrepot PRIVATE ${ENTREPOT_COMMON_HEADERS} <nlohmann/json.hpp>)
endif()
set_target_properties(entrepot PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(entrepot PRIVATE entrepot_etl CLI11::CLI11 nlohmann_json::nlohmann_json)
# Parsing flags and printing take no time to speak of, and these headers take long to optimise.
target_compile_options(entrepot PRIVATE -O0)

entrepot_embed(entrepot manual_parts ../packaging/entrepot.1.in ../packaging/completion.bash)

entrepot_modules()
