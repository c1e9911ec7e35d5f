#include "etl/files/binding.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/files/lane_parts.hpp"
#include "etl/files/line_columns.hpp"
#include "etl/files/names.hpp"
#include "etl/files/stray_units.hpp"
#include "etl/files/text.hpp"
#include "etl/files/usual_names.hpp"

namespace entrepot::etl::files {
namespace {

/// The claims that the right side of a rule makes. It may be a column, a column in other units (weight_lb, or
/// weight_kg [lb]), or only the unit that the header lacks.
std::vector<Claim> claims_of_rule(std::string_view header, std::string_view ours, const model::TableSpec& table) {
    const bool is_only_a_unit = read_wording(ours).subject.empty();
    std::vector<Claim> claims;
    if (is_only_a_unit) claims = claims_of(fmt::format("{} ({})", header, ours), table);
    if (claims.empty() || std::ranges::any_of(table.columns, [&](auto& one) { return one.name == ours; }))
        claims = claims_of(ours, table);
    if (const std::size_t bracket = ours.find_first_of("(["); claims.empty() && bracket != std::string_view::npos) {
        const Wording unit = read_wording(ours.substr(bracket));
        claims = claims_of(ours.substr(0, bracket), table);
        for (Claim& claim : claims) claim.measure = claim.measure.with(unit.measure);
        std::erase_if(claims, [&](const Claim& claim) {
            return !(unit.subject.empty() || unit.subject == "units") ||
                   fit(claim.measure, table.columns[claim.column]) != Fit::fully;
        });
    }
    const auto is_own = [&](const Claim& claim) {
        return name_key(table.columns[claim.column].name) == name_key(ours);
    };
    if (std::ranges::any_of(claims, is_own)) std::erase_if(claims, std::not_fn(is_own));
    if (claims.size() > 1 && !claims.front().lacks_unit) claims = {*std::ranges::min_element(claims, {}, &Claim::rank)};
    return claims;
}

class Binder {
public:
    Binder(const HeldRow& header, const HeaderContext& context, TablePart& part)
        : line_(header.line),
          cells_(header.cells()),
          context_(context),
          table_(context.table),
          part_(part),
          result_{std::vector<Binding>(table_.columns.size()), std::vector<HeaderUse>(cells_.size()),
                  std::vector<bool>(table_.columns.size())} {}

    Bindings bind() {
        for (std::size_t position = 0; position < cells_.size(); ++position) gather(position);
        for (MapRule* rule : part_.mapping.rules) gather_joined(*rule);
        is_in_our_words_ = has_own_required_names();
        if (is_in_our_words_ && &table_ != &order_line_columns()) withdraw_unsure_bids();
        settle_missing_units();
        keep_needed_line_columns();
        keep_one_kind_of_lane_price();
        for (std::size_t column = 0; column < table_.columns.size(); ++column) award(column);
        bind_fixed_values();
        return std::move(result_);
    }

private:
    struct Bid {
        Claim claim;
        std::vector<std::size_t> positions;
        std::string name;
    };

    void gather(std::size_t position) {
        std::string name(text_at(cells_, position));
        const std::string by_number = fmt::format("column {}", position + 1);
        std::vector<MapRule*> rules = part_.mapping.rules_for(by_number);
        if (rules.empty() && !name.empty()) rules = rules_for_header(name);
        if (name.empty()) name = by_number;
        bool is_ruled = false;
        for (const MapRule* rule : rules) is_ruled = follow(*rule, {position}, name) || is_ruled;
        if (result_.uses[position] == HeaderUse::ignored) return;
        // A ZIP code that is made the customer's code still says where the customer is.
        const bool is_code = is_ruled && !bids_.empty() && bids_.back().claim.column == 0;
        for (const Claim& claim : claims_of(text_at(cells_, position), table_)) {
            if (is_ruled && !(is_code && is_among(table_.columns[claim.column].name, " city postcode "))) continue;
            const bool is_own = name_key(table_.columns[claim.column].name) == name_key(name) &&
                                claim.column < part_.table.spec().columns.size();
            if (!is_own && (is_ignored(name, context_.options) || !holds_kinds(claim, position))) continue;
            bids_.push_back({claim, {position}, name});
            result_.uses[position] = HeaderUse::passed_over;
        }
        if (result_.uses[position] == HeaderUse::unknown && is_ignored(name, context_.options))
            result_.uses[position] = HeaderUse::ignored;
    }

