find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_executable(entrepot)
entrepot_sources(entrepot)
target_precompile_headers(entrepot PRIVATE ${ENTREPOT_COMMON_HEADERS} <nlohmann/json.hpp>)
set_target_properties(entrepot PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(entrepot PRIVATE entrepot_etl CLI11::CLI11 nlohmann_json::nlohmann_json)
# Parsing flags and printing take no time to speak of, and these headers take long to optimise.
target_compile_options(entrepot PRIVATE -O0)

entrepot_embed(entrepot manual_parts ../packaging/entrepot.1.in ../packaging/completion.bash)

entrepot_modules()
