#include "etl/files/table_choice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/files/header.hpp"
#include "etl/files/limits.hpp"
#include "etl/files/names.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

/// What entrepot itself writes beside the tables: a template's guide, and a plan that was exported into the folder.
bool is_own_output(std::string_view name) {
    return name_key(name) == "guide" || name == "run" || name.starts_with("run_") || name.starts_with("plan_") ||
           name == "stress_summary" || name == "stress_unserved";
}

bool is_for_remarks(std::string_view name) {
    return is_among(name_key(name), " notes readme comments instructions ");
}

const model::TableSpec* table_named(std::string_view name) {
    const TableChoice choice = table_called(name);
    return choice.kind.empty() ? choice.table : nullptr;
}

std::string name_of_choice(TableChoice choice) {
    return choice.kind.empty() ? std::string(choice.table->name) : fmt::format("{}s", choice.kind);
}

std::vector<HeldRow> top_rows(const SourceFile& source, const ReadOptions& options) {
    std::vector<HeldRow> rows;
    try {
        source.open(*model::find_table("orders"), options)
            .give_rows([&](std::size_t line, std::span<const Cell> cells) {
                if (!is_empty_row(cells)) rows.emplace_back(line, cells);
                if (rows.size() == header_search_rows) throw Unreadable("enough rows");
            });
    } catch (const Unreadable&) {
        return rows;  // a fault is reported if the file comes to be read
    }
    return rows;
}

/// A spreadsheet starts a workbook with a Sheet2 and a Sheet3. Other sheets may be large, and are not opened for this.
bool is_spare_sheet(const SourceFile& source) {
    if (!source.workbook || source.name.empty() || !is_digit(source.name.back())) return false;
    try {
        source.workbook->read_sheet(source.sheet,
                                    [](std::size_t, std::span<const Cell>) { throw Unreadable("has a row"); });
    } catch (const Unreadable&) {
        return false;
    }
    return true;
}

}  // namespace

void TableChooser::choose() {
    read_mapping();
    for (SourceFile& source : sources_) choose_by_rule_or_own_name(source);
    // --add-missing says that there are order lines, whatever their file is called.
    if (options_.add_missing && !has("orders")) choose_order_lines();
    choose_by_usual_name();
    if (!options_.add_missing && !has("orders") && !has("demand")) choose_order_lines();
}

void TableChooser::read_mapping() {
    mapping_.add_flags(options_, [&](std::string_view name) {
        return table_called(name).table != nullptr ||
               std::ranges::any_of(sources_, [&](const SourceFile& one) { return one.is_called(name); });
    });
    static const model::TableSpec columns{"mapping", "", 0, {{"theirs"}, {"ours"}}};
    const auto read = [&](const SourceFile& source) {
        try {
            return mapping_.add_file(source.file, source.open(columns, options_).give_rows);
        } catch (const Unreadable& fault) {
            problems_.push_back({source.file, fault.line(), {.message = fault.what()}});
            return true;
        }
    };
    const std::filesystem::path given = options_.mapping_file;
    if (!given.empty() && !read(csv_source(given)))
        report(model::Severity::error, csv_source(given), "is no mapping; it needs a header with theirs and ours");
    for (SourceFile& source : sources_) {
        std::error_code fault;
        const bool is_given = !given.empty() && std::filesystem::equivalent(given, source.path, fault);
        source.is_settled = is_given || (source.is_readable && name_key(source.stem) == "mapping" &&
                                         !is_ignored(source.stem, options_) && read(source));
    }
}

