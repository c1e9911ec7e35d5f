#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>

#include "etl/files/names.hpp"
#include "etl/files/spelling.hpp"
#include "etl/files/text.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl::files {
namespace {

bool is_unit_of(std::string_view text, const model::ColumnSpec& column) {
    if (text == "°") return column.name.ends_with("itude");
    const std::string unit = ascii_lower(text);
    return is_among(unit, " kg m3 km day days ") &&
           (column.name.ends_with("_" + unit) || column.name.ends_with("_" + unit + "s"));
}

/// 5% in a column of money or days is more likely a mistake than 0.05.
bool is_ratio(const model::ColumnSpec& column) {
    return column.range.most <= 1 ||
           is_among(column.name, " holding_rate capacity_use circuity quantity factor weight ");
}

/// The digits before the decimal mark without their separators, if those stand where separators do.
std::optional<std::string> ungrouped(std::string_view whole, char decimal_mark) {
    const std::size_t first = whole.find_first_not_of("0123456789");
    if (first == std::string_view::npos) return std::string(whole);
    const char separator = whole[first];
    const bool separates = separator == ' ' || separator == '\'' || separator == (decimal_mark == '.' ? ',' : '.');
    if (!separates || first == 0 || first > 3 || whole.front() == '0') return std::nullopt;
    std::string digits(whole.substr(0, first));
    // India groups in twos, but for the last three digits.
    const bool in_twos = separator == ',' && first <= 2 && whole.find(',', first + 1) == first + 3;
    for (std::string_view rest = whole.substr(first); !rest.empty();) {
        const std::size_t size = in_twos && rest.size() > 4 ? 2 : 3;
        const std::string_view group = rest.substr(1, size);
        if (rest.front() != separator || group.size() != size || !all_digits(group)) return std::nullopt;
        if (size == 2 && rest.size() < 7) return std::nullopt;
        digits += group;
        rest.remove_prefix(1 + size);
    }
    return digits;
}

/// The number with a decimal point and no separators, or an empty text.
std::string with_mark(std::string_view figures, char decimal_mark) {
    const std::size_t exponent_at = std::min(figures.find_first_of("eE"), figures.size());
    const std::string_view mantissa = figures.substr(0, exponent_at);
    const std::size_t mark_at = std::min(mantissa.find(decimal_mark), mantissa.size());
    auto number = ungrouped(mantissa.substr(0, mark_at), decimal_mark);
    if (!number || (exponent_at < figures.size() && number->size() != mark_at)) return "";
    if (number->empty()) *number = "0";
    if (mark_at < mantissa.size()) {
        const std::string_view fraction = mantissa.substr(mark_at + 1);
        if (!all_digits(fraction)) return "";
        *number += '.';
        *number += fraction;
    }
    *number += figures.substr(exponent_at);
    return model::parse_number(*number) ? *number : "";
}

/// Moves the point instead of dividing, so that 99.9% is exactly the number that 0.999 is.
std::string hundredth(const std::string& number) {
    if (number.empty()) return number;
    const auto value = model::parse_number(number + "e-2");
    return value ? model::format_number(*value) : "";
}

/// What stands before and after a number's figures.
struct Dressing {
    int minus_signs = 0;
    int brackets = 0;
    int percents = 0;
    int labels = 0;
    std::string currency;

    bool take(std::string_view text, bool before, const model::ColumnSpec& column) {
        std::string label;
        for (const char c : text) {
            if (c == '-') {
                ++minus_signs;
            } else if (c == (before ? '(' : ')')) {
                brackets += before ? 1 : -1;
                minus_signs += before ? 1 : 0;
            } else if (c == '%') {
                ++percents;
            } else if (c != ' ' && (c != '+' || !before)) {
                label += c;
            }
        }
        if (label.empty()) return true;
        ++labels;
        if (!before && is_unit_of(label, column)) return true;
        currency = label;
        return is_currency(label);
    }

