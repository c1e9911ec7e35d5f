add_test(NAME Layers.IncludesGoOneWay COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${PROJECT_SOURCE_DIR})
add_test(NAME Layers.PlantedFaultsAreFound COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_test)
