#include "etl/files/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "etl/files/names.hpp"
#include "etl/files/spelling.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

constexpr double pound_kg = 0.45359237;
constexpr double calendar_days = 365;
constexpr auto time_slot = static_cast<std::size_t>(Dimension::time);

// "m" and "min" are missing on purpose: they also stand for millions, miles and minimum.
constexpr std::array<Unit, 26> known_units{{
    {"kg", Dimension::mass, 1, false, " kg kilo kilogram kilogramme "},
    {"gram", Dimension::mass, 0.001, false, " g gram gramme "},
    {"100 kg", Dimension::mass, 100, false, " 100kg "},
    {"tonne", Dimension::mass, 1000, false, " t tonne mt metricton metrictonne 1000kg "},
    {"lb", Dimension::mass, pound_kg, true, " lb pound "},
    {"oz", Dimension::mass, pound_kg / 16, true, " oz ounce "},
    {"cwt", Dimension::mass, 100 * pound_kg, true, " cwt hundredweight 100lb 100pound "},
    {"short ton", Dimension::mass, 2000 * pound_kg, true, " shortton uston "},
    {"long ton", Dimension::mass, 2240 * pound_kg, false, " longton "},
    {"ton", Dimension::mass, 0, false, " ton "},
    {"km", Dimension::length, 1, false, " km kilometre kilometer "},
    {"metre", Dimension::length, 0.001, false, " metre meter "},
    {"mile", Dimension::length, 1.609344, true, " mi mile "},
    {"m3", Dimension::volume, 1, false, " m3 cbm cubicmetre cubicmeter "},
    {"litre", Dimension::volume, 0.001, false, " l litre liter dm3 "},
    {"cm3", Dimension::volume, 1e-6, false, " cm3 cubiccm "},
    {"ft3", Dimension::volume, 0.028316846592, true, " ft3 cuft cft cubicft cubicfoot cubicfeet "},
    {"in3", Dimension::volume, 0.000016387064, true, " in3 cuin cubicin cubicinch cubicinche "},
    {"second", Dimension::time, 1.0 / 86400, false, " sec second "},
    {"minute", Dimension::time, 1.0 / 1440, false, " minute mins "},
    {"hour", Dimension::time, 1.0 / 24, false, " h hr hour hourly "},
    {"day", Dimension::time, 1, false, " d day daily "},
    {"week", Dimension::time, 7, false, " wk week weekly "},
    {"month", Dimension::time, calendar_days / 12, false, " mo mth month monthly "},
    {"quarter", Dimension::time, calendar_days / 4, false, " qtr quarter quarterly "},
    {"year", Dimension::time, calendar_days, false, " yr year annum yearly annual annually "},
}};

std::size_t slot_of(const Unit& unit) {
    return static_cast<std::size_t>(unit.dimension);
}

/// k€ and USD000 are two words each. Returns where the second starts, or 0.
std::size_t scale_joint(std::string_view word) {
    for (const std::string_view scale : {"k", "m", "mm", "000", "000s"}) {
        if (word.starts_with(scale) && is_plain_currency(word.substr(scale.size()))) return scale.size();
        if (word.ends_with(scale) && is_plain_currency(word.substr(0, word.size() - scale.size())))
            return word.size() - scale.size();
    }
    return 0;
}

/// 1000 if this word says thousands where it stands, and so on; 1 if it says nothing of the kind.
double scale_at(const std::vector<std::string>& words, std::size_t at) {
    const std::string& word = words[at];
    const std::string before = at > 0 ? words[at - 1] : "";
    const std::string after = at + 1 < words.size() ? words[at + 1] : "";
    const bool is_money = before != "per" && (is_plain_currency(before) || is_plain_currency(after));
    const bool is_placed =
        is_money || before == "(" || before == "in" || before == "per" || before == "x" || after == "units";
    if (is_among(word, " thousand thousands 000 000s 1000s x1000 ") || (is_placed && is_among(word, " k 1000 ")))
        return 1e3;
    if (is_among(word, " million millions mio ") || (is_money && is_among(word, " m mm mn mil "))) return 1e6;
    return before == "per" && is_among(word, " 100 hundred ") ? 100 : 1;
}

