include(GNUInstallDirs)

set(manual_page ${CMAKE_CURRENT_BINARY_DIR}/entrepot.1.gz)
set(completion ${CMAKE_CURRENT_BINARY_DIR}/entrepot)
install(TARGETS entrepot)
# Written when installing, so that building the binary alone is enough.
install(CODE "
    execute_process(COMMAND \"$<TARGET_FILE:entrepot>\" manual-page COMMAND gzip -9n
        OUTPUT_FILE \"${manual_page}\" COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND \"$<TARGET_FILE:entrepot>\" bash-completion
        OUTPUT_FILE \"${completion}\" COMMAND_ERROR_IS_FATAL ANY)")
install(FILES ${manual_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ../README.md ../NOTICE.md TYPE DOC OPTIONAL)
install(FILES ../LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY ../docs TYPE DOC)
# Not with the docs, which slim Debian images leave out.
install(DIRECTORY ../examples ../cron ../sql DESTINATION ${CMAKE_INSTALL_DATADIR}/entrepot
    PATTERN *.py PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The entrepot authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Reads a supply network from PostgreSQL, chooses sites, flows and stock policies\nat the least yearly cost, and writes the plan back with a proven bound.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The server is for the private database, without which a fresh install could plan nothing.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "postgresql (>= 14), postgresql-client, iso-codes, libtimezonemap-data, weather-util-data")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cron | systemd, bash-completion, python3, slurm-client")
include(CPack)
