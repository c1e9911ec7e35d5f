#include "tests/etl/networks.hpp"

#include <cmath>
#include <sstream>

#include "model/input/assemble.hpp"

namespace entrepot::planning_tests {
namespace {

std::vector<std::string> pieces_of(const std::string& text, char separator) {
    std::vector<std::string> pieces;
    std::istringstream stream(text);
    for (std::string piece; std::getline(stream, piece, separator);) pieces.push_back(piece);
    return pieces;
}

}  // namespace

Tables two_towns() {
    return {{"sites", "site,kind,fixed_cost_per_year\nW1,warehouse,1000\nW2,warehouse,1000\nC1,customer\nC2,customer"},
            {"items", "item,kind,unit_value,order_cost,service_level\nF,product,100,50,0.95"},
            {"demand", "customer,product,mean_per_day,std_per_day\nC1,F,10,5\nC2,F,10,5"},
            {"lanes", "origin,destination,mode,cost_per_unit\nW1,C1,van,1\nW1,C2,van,1.4\nW2,C1,van,1.5\nW2,C2,van,1"},
            {"settings", "setting,value\nlead_days,4"}};
}

double town_stock_cost(int customers) {
    return std::sqrt(2 * 50 * 3650.0 * customers * 25) + 25 * z_95 * std::sqrt(4 * 25.0 * customers);
}

Tables hub_and_spoke() {
    return {{"sites",
             "site,kind,fixed_cost_per_year,handling_cost_per_unit,closing_cost\nP,plant\nH,warehouse,1000,0.5\n"
             "W,warehouse,300\nOLD,warehouse,4000,0,2000\nA,customer\nB,customer\nC,customer\nD,customer"},
            {"site_sizes",
             "site,size,fixed_cost_per_year,capacity_per_year,opening_cost\nW,small,,500\nW,large,500,2000,1000"},
            {"items", "item,kind,unit_value,weight_kg,service_level\nF,product,40,10,0.95"},
            {"demand",
             "customer,product,mean_per_day,std_per_day,unserved_cost_per_unit\nA,F,10,3\nB,F,5,4\nC,F,2,0\nD,F,1,0,3"},
            {"sources", "site,item,unit_cost,lead_days,co2_kg_per_unit\nP,F,1,4,2"},
            {"lanes",
             "origin,destination,mode,cost_per_unit,transit_days\nP,H,van,1,0\nH,W,van,1,1\nW,A,van,1,0\nH,B,van,1,0\n"
             "P,C,van,2,0\nH,D,van,9,0\nP,OLD,van,2,0\nOLD,A,van,2,0\nOLD,B,van,2,0\nOLD,C,van,2,0\nOLD,D,van,2,0"},
            {"settings", "setting,value\ndays_per_year,100\nco2_cost_per_tonne,100"}};
}

Tables four_echelons() {
    return {
        {"sites",
         "site,kind,latitude,longitude,status,fixed_cost_per_year,handling_cost_per_unit,capacity_per_year,storage_m3\n"
         "S1,supplier,50,4,,300,0.01\nS2,supplier,48,9,,200\n"
         "P1,plant,51,6,,4000,0.05,30000\nP2,plant,47,8,,5000,0.04\n"
         "W1,warehouse,52,5,,3000,0.2,20000,60\nW2,warehouse,46,9,,3500,0.3,40000\nW3,warehouse,60,30,open,700\n"
         "C1,customer,52.4,4.9\nC2,customer,51,3.7\nC3,customer,45.5,9.2\nC4,customer,48.1,11.6"},
        {"items",
         "item,kind,unit_value,weight_kg,volume_m3,capacity_use,order_cost\n"
         "F1,product,90,20,0.1,,200\nF2,product,8,5,0.02,0.5,150\nR1,material,3,2"},
        {"demand",
         "customer,product,mean_per_day,std_per_day\n"
         "C1,F1,20,12\nC1,F2,15,9\nC2,F1,12,15\nC2,F2,9,3\nC3,F1,25,10\nC3,F2,11,0\nC4,F1,8,7\nC4,F2,14,20"},
        {"sources",
         "site,item,unit_cost,lead_days,capacity_per_year,fixed_cost_per_year\n"
         "S1,R1,0.1,,40000,50\nS2,R1,0.6\nS2,F2,0.5,6,5000,20\nP1,F1,1,3,,400\nP1,F2,0.8,2\nP2,F1,1.1,5,,300\nP2,F2,0."
         "9,2"},
        {"bom", "product,material,quantity\nF1,R1,4\nF2,R1,1"},
        {"rates",
         "leg,mode,cost_per_tonne,cost_per_tonne_km,km_per_day,fixed_days\n"
         "supply,truck,8,0.08,600,1\ninbound,truck,10,0.1,600,1\ninbound,rail,25,0.04,220,5\noutbound,van,30,0.35,300,"
         "0.5"},
        {"lanes",
         "origin,destination,mode,cost_per_tonne,transit_days,fixed_cost_per_year,capacity_tonnes_per_year\n"
         "P1,W1,shuttle,1,1,150,100\nW1,C1,bike,5,0.5,80"},
        {"stocking", "warehouse,product,fixed_cost_per_year\nW1,F1,120\nW2,F2,60"},
        {"settings", "setting,value\nmax_warehouses,3"}};
}

Tables with(Tables tables, const Tables& replacements) {
    for (const auto& [name, text] : replacements) tables[name] = text;
    return tables;
}

Tables with_changes(const Tables& tables, const std::string& rows) {
    return with(tables, {{"scenario_changes", "scenario,step,table_name,filter,column_name,operation,value\n" + rows}});
}

model::Input input_of(const Tables& tables) {
    model::Input input;
    for (const auto& [name, text] : tables) {
        const std::vector<std::string> lines = pieces_of(text, '\n');
        const std::vector<std::string> header = pieces_of(lines.at(0), ',');
        for (std::size_t line = 1; line < lines.size(); ++line) {
            const std::size_t row = input[name].add_row();
            const std::vector<std::string> cells = pieces_of(lines[line], ',');
            for (std::size_t column = 0; column < cells.size(); ++column)
                input[name].set(row, header.at(column), cells[column]);
        }
    }
    return input;
}

model::Network network_of(const model::Input& input) {
    const std::vector<model::Problem> problems = model::validate(input);
    if (model::has_errors(problems)) throw std::invalid_argument(model::describe(problems.front()));
    return model::assemble(input);
}

}  // namespace entrepot::planning_tests