void TableChooser::choose_by_rule_or_own_name(SourceFile& source) {
    if (source.is_settled) return;
    const model::TableSpec* own = table_named(source.stem);
    MapRule* best = nullptr;
    for (MapRule& rule : mapping_.rules()) {
        if (!rule.file.empty() || !source.is_called(rule.theirs)) continue;
        // "Orders=ignore" is more likely about a column than about orders.csv.
        const bool drops_it = rule.ignores() && (own == nullptr || name_key(rule.theirs) == name_key(source.name));
        if (!drops_it && (table_called(rule.ours).table == nullptr || !source.is_readable)) continue;
        rule.is_used = true;
        if (!drops_it) table_rules_.insert(&rule);
        if (best == nullptr || rule.precedence() > best->precedence()) best = &rule;
    }
    if (best != nullptr) {
        source.is_settled = true;
        source.choice = table_called(best->ours);
    } else if (own != nullptr && source.is_readable) {
        source.is_settled = true;
        const auto [first, is_new] = by_own_name_.try_emplace(own->name, &source);
        if (is_new) source.choice = {own};
        if (!is_new)
            report(model::Severity::error, source,
                   fmt::format("is a second {} table, beside {}; remove one", own->name, first->second->file));
    }
}

/// Where the files that a network needs have the tables' own names, others beside them are more likely raw material
/// than tables.
void TableChooser::choose_by_usual_name() {
    const auto named = [&](std::string_view table) { return by_own_name_.contains(table); };
    const bool is_whole = named("sites") && named("items") &&
                          (named("demand") || named("orders") || named("period_demand")) &&
                          (named("rates") || named("lanes"));
    const bool has_demand = has("demand") || has("orders");
    std::vector<SourceFile*> demands;
    for (SourceFile& source : sources_) {
        if (!is_open(source)) continue;
        const std::vector<MapRule*> rules = mapping_of(source).rules;
        const auto is_about_cells = [](const MapRule* rule) { return rule->theirs == matrix_cells; };
        const auto is_about_its_cells = [&](const MapRule* rule) {
            return is_about_cells(rule) && !rule->file.empty();
        };
        const TableChoice usual = table_usually_called(source.stem);
        if (const auto rule = std::ranges::find_if(rules, is_about_its_cells); rule != rules.end()) {
            const model::TableSpec* demand = model::find_table("demand");
            take(source, {claims_of((*rule)->ours, *demand).empty() ? model::find_table("lanes") : demand}, "");
        } else if (usual.table == nullptr) {
            continue;
        } else if (usual.table->name == "lanes") {
            if (!is_whole || std::ranges::any_of(rules, is_about_cells)) take(source, usual, "by its name");
        } else if (usual.table->name == "orders" || usual.table->name == "demand") {
            if (!has_demand) demands.push_back(&source);
        } else if (!is_whole && !named(usual.table->name)) {
            take(source, usual, "by its name");
        }
    }
    if (demands.size() == 1) return take(*demands[0], table_usually_called(demands[0]->stem), "by its name");
    // Orders and shipments may be the same demand twice, or two years of it.
    for (SourceFile* source : demands) {
        const std::string table(table_usually_called(source->stem).table->name);
        source->is_settled = true;
        mapping_.offer("", source->name, "", table + " or ignore");
        report(model::Severity::error, *source,
               fmt::format("is one of {} files that may give the demand; give {}", demands.size(),
                           FileMapping{.is_only_file = true}.flag_with_choices(source->name, {table, "ignore"})));
    }
}

void TableChooser::choose_order_lines() {
    const model::TableSpec& orders = *model::find_table("orders");
    const auto is_table = [](const SourceFile& one) { return one.choice.table != nullptr; };
    const auto tables = std::ranges::count_if(sources_, is_table);
    std::vector<SourceFile*> open;
    for (SourceFile& source : sources_) {
        const bool may_be_misnamed =
            options_.add_missing && is_table(source) && (tables == 1 || source.choice.table->name == "demand");
        if (is_open(source) || may_be_misnamed) open.push_back(&source);
    }
    const bool is_alone = open.size() == 1 && tables == 0;
    if (!is_alone || (sources_.size() > 1 && !options_.add_missing)) {
        std::erase_if(open, [&](const SourceFile* source) {
            const std::vector<HeldRow> rows = top_rows(*source, options_);
            return find_header_row(rows, orders, mapping_of(*source)).names < orders.columns.size();
        });
    }
    if (open.size() != 1) return;
    std::erase_if(by_own_name_, [&](const auto& entry) { return entry.second == open[0]; });
    take(*open[0], {&orders}, is_alone ? "" : "by its header");
}

