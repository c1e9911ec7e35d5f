find_package(Boost REQUIRED)

entrepot_layer(entrepot_model GROUPS "analysis|evaluator|input|network" "policy|simulation")
target_link_libraries(entrepot_model PUBLIC entrepot_support fmt::fmt PRIVATE Boost::headers)