/// Words, with "per" for a slash, "(" for any bracket, and a currency's sign as a word of its own.
std::vector<std::string> unit_words(std::string_view text) {
    std::string spaced;
    std::string plain = plain_forms(text.substr(0, 200));
    if (const std::size_t at = plain.find("1,000"); at != std::string::npos) plain.erase(at + 1, 1);
    for (const char c : plain) {
        const bool bracket = std::string_view("()[],").find(c) != std::string_view::npos;
        spaced += c == '/'   ? " per "
                  : c == '$' ? " usdsign "
                  : c == '%' ? " percent "
                  : bracket  ? " bracket "
                             : std::string(1, c);
    }
    std::vector<std::string> words;
    for (std::string& word : words_of(spaced)) {
        if (word == "tkm" || word == "tonkm" || word == "tonnekm") {
            words.insert(words.end(), {"tonne", "km"});
        } else if (word == "mph" || word == "kph" || word == "kmh") {
            words.insert(words.end(), {word == "mph" ? "mile" : "km", "per", "hour"});
        } else if (is_among(word, " unitprice unitcost unitweight priceeach ")) {
            words.insert(words.end(), {"unit", word == "priceeach" ? "price" : word.substr(4)});
        } else if (const std::size_t joint = scale_joint(word); joint > 0) {
            words.insert(words.end(), {word.substr(0, joint), word.substr(joint)});
        } else if (!word.empty()) {
            words.push_back(word == "usdsign" ? "$" : word == "bracket" ? "(" : std::move(word));
        }
    }
    return words;
}

/// Returns false if the measure has another unit in that place.
bool place_unit(Measure& measure, const Unit& unit, bool below) {
    const Unit*& place = (below ? measure.per : measure.of)[slot_of(unit)];
    if (place != nullptr && place != &unit) return false;
    place = &unit;
    return true;
}

std::string plural_of(const Unit& unit) {
    const bool is_symbol = unit.name.size() <= 3 && unit.name != "day" && unit.name != "ton";
    return fmt::format("{}{}", unit.name, is_symbol || unit.name == "100 kg" ? "" : "s");
}

/// The model's days are days of demand, so a week or a month has its share of days_per_year.
double size_in_model(const Unit& unit, double days_per_year) {
    return unit.dimension == Dimension::time && unit.size > 1 ? unit.size * days_per_year / calendar_days : unit.size;
}

std::string basis_of(const Unit& given, const Unit& own, double days_per_year) {
    if (given.name == "short ton") return "a ton is 2,000 lb";
    if (given.name == "cwt") return "a hundredweight is 100 lb";
    if (given.dimension != Dimension::time) return "";
    const auto [shorter, longer] = given.size < own.size ? std::pair(&given, &own) : std::pair(&own, &given);
    const bool by_setting = shorter->size <= 1 && longer->size > 1 && days_per_year != calendar_days;
    return fmt::format("a {} is {:.4g} {}{}", longer->name,
                       size_in_model(*longer, days_per_year) / size_in_model(*shorter, days_per_year),
                       plural_of(*shorter), by_setting ? fmt::format(", as days_per_year is {}", days_per_year) : "");
}

std::vector<std::string_view> usual_units(const Unit& own, bool below) {
    switch (own.dimension) {
        case Dimension::mass:
            if (own.name == "kg") return {"kg", "lb"};
            return {"tonne", "short ton"};
        case Dimension::length:
            return {"km", "mile"};
        case Dimension::volume:
            return {"m3", "ft3"};
        case Dimension::time:
            break;
    }
    if (!below) return {"day", "week", "hour"};
    if (own.name == "year") return {"year", "month"};
    return {"day", "week", "month", "year"};
}

}  // namespace

bool is_plain_currency(std::string_view word) {
    if (word.empty()) return false;
    return is_among(word, " $ usd eur gbp chf cad aud ") || (!is_ascii(word.substr(0, 1)) && is_currency(word));
}

