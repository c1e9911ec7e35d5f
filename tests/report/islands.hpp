#pragma once

#include "tests/support/database.hpp"

namespace entrepot::etl::report {

/// An invented network in the Pacific, on both sides of the 180th meridian, with markup in its names.
/// Today it is served from Auckland alone; the plan opens Suva and Nuku'alofa instead.
class Islands : public support::DatabaseTest {
protected:
    Islands() {
        const auto table = [&](const std::string& name, std::string_view content) {
            support::write_file(folder.path() / "islands" / (name + ".csv"), content);
        };
        table("sites",
              "site,kind,name,latitude,longitude,fixed_cost_per_year,capacity_per_year\n"
              "P,plant,<img src=x>,-36.6,174.7,,\n"
              "SUV,warehouse,Suva,-18.14,178.44,1000,14600\n"
              "TBU,warehouse,Nuku'álofa,-21.14,-175.2,1000,\n"
              "AKL,warehouse,</script><b class=injected>{{style}},-36.85,174.76,90000,\n"
              "C1,customer,Nadi,-17.8,177.42,,\n"
              "C2,customer,Labasa,-16.43,179.38,,\n"
              "C3,customer,Neiafu,-18.65,-173.98,,\n");
        table("items",
              "item,kind,name,unit_value,weight_kg,order_cost\nF1,product,Kava,20,10,50\nF2,product,Rice,4,20,50\n");
        table("demand", "customer,product,mean_per_day,std_per_day\nC1,F1,20,5\nC2,F1,10,3\nC3,F1,8,2\nC1,F2,10,4\n");
        table("sources", "site,item,unit_cost,lead_days\nP,F1,1,2\nP,F2,1,2\n");
        table("rates", "leg,mode,cost_per_tonne_km,km_per_day\ninbound,sea,0.01,600\noutbound,air,0.5,5000\n");
        table("baseline", "site,customer\nP,\nAKL,C1\nAKL,C2\nAKL,C3\n");
        table("scenario_changes",
              "scenario,step,table_name,filter,column_name,operation,value\n"
              "no tonga,1,sites,site=TBU,status,set,closed\n"
              "no tonga,2,sites,site=SUV,capacity_per_year,set,\n"
              "stuck,1,sites,kind=warehouse,capacity_per_year,set,10\n");
        succeed({"import", "islands", "--network", "islands"});
    }

    /// The page that `entrepot report` writes with these flags.
    std::string page(std::vector<std::string> flags) {
        flags.insert(flags.begin(), {"report", "--to", "page.html"});
        succeed(flags);
        return support::read_file(folder / "page.html");
    }
};

}  // namespace entrepot::etl::report
