#include "etl/files/postcodes.hpp"

#include <fmt/core.h>

#include "etl/files/names.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

bool is_united_states(std::string_view country) {
    return is_among(name_key(country), " us usa unitedstates unitedstatesofamerica ");
}

bool has_zips_from_zero(std::string_view state) {
    return is_among(name_key(state),
                    " ct ma me nh nj ny pr ri vi vt connecticut massachusetts maine newhampshire newjersey newyork"
                    " puertorico rhodeisland virginislands vermont ");
}

bool is_us_state(std::string_view state) {
    return has_zips_from_zero(state) ||
           is_among(
               name_key(state),
               " ak al ar az ca co dc de fl ga hi ia id il in ks ky la md mi mn mo ms mt nc nd ne nm nv oh ok or pa"
               " sc sd tn tx ut va wa wi wv wy alabama alaska arizona arkansas california colorado delaware"
               " districtofcolumbia florida georgia hawaii idaho illinois indiana iowa kansas kentucky louisiana"
               " maryland michigan minnesota mississippi missouri montana nebraska nevada newmexico northcarolina"
               " northdakota ohio oklahoma oregon pennsylvania southcarolina southdakota tennessee texas utah"
               " virginia washington westvirginia wisconsin wyoming ");
}

bool has_five_digit_code(const model::Table& table) {
    for (std::size_t row = 0; row < table.size(); ++row) {
        if (table.cell(row, "postcode").size() == 5 && all_digits(table.cell(row, "postcode"))) return true;
    }
    return false;
}

}  // namespace

bool names_zip_codes(std::string_view header) {
    return name_key(header).find("zip") != std::string::npos;
}

bool is_all_in_united_states(const model::Table& places) {
    bool any = false;
    for (std::size_t row = 0; row < places.size(); ++row) {
        const std::string_view country = places.cell(row, "country");
        const std::string_view region = places.cell(row, "region");
        if (country.empty() && region.empty()) continue;
        if (country.empty() ? !is_us_state(region) : !is_united_states(country)) return false;
        any = true;
    }
    return any;
}

void restore_zip_codes(TablePart& part) {
    model::Table& table = part.table;
    if (!table.spec().find("postcode")) return;
    const bool column_shows_it = part.has_zip_codes && has_five_digit_code(table);
    std::size_t count = 0;
    std::string example;
    std::size_t line = 0;
    for (std::size_t row = 0; row < table.size(); ++row) {
        const std::string written(table.cell(row, "postcode"));
        // A data frame with gaps writes whole numbers as 2134.0.
        const bool has_point = written.ends_with(".0") && all_digits(written.substr(0, written.size() - 2));
        std::string code = has_point ? written.substr(0, written.size() - 2) : written;
        const std::string_view country = table.cell(row, "country");
        const std::string_view region = table.cell(row, "region");
        const bool is_zip = !country.empty()  ? is_united_states(country)
                            : !region.empty() ? has_zips_from_zero(region)
                                              : column_shows_it;
        const std::size_t digits = std::min(code.find('-'), code.size());
        if (is_zip && all_digits(code.substr(0, digits))) {
            if (digits == 3 || digits == 4) code.insert(0, 5 - digits, '0');
            if (digits == 7 || digits == 8) code.insert(0, 9 - digits, '0');  // with its four extra digits
        }
        if (code == written) continue;
        table.set(row, "postcode", code);
        if (count++ > 0) continue;
        example = fmt::format("{} is read as {}", written, code);
        line = part.findings.line_of(row);
    }
    if (count == 0) return;
    part.findings.note(line,
                       fmt::format("has codes that were saved as numbers: {}{}", example,
                                   count > 1 ? fmt::format(", and {} more likewise", count - 1) : ""),
                       "postcode");
}

}  // namespace entrepot::etl::files