const Unit* unit_named(std::string_view word) {
    const std::string_view singular = word.size() > 2 && word.ends_with('s') ? word.substr(0, word.size() - 1) : word;
    for (const Unit& unit : known_units) {
        if (unit.name == word || is_among(word, unit.spellings) || is_among(singular, unit.spellings)) return &unit;
    }
    return nullptr;
}

bool Measure::has(std::string_view unit) const {
    const Unit* wanted = unit_named(unit);
    return of[slot_of(*wanted)] == wanted || per[slot_of(*wanted)] == wanted;
}

bool Measure::is_american() const {
    const auto american = [](const Unit* unit) { return unit != nullptr && unit->is_american; };
    return std::ranges::any_of(of, american) || std::ranges::any_of(per, american);
}

Measure Measure::with(const Measure& other) const {
    Measure both = *this;
    for (std::size_t slot = 0; slot < of.size(); ++slot) {
        if (other.of[slot] != nullptr) both.of[slot] = other.of[slot];
        if (other.per[slot] != nullptr) both.per[slot] = other.per[slot];
    }
    both.per_unit = per_unit || other.per_unit;
    both.per_shipment = per_shipment || other.per_shipment;
    if (other.scale != 1) both.scale = other.scale;
    return both;
}

Measure Measure::replacing(std::string_view unit, std::string_view by) const {
    Measure changed = *this;
    std::ranges::replace(changed.of, unit_named(unit), unit_named(by));
    std::ranges::replace(changed.per, unit_named(unit), unit_named(by));
    return changed;
}

std::string describe(const Measure& measure) {
    std::vector<std::string> words;
    for (const Unit* unit : measure.of) {
        if (unit != nullptr) words.push_back(plural_of(*unit));
    }
    const std::size_t above = words.size();
    if (measure.per_unit) words.emplace_back("unit");
    if (measure.per_shipment) words.emplace_back("shipment");
    for (const Unit* unit : measure.per) {
        if (unit != nullptr) words.emplace_back(unit->name);
    }
    if (words.size() > above) words.insert(words.begin() + above, "per");
    const std::string units = fmt::format("{}", fmt::join(words, " "));
    if (measure.scale == 1) return fmt::format("{} {}", above > 0 ? "in" : "an amount", units);
    const std::string scale = measure.scale == 1e3   ? "in thousands"
                              : measure.scale == 1e6 ? "in millions"
                              : measure.scale < 1    ? fmt::format("for {:g} at a time", 1 / measure.scale)
                                                     : fmt::format("in lots of {:g}", measure.scale);
    return words.empty() ? scale : fmt::format("{}{} {}", scale, above > 0 ? " of" : ",", units);
}

Wording read_wording(std::string_view text) {
    const std::vector<std::string> words = unit_words(text);
    Wording wording;
    bool below = false;
    double times = 1;
    double for_each = 1;
    for (std::size_t at = 0; at < words.size(); ++at) {
        const std::string& word = words[at];
        const Unit* unit = at + 1 < words.size() ? unit_named(word + words[at + 1]) : nullptr;
        if (unit != nullptr) ++at;
        if (unit == nullptr) unit = unit_named(word);
        if (unit != nullptr) {
            const bool is_adjective = word.ends_with("ly") || word == "annual";
            if (!place_unit(wording.measure, *unit, below || is_adjective)) wording.subject += word;
        } else if (const double scale = scale_at(words, at); scale != 1) {
            (at > 0 && words[at - 1] == "per" ? for_each : times) = scale;
        } else if (word == "per" || word == "(" || word == "in") {
            below = word == "per";
        } else if (is_among(word, " unit each ea ") || (below && is_among(word, " units piece pc item "))) {
            wording.measure.per_unit = true;
        } else if (below && is_among(word, " shipment load truck truckload trip ")) {
            wording.measure.per_shipment = true;
        } else if (word != "ft" && is_currency(word)) {
            wording.currency = word;
        } else if (!is_among(word, " of the ")) {
            wording.subject += word;
            if (is_among(word, " k m mm mn bn billion billions hundreds lakh lakhs crore ")) wording.unclear = word;
        }
    }
    wording.measure.scale = times / for_each;
    return wording;
}