    /// "Cost $" and "Cost %" have one key, so a rule that spells out one of them is not for the other.
    std::vector<MapRule*> rules_for_header(const std::string& name) {
        FileMapping own = part_.mapping;
        std::erase_if(own.rules, [&](const MapRule* rule) {
            return rule->theirs != name &&
                   std::ranges::any_of(cells_, [&](const Cell& cell) { return trim(cell.text) == rule->theirs; });
        });
        return own.rules_for(name);
    }

    /// Returns whether the rule concerns this table.
    bool follow(const MapRule& rule, const std::vector<std::size_t>& positions, const std::string& name) {
        const auto mark = [&](HeaderUse use) {
            for (const std::size_t position : positions) result_.uses[position] = use;
        };
        if (rule.ignores()) {
            mark(HeaderUse::ignored);
            return true;
        }
        const std::vector<Claim> claims = claims_of_rule(name, rule.ours, table_);
        const auto has_column = [&](const model::TableSpec& other) { return !claims_of(rule.ours, other).empty(); };
        if (claims.empty() && rule.file.empty() && rule.theirs != matrix_cells &&
            (std::ranges::any_of(model::input_tables(), has_column) || has_column(order_line_columns()))) {
            return false;
        }
        mark(claims.empty() ? HeaderUse::in_question : HeaderUse::passed_over);
        if (claims.empty()) report_unknown_target(rule, name);
        for (Claim claim : claims) {
            claim.rank = Rank::mapped;
            report_stray_unit(name, table_.columns[claim.column], rule.ours);
            bids_.push_back({with_header_unit(claim, name, rule.ours), positions, name});
        }
        return true;
    }

    /// "Gross (lb)=weight_kg" says which column it is. It does not make kilograms of pounds.
    [[nodiscard]] Claim with_header_unit(Claim claim, const std::string& name, const std::string& ours) const {
        const model::ColumnSpec& spec = table_.columns[claim.column];
        Measure named = read_wording(name).measure;
        if (claim.measure.scale == 1 && spec.type == model::ValueType::number) claim.measure.scale = named.scale;
        if (!claim.lacks_unit && name_key(ours) != name_key(spec.name)) return claim;
        named.scale = 1;
        named.per_unit = named.per_shipment = false;
        // The rule is the answer to which ton it is.
        if (!claim.lacks_unit && claim.measure.has("tonne")) named = named.replacing("ton", "tonne");
        const Measure own = measure_of(spec);
        for (std::size_t slot = 0; slot < own.of.size(); ++slot) {
            if (own.of[slot] == nullptr) named.of[slot] = nullptr;
            if (own.per[slot] == nullptr) named.per[slot] = nullptr;
        }
        const Measure both = claim.measure.with(named);
        return {claim.column, claim.rank, both, fit(both, spec) == Fit::partly};
    }

    void report_stray_unit(const std::string& name, const model::ColumnSpec& spec, const std::string& ours) {
        const std::string unit = stray_unit(name, spec, ours);
        if (unit.empty()) return;
        ask(name, fmt::format("says \"{}\", which cannot be converted to {} ({}). Convert its figures, and take that "
                              "out of the header",
                              unit, spec.name, spec.meaning));
    }

    void report_unknown_target(const MapRule& rule, const std::string& name) {
        std::vector<std::string_view> known;
        for (const model::ColumnSpec& column : table_.columns) known.push_back(column.name);
        part_.findings.at_line(model::Severity::error, line_,
                               fmt::format("is mapped to \"{}\", which is no column of {}, nor one in other units; "
                                           "its columns are {}",
                                           excerpt(rule.ours), table_.name, fmt::join(known, ", ")),
                               name);
    }

    /// "Customer+ZIP=customer" makes one code of two columns.
    void gather_joined(MapRule& rule) {
        std::vector<std::size_t> positions;
        for (std::string_view rest = rule.theirs; !rest.empty();) {
            const std::size_t end = std::min(rest.find('+'), rest.size());
            const std::string key = name_key(rest.substr(0, end));
            const auto found =
                std::ranges::find_if(cells_, [&](const Cell& cell) { return name_key(cell.text) == key; });
            if (key.empty() || found == cells_.end()) return;
            positions.push_back(found - cells_.begin());
            rest.remove_prefix(std::min(end + 1, rest.size()));
        }
        if (positions.size() > 1 && follow(rule, positions, rule.theirs)) rule.is_used = true;
    }

