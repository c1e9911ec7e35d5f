pkg_check_modules(PQ REQUIRED IMPORTED_TARGET GLOBAL libpq)
pkg_check_modules(CRYPTO REQUIRED IMPORTED_TARGET GLOBAL libcrypto)

# Only these folders touch every cell of a large input.
entrepot_layer(entrepot_etl ONLY_OPTIMISE db files input)
target_link_libraries(entrepot_etl
    PUBLIC entrepot_model entrepot_solver
    PRIVATE PkgConfig::PQ PkgConfig::CRYPTO Threads::Threads)
target_compile_definitions(entrepot_etl PRIVATE ENTREPOT_VERSION="${PROJECT_VERSION}")

file(GLOB migrations CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sql/migrations/*.sql)
entrepot_embed(entrepot_etl migrations ${migrations})
file(GLOB scripts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sql/*.sql)
entrepot_embed(entrepot_etl sql_scripts ${scripts})

entrepot_modules()
