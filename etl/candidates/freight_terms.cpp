#include "etl/candidates/freight_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "etl/places/data_files.hpp"
#include "etl/places/name_key.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl::candidates {
namespace {

constexpr double kg_per_pound = 0.45359237;

enum class Counts : std::uint8_t { weight, distance, units, shipments };

struct QuotedUnit {
    std::string_view name;
    std::string_view spellings;
    Counts counts;
    double size = 1;  // in kg or km
};

// In the order in which they are tried, so that "tonne" is not read as "ton".
constexpr std::array<QuotedUnit, 10> quoted_units{{
    {"short ton", "shortton uston", Counts::weight, 2000 * kg_per_pound},
    {"tonne", "tonne metricton", Counts::weight, 1000},
    {"ton", "ton", Counts::weight, 0},
    {"hundredweight of 100 lb", "hundredweight cwt", Counts::weight, 100 * kg_per_pound},
    {"pound", "pound lb", Counts::weight, kg_per_pound},
    {"kg", "kilogram kg", Counts::weight, 1},
    {"mile", "mile mi", Counts::distance, km_per_mile},
    {"km", "kilometre kilometer km", Counts::distance, 1},
    {"unit", "unit", Counts::units},
    {"shipment", "shipment delivery load truck", Counts::shipments},
}};

/// Takes a unit off the front of letters such as "tonmile".
const QuotedUnit* take_unit(std::string_view& letters) {
    if (letters.starts_with("per")) letters.remove_prefix(3);
    for (const QuotedUnit& unit : quoted_units) {
        for (std::string_view rest = unit.spellings; !rest.empty();) {
            const std::string_view spelling = places::take_until(rest, ' ');
            if (!letters.starts_with(spelling)) continue;
            letters.remove_prefix(spelling.size());
            if (letters.starts_with('s')) letters.remove_prefix(1);
            return &unit;
        }
    }
    return nullptr;
}

struct Quote {
    double amount = 0;
    const QuotedUnit* load = nullptr;
    const QuotedUnit* distance = nullptr;
};

std::optional<Quote> read_quote(std::string_view text) {
    for (const std::string_view sign : {"$", "€", "£"}) {
        if (text.starts_with(sign)) text.remove_prefix(sign.size());
    }
    const std::size_t length = std::min(text.find_first_not_of("0123456789."), text.size());
    const auto amount = model::parse_number(text.substr(0, length));
    std::string words = places::plain_words(text.substr(length));
    std::erase(words, ' ');
    if (!amount || *amount > model::largest_number || words.empty()) return std::nullopt;
    Quote quote{*amount};
    for (std::string_view letters = words; !letters.empty();) {
        const QuotedUnit* unit = take_unit(letters);
        if (unit == nullptr) return std::nullopt;
        const QuotedUnit*& slot = unit->counts == Counts::distance ? quote.distance : quote.load;
        if (slot != nullptr) return std::nullopt;
        slot = unit;
    }
    // A ton-mile is American, and a ton-km metric.
    if (quote.load != nullptr && quote.load->size == 0 && quote.distance != nullptr)
        quote.load = &quoted_units.at(quote.distance->name == "mile" ? 0 : 1);
    return quote;
}

void refuse_bare_ton(std::string_view flag, std::string_view text, const QuotedUnit& unit) {
    if (unit.size == 0)
        throw UsageError(fmt::format(R"({} "{}": write short-ton for 2,000 lb, or tonne for 1,000 kg)", flag, text));
}

}  // namespace

FreightTerms read_freight(const std::vector<std::string>& prices) {
    FreightTerms terms;
    for (const std::string& price : prices) {
        const auto quote = read_quote(price);
        if (!quote) {
            throw UsageError(
                fmt::format("--freight \"{}\" is no price that can be read. Give an amount and what it is for, as in "
                            "0.18/ton-mile, "
                            "0.12/tonne-km, 0.002/unit-mile, 2.50/mile, 4/cwt or 12/shipment",
                            price));
        }
        const QuotedUnit& load = quote->load != nullptr ? *quote->load : quoted_units.back();
        refuse_bare_ton("--freight", price, load);
        const bool by_km = quote->distance != nullptr;
        const double amount = quote->amount / (by_km ? quote->distance->size : 1);
        if (load.counts == Counts::shipments) {
            terms.by_shipment[by_km ? "cost_per_km" : "cost_per_shipment"] += amount;
        } else if (load.counts == Counts::units) {
            terms.by_unit[by_km ? "cost_per_tonne_km" : "cost_per_tonne"] += amount;
        } else {
            terms.by_weight[by_km ? "cost_per_tonne_km" : "cost_per_tonne"] += amount * 1000 / load.size;
        }
        terms.as_read.push_back(fmt::format("{} per {}{}{}", quote->amount, load.name, by_km ? " and " : "",
                                            by_km ? quote->distance->name : ""));
    }
    return terms;
}

double read_weight_kg(std::string_view flag, std::string_view text) {
    const auto quote = read_quote(text);
    if (!quote || quote->amount == 0 || quote->distance != nullptr || quote->load->counts != Counts::weight)
        throw UsageError(
            fmt::format(R"({} "{}" is no weight above 0 with its unit, such as 25lb or 12kg)", flag, text));
    refuse_bare_ton(flag, text, *quote->load);
    return quote->amount * quote->load->size;
}

}  // namespace entrepot::etl::candidates