    [[nodiscard]] bool has_own_required_names() const {
        for (std::size_t column = 0; column < table_.columns.size(); ++column) {
            const auto has_own_name = [&](const Bid& bid) {
                return bid.claim.column == column && bid.claim.rank == Rank::own_name;
            };
            if (table_.columns[column].required() && std::ranges::none_of(bids_, has_own_name)) return false;
        }
        return true;
    }

    /// In a file with our own names, a column such as Rent or Price may be there for people only. It is left out.
    void withdraw_unsure_bids() {
        std::erase_if(bids_, [&](const Bid& bid) {
            const std::string_view column = table_.columns[bid.claim.column].name;
            if (bid.claim.rank == Rank::mapped) return false;
            if (column == "unit_value" && is_price(bid.name)) return true;
            return bid.claim.lacks_unit && !unit_in_cells(bid.positions[0]) && !looks_like(bid.name, column);
        });
    }

    /// "Type" may also hold a channel or a product family.
    [[nodiscard]] bool holds_kinds(const Claim& claim, std::size_t position) const {
        const model::ColumnSpec& spec = table_.columns[claim.column];
        if (spec.name != "kind") return true;
        std::size_t kinds = 0;
        for (const HeldRow& row : context_.sample) {
            const std::string_view text = text_at(row.cells(), position);
            kinds += read_word(text, spec) || usual_keyword(text, spec) ? 1 : 0;
        }
        if (!context_.kind.empty()) return kinds == context_.sample.size();
        return kinds > 0 || table_.name == "sites";
    }

    [[nodiscard]] std::optional<Measure> unit_in_cells(std::size_t position) const {
        for (const HeldRow& row : context_.sample) {
            if (const auto split = part_.values.conversions().split(text_at(row.cells(), position)))
                return split->unit->measure;
        }
        return std::nullopt;
    }

    /// "Cost" may be one of several columns. Its cells may tell which, as $2.10/mi does.
    void settle_missing_units() {
        for (std::size_t position = 0; position < cells_.size(); ++position) {
            const auto is_open = [&](const Bid& bid) { return bid.claim.lacks_unit && bid.positions[0] == position; };
            if (std::ranges::count_if(bids_, is_open) < 2) continue;
            const auto named = unit_in_cells(position);
            const auto misfits = [&](const Bid& bid) {
                return is_open(bid) &&
                       (!named || fit(bid.claim.measure.with(*named), table_.columns[bid.claim.column]) != Fit::fully);
            };
            std::vector<std::string> choices;
            for (const Bid& bid : bids_) {
                if (!misfits(bid)) continue;
                for (std::string& name : names_to_choose(table_.columns[bid.claim.column], bid.claim.measure))
                    choices.push_back(std::move(name));
            }
            std::erase_if(bids_, misfits);
            if (std::ranges::any_of(bids_, is_open)) continue;
            const std::string_view name = text_at(cells_, position);
            choices.emplace_back("ignore");
            ask(name, "does not say what its figures are for; give " + part_.mapping.flag_with_choices(name, choices));
            part_.mapping.offer(name, "", fmt::format("one of {}", fmt::join(choices, " ")));
            result_.uses[position] = HeaderUse::in_question;
        }
    }

    /// An order line may give a product's weight or value in several ways, of which one is enough.
    void keep_needed_line_columns() {
        if (&table_ != &order_line_columns()) return;
        const std::size_t own_columns = part_.table.spec().columns.size();
        if (!context_.options.add_missing)
            std::erase_if(bids_, [&](auto& bid) { return bid.claim.column >= own_columns; });
        for (const ProductFigure& figure : product_figures()) {
            const auto preference = [&](const Bid& bid) {
                const auto found = std::ranges::find(figure.line_columns, table_.columns[bid.claim.column].name);
                if (found == figure.line_columns.end()) return 0L;
                return (bid.claim.rank == Rank::mapped ? 200L
                        : bid.claim.lacks_unit         ? 50L
                                                       : 100L) -
                       (found - figure.line_columns.begin());
            };
            long best = 0;
            for (const Bid& bid : bids_) best = std::max(best, preference(bid));
            std::erase_if(bids_, [&](const Bid& bid) { return preference(bid) > 0 && preference(bid) < best; });
        }
    }

    /// Beside the price of a lane, its price per mile is only a ratio.
    void keep_one_kind_of_lane_price() {
        if (&table_ != &lane_columns()) return;
        const auto is_price_of_lane = [&](const Bid& bid) {
            return is_among(table_.columns[bid.claim.column].name, " cost_per_unit cost_per_tonne cost_per_shipment ");
        };
        if (std::ranges::none_of(bids_, is_price_of_lane)) return;
        std::erase_if(bids_, [&](const Bid& bid) {
            return bid.claim.column >= part_.table.spec().columns.size() && bid.claim.rank != Rank::mapped;
        });
    }