    [[nodiscard]] bool makes_sense() const { return minus_signs <= 1 && brackets == 0 && percents + labels <= 1; }
};

std::string with_plain_signs(std::string_view text) {
    if (is_ascii(text)) return std::string(text);
    std::string plain = plain_forms(text);
    for (const auto& [fancy, simple] : {std::pair{"\u2212", "-"}, {"\u2013", "-"}, {"\u2019", "'"}}) {
        for (std::size_t at = 0; (at = plain.find(fancy, at)) != std::string::npos;) plain.replace(at, 3, simple);
    }
    return plain;
}

/// A blank is often 0, and 0 is free, so the advice for a word such as NaN depends on what a blank would mean.
Readings no_number(std::string_view text, const model::ColumnSpec& column) {
    const bool means_nothing = is_among(ascii_lower(text), " - -- n/a na null none nan inf infinity unlimited ");
    if (!means_nothing || column.required() || column.when_blank == "instant") return {.fault = "is not a number"};
    if (column.when_blank == "no limit")
        return {.fault = "is not a number; leave the cell blank for no limit, or write 0"};
    if (column.when_blank == "0") {
        return {.fault =
                    "is not a number; give the figure, or delete the row if there is no such lane, source or the "
                    "like. A blank would count as 0"};
    }
    return {.fault = "is not a number; give the figure, or leave the cell blank for its default"};
}

/// A spreadsheet's accounting format shows 0 as a dash beside the currency. A dash alone may also mean "no limit".
Readings without_figures(std::string_view text, const model::ColumnSpec& column) {
    std::string label(text);
    const bool one_dash = std::erase(label, '-') == 1;
    std::erase(label, ' ');
    return one_dash && is_currency(label) ? Readings{"0", "0", "", label} : no_number(text, column);
}

}  // namespace

bool is_currency(std::string_view text) {
    constexpr std::string_view written =
        " aed ars aud bgn brl cad chf clp cny cop czk dkk egp eur gbp hkd huf idr ils inr isk jpy kes krw mad mxn myr"
        " ngn nok nzd pen php pkr pln rmb ron rub sar sek sgd thb try twd uah usd vnd zar euro euros"
        " kr kr. zł kč ft lei fr. rs rs. rp rm r tl руб руб. 元 円 원 ";
    if (is_among(ascii_lower(text), written)) return true;
    for (int letters = 0; letters < 3 && !text.empty() && is_letter(text.front()); ++letters) text.remove_prefix(1);
    utf8proc_int32_t sign = 0;
    const auto size = static_cast<utf8proc_ssize_t>(text.size());
    return size > 0 && utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), size, &sign) == size &&
           utf8proc_category(sign) == UTF8PROC_CATEGORY_SC;
}

Readings read_number(std::string_view text, const model::ColumnSpec& column) {
    const std::string plain_text = with_plain_signs(text);
    const std::string_view plain = plain_text;
    std::size_t start = plain.find_first_of("0123456789");
    if (start == std::string_view::npos) return without_figures(plain, column);
    const bool cubic = plain.ends_with("m3") && start < plain.size() - 1;
    const std::size_t end = plain.find_last_of("0123456789", plain.size() - (cubic ? 2 : 1)) + 1;
    const bool opens_with_mark = start > 0 && (plain[start - 1] == '.' || plain[start - 1] == ',');
    if (opens_with_mark && (start == 1 || !is_letter(plain[start - 2]))) --start;  // .5, but not Rs.5
    std::string_view after = plain.substr(end);
    if (after.starts_with(",-") || after.starts_with(".-")) after.remove_prefix(2);  // whole money, as in 120,-
    if (after == "." && all_digits(plain.substr(start, end - start))) after = "";

    Dressing dressing;
    if (!dressing.take(plain.substr(0, start), true, column) || !dressing.take(after, false, column) ||
        !dressing.makes_sense()) {
        return no_number(plain, column);
    }
    if (dressing.percents > 0 && !is_ratio(column)) return {.fault = "is a percentage, but the column is an amount"};
    if (dressing.percents > 0 && column.name == "factor" && plain.starts_with('+')) {
        return {.fault = "is a change, but multiply needs a factor, such as 1.05 for 5% more"};
    }

    const std::string_view figures = plain.substr(start, end - start);
    Readings readings{with_mark(figures, '.'), with_mark(figures, ','), "", dressing.currency};
    for (std::string* number : {&readings.first, &readings.second}) {
        if (dressing.percents > 0) *number = hundredth(*number);
        if (dressing.minus_signs > 0 && !number->empty()) number->insert(0, "-");
    }
    return readings.first.empty() && readings.second.empty() ? no_number(plain, column) : readings;
}

std::optional<std::string_view> read_word(std::string_view text, const model::ColumnSpec& column) {
    if (column.type == model::ValueType::boolean) {
        if (const auto yes = model::parse_yes_no(ascii_lower(plain_forms(text)))) return *yes ? "true" : "false";
        return std::nullopt;
    }
    const auto& keywords = column.keywords;
    auto found = std::find(keywords.begin(), keywords.end(), text);
    if (found == keywords.end()) {
        const std::string key = name_key(text);
        found = std::find_if(keywords.begin(), keywords.end(), [&](auto word) { return name_key(word) == key; });
    }
    return found == keywords.end() ? std::nullopt : std::optional(*found);
}

}  // namespace entrepot::etl::files
