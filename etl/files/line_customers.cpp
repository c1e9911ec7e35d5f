// Makes the customers that only order lines name.

#include <fmt/format.h>

#include <algorithm>

#include "etl/files/line_columns.hpp"
#include "etl/files/line_details.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

constexpr std::array<std::string_view, 6> place_columns{"city",     "region",   "country",
                                                        "postcode", "latitude", "longitude"};

struct LinePlace {
    std::array<std::string, place_columns.size()> texts;
    std::size_t lines = 0;

    [[nodiscard]] bool is_blank() const { return texts == LinePlace{}.texts; }

    /// A blank agrees with anything, a ZIP code with the same and four more digits, and coordinates within a kilometre.
    [[nodiscard]] bool agrees_with(const LinePlace& other) const {
        for (std::size_t at = 0; at < texts.size(); ++at) {
            const std::string& own = texts[at];
            const std::string& theirs = other.texts[at];
            if (own.empty() || theirs.empty() || case_folded(own) == case_folded(theirs)) continue;
            const auto [a, b] = std::pair(model::parse_number(own), model::parse_number(theirs));
            if (place_columns[at].ends_with("itude") && a && b && std::abs(*a - *b) < 0.01) continue;
            const bool is_longer_zip = std::max(own.size(), theirs.size()) >= 9 && all_digits(own.substr(0, 5));
            if (place_columns[at] != "postcode" || !is_longer_zip || own.substr(0, 5) != theirs.substr(0, 5))
                return false;
        }
        return true;
    }

    [[nodiscard]] std::string described() const {
        std::vector<std::string> given(texts.begin(), texts.end());
        std::erase(given, "");
        return excerpt(fmt::format("{}", fmt::join(given, " ")));
    }
};

struct LineCustomer {
    std::string code;
    std::string name;
    const LineDetails* first_file = nullptr;
    std::size_t first_line = 0;
    std::vector<LinePlace> places;  // the one with most lines comes first, once all are in

    void add(const LinePlace& place) {
        if (place.is_blank()) return;
        // A customer such as "Web" may have as many places as lines, and comparing all pairs would take too long.
        const auto end = places.begin() + std::min<std::ptrdiff_t>(std::ssize(places), 50);
        const auto same =
            std::find_if(places.begin(), end, [&](const LinePlace& one) { return one.agrees_with(place); });
        if (same == end) return places.push_back(place);
        same->lines += place.lines;
        for (std::size_t at = 0; at < place.texts.size(); ++at) {
            if (same->texts[at].empty()) same->texts[at] = place.texts[at];
        }
    }
};

std::vector<LineCustomer> gather_customers(const std::vector<LineDetails>& details, const KnownCodes& codes) {
    std::vector<LineCustomer> customers;
    std::unordered_map<std::string, std::size_t> index;
    for (const LineDetails& file : details) {
        const model::Table& table = file.customers().part->table;
        for (std::size_t row = 0; row < table.size(); ++row) {
            const std::string_view code = table.cell(row, 0);
            const auto [entry, is_new] = index.try_emplace(codes.key_of(code), customers.size());
            if (is_new)
                customers.push_back({std::string(code), "", &file, file.customers().part->findings.line_of(row)});
            LineCustomer& customer = customers[entry->second];
            if (customer.name.empty()) customer.name = table.cell(row, "customer_name");
            LinePlace place{{}, file.customers().lines[row]};
            for (std::size_t at = 0; at < place_columns.size(); ++at)
                place.texts[at] = table.cell(row, place_columns[at]);
            customer.add(place);
        }
    }
    for (LineCustomer& customer : customers)
        std::ranges::stable_sort(customer.places, std::greater(), &LinePlace::lines);
    return customers;
}

/// The columns that tell the places of one customer apart, as a rule joins them.
std::string code_and_place(const LineGroups& groups) {
    const auto header_of = [&](std::string_view column) {
        const Binding& binding = groups.columns[line_customer_columns().find(column).value_or(0)];
        return binding.positions.empty() ? "" : "+" + binding.name;
    };
    std::string place = header_of("postcode");
    if (place.empty()) place = header_of("city") + header_of("region") + header_of("country");
    if (place.empty()) place = header_of("latitude") + header_of("longitude");
    return groups.columns[0].name + place;
}

void doubt_places(const std::vector<const LineCustomer*>& scattered, TablePart& made) {
    if (scattered.empty()) return;
    std::size_t lines_moved = 0;
    for (const LineCustomer* customer : scattered) {
        for (std::size_t at = 1; at < customer->places.size(); ++at) lines_moved += customer->places[at].lines;
    }
    const LineCustomer& first = *scattered.front();
    made.findings.doubt_line(
        first.first_line,
        fmt::format("the lines disagree on where {} {}: {} has {} at {} and {} at {}. Each is put where most of its "
                    "lines go, which moves {}. For a customer at each place, give {}",
                    count_of(scattered.size(), "customer"), scattered.size() == 1 ? "is" : "are", excerpt(first.code),
                    count_of(first.places[0].lines, "line"), first.places[0].described(), first.places[1].lines,
                    first.places[1].described(), count_of(lines_moved, "line"),
                    made.mapping.flag(code_and_place(first.first_file->customers()), "customer")));
}

}  // namespace

void make_customers(const std::vector<LineDetails>& details, const KnownCodes& codes, TableParts& parts) {
    const std::vector<LineCustomer> customers = gather_customers(details, codes);
    for (const LineDetails& file : details) {
        TablePart& made = add_part_beside(parts, file.orders(), *model::find_table("sites"));
        made.is_made_from_lines = true;
        std::vector<const LineCustomer*> scattered;
        std::size_t nowhere = 0;
        for (const LineCustomer& customer : customers) {
            if (customer.first_file != &file) continue;
            const std::size_t row = made.table.add_row();
            made.findings.note_row(customer.first_line);
            made.table.set(row, "site", customer.code);
            made.table.set(row, "kind", "customer");
            if (customer.name != customer.code) made.table.set(row, "name", customer.name);
            for (std::size_t at = 0; at < place_columns.size() && !customer.places.empty(); ++at)
                made.table.set(row, place_columns[at], customer.places[0].texts[at]);
            if (customer.places.size() > 1) scattered.push_back(&customer);
            nowhere += customer.places.empty() ? 1 : 0;
        }
        if (made.table.empty()) continue;
        made.findings.note(0, fmt::format("made {} from the order lines{}", count_of(made.table.size(), "customer"),
                                          nowhere > 0 ? fmt::format(", which give no place for {}", nowhere) : ""));
        doubt_places(scattered, made);
    }
}

}  // namespace entrepot::etl::files
