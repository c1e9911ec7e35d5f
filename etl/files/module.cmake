pkg_check_modules(FILE_FORMATS REQUIRED IMPORTED_TARGET GLOBAL libzip pugixml uchardet libutf8proc xlsxwriter)
find_library(CSV_LIBRARY csv REQUIRED)
target_link_libraries(entrepot_etl PRIVATE PkgConfig::FILE_FORMATS ${CSV_LIBRARY})

file(GLOB example_tables CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/europe/*.csv)
entrepot_embed(entrepot_etl example_network ${example_tables})
