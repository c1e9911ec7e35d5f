find_package(nlohmann_json REQUIRED)
target_link_libraries(entrepot_etl PRIVATE nlohmann_json::nlohmann_json)

# The scripts are joined in this order, and main.js runs as soon as it is reached.
set(web ${CMAKE_CURRENT_LIST_DIR}/web)
file(GLOB report_scripts CONFIGURE_DEPENDS ${web}/*.js)
list(REMOVE_ITEM report_scripts ${web}/main.js)
entrepot_embed(entrepot_etl report_files
    ${report_scripts} ${web}/main.js ${web}/page.html ${web}/report.css ${CMAKE_CURRENT_LIST_DIR}/outlines/countries.json)