    void award(std::size_t column) {
        const auto order = [&](const Bid& bid) {
            const bool is_mapped = bid.claim.rank == Rank::mapped;
            const bool is_no_better =
                bid.claim.rank == Rank::own_name && !is_in_our_words_ && table_.columns[column].required();
            return std::tuple(!is_mapped, bid.claim.lacks_unit, is_no_better ? Rank::usual : bid.claim.rank);
        };
        std::vector<const Bid*> best;
        for (const Bid& bid : bids_) {
            if (bid.claim.column != column || (!best.empty() && order(*best[0]) < order(bid))) continue;
            if (!best.empty() && order(bid) < order(*best[0])) best.clear();
            if (best.empty() || best.back()->positions != bid.positions) best.push_back(&bid);
        }
        if (best.empty()) return;
        const Bid& bid = *best[0];
        // No plan depends on a name, so the first will do.
        const bool is_repeated = best.size() > 1 && name_key(best[1]->name) == name_key(bid.name);
        if (best.size() > 1 && (is_repeated || !table_.columns[column].name.ends_with("name"))) {
            ask_which(column, best);
            if (!is_repeated) return;
        }
        result_.columns[column] = {bid.positions, "", bid.name, bid.claim.measure, bid.claim.rank == Rank::mapped};
        for (const std::size_t position : bid.positions) result_.uses[position] = HeaderUse::read;
    }

    void ask_which(std::size_t column, const std::vector<const Bid*>& bids) {
        const model::ColumnSpec& spec = table_.columns[column];
        std::vector<std::string> names;
        std::vector<std::string> flags;
        const bool is_repeated = name_key(bids[0]->name) == name_key(bids[1]->name);
        for (const Bid* bid : bids) {
            const std::string theirs = is_repeated ? fmt::format("column {}", bid->positions[0] + 1) : bid->name;
            names.push_back(fmt::format("\"{}\"", excerpt(bid->name)));
            const std::vector<std::string> choices = names_to_choose(spec, bid->claim.measure);
            flags.push_back(part_.mapping.flag_with_choices(theirs, choices));
            part_.mapping.offer(theirs, "", fmt::format("{} or ignore", fmt::join(choices, " or ")));
            result_.uses[bid->positions[0]] = HeaderUse::in_question;
        }
        result_.in_question[column] = true;
        if (is_repeated)
            return ask(spec.name, fmt::format("is in the header twice; give {}", fmt::join(flags, " or ")));
        if (bids[0]->claim.rank == Rank::mapped)
            return ask(spec.name, fmt::format("is mapped from both {}; keep one", fmt::join(names, " and ")));
        ask(spec.name, fmt::format("could be {}; give {}", fmt::join(names, " or "), fmt::join(flags, " or ")));
    }

    void ask(std::string_view about, std::string question) {
        part_.findings.at_line(model::Severity::error, line_, std::move(question), about);
    }

    void bind_fixed_values() {
        std::vector<MapRule*> rules = part_.mapping.rules;
        std::ranges::stable_sort(rules, std::greater(), &MapRule::precedence);
        for (MapRule* rule : rules) {
            if (rule->value.empty()) continue;
            const std::vector<Claim> claims = claims_of_rule("", rule->ours, table_);
            if (claims.size() != 1) continue;
            Binding& binding = result_.columns[claims[0].column];
            rule->is_used = rule->is_used || binding.positions.empty();
            if (!binding.is_bound()) binding = {{}, rule->value, rule->ours, claims[0].measure, true};
        }
        const auto kind = table_.find("kind");
        if (!kind || result_.columns[*kind].is_bound() || result_.in_question[*kind]) return;
        result_.columns[*kind].fixed = context_.kind.empty() && table_.name == "items" ? "product" : context_.kind;
    }

    std::size_t line_;
    std::vector<Cell> cells_;
    const HeaderContext& context_;
    const model::TableSpec& table_;
    TablePart& part_;
    Bindings result_;
    std::vector<Bid> bids_;
    bool is_in_our_words_ = true;
};

}  // namespace

Bindings bind_columns(const HeldRow& header, const HeaderContext& context, TablePart& part) {
    return Binder(header, context, part).bind();
}

}  // namespace entrepot::etl::files
