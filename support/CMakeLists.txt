entrepot_layer(entrepot_support)
target_link_libraries(entrepot_support PUBLIC Threads::Threads)
