pkg_check_modules(PQ REQUIRED IMPORTED_TARGET GLOBAL libpq)

# Only these folders touch every cell of a large input.
entrepot_layer(entrepot_etl ONLY_OPTIMISE db files input places
    GROUPS "alternatives|batch|results|run|stress" "candidates|formulation|generate|report|scenario" "db|input|places")
target_link_libraries(entrepot_etl
    PUBLIC entrepot_model entrepot_solver
    PRIVATE PkgConfig::PQ Threads::Threads)

file(GLOB migrations CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sql/migrations/*.sql)
entrepot_embed(entrepot_etl migrations ${migrations})
file(GLOB scripts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sql/*.sql)
entrepot_embed(entrepot_etl sql_scripts ${scripts})

entrepot_modules()