Measure measure_of(const model::ColumnSpec& column) {
    const bool is_figure = column.type == model::ValueType::number || column.type == model::ValueType::integer;
    if (!is_figure || column.name == "year" || column.name == "days_per_year") return {};
    return read_wording(column.name).measure;
}

Fit fit(const Measure& given, const model::ColumnSpec& column) {
    const Measure own = measure_of(column);
    bool lacks = (own.per_unit && !given.per_unit) || (own.per_shipment && !given.per_shipment);
    const bool is_of_a_unit = own.per_unit || is_among(column.name, " weight_kg volume_m3 holding_cost_per_year ");
    if ((given.per_unit && !is_of_a_unit) || (given.per_shipment && !own.per_shipment)) return Fit::no;
    for (const auto side : {&Measure::of, &Measure::per}) {
        for (std::size_t slot = 0; slot < own.of.size(); ++slot) {
            if ((given.*side)[slot] != nullptr && (own.*side)[slot] == nullptr) return Fit::no;
            lacks = lacks || ((given.*side)[slot] == nullptr && (own.*side)[slot] != nullptr);
        }
    }
    return lacks ? Fit::partly : Fit::fully;
}

std::string name_in(const model::ColumnSpec& column, const Measure& measure) {
    std::vector<std::string> words = words_of(column.name);
    bool below = false;
    for (std::string& word : words) {
        below = below || word == "per";
        const Unit* own = unit_named(word);
        const Unit* other = own == nullptr ? nullptr : (below ? measure.per : measure.of)[slot_of(*own)];
        if (other != nullptr && other != own) word = below ? std::string(other->name) : plural_of(*other);
    }
    std::string name = fmt::format("{}", fmt::join(words, "_"));
    std::ranges::replace(name, ' ', '_');
    return name;
}

std::vector<std::string> names_to_choose(const model::ColumnSpec& column, const Measure& given) {
    const Measure own = measure_of(column);
    std::vector<Measure> choices{given};
    for (const auto side : {&Measure::of, &Measure::per}) {
        for (std::size_t slot = 0; slot < own.of.size(); ++slot) {
            if ((own.*side)[slot] == nullptr || (given.*side)[slot] != nullptr) continue;
            std::vector<Measure> longer;
            for (Measure choice : choices) {
                for (const std::string_view name : usual_units(*(own.*side)[slot], side == &Measure::per)) {
                    (choice.*side)[slot] = unit_named(name);
                    const bool mixed = choice.is_american() && (choice.has("km") || choice.has("tonne"));
                    if (!mixed || !given.empty()) longer.push_back(choice);
                }
            }
            choices = std::move(longer);
        }
    }
    std::vector<std::string> names;
    names.reserve(choices.size());
    for (const Measure& choice : choices) names.push_back(name_in(column, choice));
    return names;
}

Factor factor_to(const model::ColumnSpec& column, const Measure& given, double days_per_year) {
    // Rent runs on days without demand too.
    const bool by_calendar = column.name.find("cost") != std::string_view::npos || column.name == "orders_window_days";
    if (by_calendar) days_per_year = calendar_days;
    const Measure own = measure_of(column);
    Factor factor;
    std::vector<std::string> bases;
    for (const auto side : {&Measure::of, &Measure::per}) {
        for (std::size_t slot = 0; slot < own.of.size(); ++slot) {
            const Unit* from = (given.*side)[slot];
            const Unit* to = (own.*side)[slot];
            if (from == nullptr || to == nullptr || from == to) continue;
            const double ratio = size_in_model(*from, days_per_year) / size_in_model(*to, days_per_year);
            factor.value *= side == &Measure::of ? ratio : 1 / ratio;
            if (std::string basis = basis_of(*from, *to, days_per_year); !basis.empty()) bases.push_back(basis);
        }
    }
    if (column.name == "std_per_day" && given.per[time_slot] != own.per[time_slot]) {
        factor.value = std::sqrt(factor.value);
        bases.emplace_back("a deviation grows with the square root of the days");
    }
    factor.value *= given.scale;
    factor.basis = fmt::format("{}", fmt::join(bases, "; "));
    return factor;
}

std::string format_converted(double value) {
    return fmt::format("{:.12g}", value);
}

}  // namespace entrepot::etl::files