void TableChooser::choose_by_missing_kind(std::string_view table, const TableParts& parts) {
    std::set<std::string_view> kinds;
    for (const TablePart& part : parts) {
        for (std::size_t row = 0; part.is_of(table) && row < part.table.size(); ++row)
            kinds.insert(part.table.cell(row, "kind"));
    }
    for (SourceFile& source : sources_) {
        const TableChoice usual = is_open(source) ? table_usually_called(source.stem) : TableChoice{};
        if (!usual.kind.empty() && usual.table->name == table && !kinds.contains(usual.kind))
            take(source, usual, "by its name");
    }
}

void TableChooser::take(SourceFile& source, TableChoice choice, std::string_view reason) {
    source.choice = choice;
    source.is_settled = true;
    mapping_.offer("", source.name, name_of_choice(choice));
    if (reason.empty()) return;
    report(model::Severity::warning, source, fmt::format("is read as {}, {}", choice.table->name, reason));
    problems_.back().is_note = true;
}

FileMapping TableChooser::mapping_of(const SourceFile& source) const {
    FileMapping own{&mapping_, source.name, sources_.size() == 1};
    for (MapRule& rule : mapping_.rules()) {
        const bool by_table =
            source.choice.table != nullptr && table_named(rule.file) == source.choice.table &&
            std::ranges::none_of(sources_, [&](const SourceFile& one) { return one.is_called(rule.file); });
        if (!table_rules_.contains(&rule) && (rule.file.empty() || source.is_called(rule.file) || by_table))
            own.rules.push_back(&rule);
    }
    return own;
}

void TableChooser::report_strangers() {
    std::vector<std::string_view> known;
    for (const model::TableSpec& table : model::input_tables()) known.push_back(table.name);
    for (const SourceFile& source : sources_) {
        const std::string& name = source.stem;
        if (source.is_settled || is_own_output(name) || is_ignored(name, options_) || is_spare_sheet(source)) continue;
        const std::string_view nearest = nearest_name(name, known);
        const std::string escape = "leave it out with --ignore " + quoted_for_shell(name);
        const auto flag = [&](std::string_view table) {
            return FileMapping{.is_only_file = true}.flag(source.name, table);
        };
        if (table_named(name) != nullptr) {
            if (!has(nearest))
                report(model::Severity::error, source, "is not a CSV file; save it as one, or " + escape);
            continue;
        }
        if (!source.is_readable || (!source.workbook && ascii_lower(source.name).ends_with(".txt"))) continue;
        if (looks_like(name, nearest) && !has(nearest)) {
            report(model::Severity::error, source,
                   fmt::format("is not a known table; did you mean {}? Then give {}. If not, {}", nearest,
                               flag(nearest), escape));
        } else {
            report(model::Severity::warning, source, "is not a known table and is left out");
            if (is_for_remarks(name)) continue;
            const TableChoice usual = table_usually_called(name);
            model::Problem& warning = problems_.back().problem;
            warning.may_change_plan = true;
            warning.message += fmt::format(", so the plan is made without it. If that is meant, {}. If not, give {}",
                                           escape, flag(usual.table != nullptr ? name_of_choice(usual) : "TABLE"));
        }
        mapping_.offer("", source.name, "", "a table or ignore");
    }
}

bool TableChooser::has(std::string_view table) const {
    return std::ranges::any_of(sources_,
                               [&](const SourceFile& one) { return one.choice.table == model::find_table(table); });
}

bool TableChooser::is_open(const SourceFile& source) const {
    if (source.is_settled || !source.is_readable) return false;
    return sources_.size() == 1 ||
           !(is_own_output(source.stem) || is_for_remarks(source.stem) || is_ignored(source.stem, options_));
}

void TableChooser::report(model::Severity severity, const SourceFile& source, std::string message) {
    problems_.push_back({source.file, 0, {.severity = severity, .message = std::move(message)}});
}

}  // namespace entrepot::etl::files
