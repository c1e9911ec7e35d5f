#include "etl/files/starting_points.hpp"

#include "embedded/example_network.hpp"
#include "etl/files/csv_rows.hpp"
#include "etl/files/table_reader.hpp"

namespace entrepot::etl::files {

model::Input blank_input() {
    model::Input input;
    model::Table& settings = input["settings"];
    for (const model::ColumnSpec& setting : model::input_settings()) {
        settings.set(settings.add_row(), "setting", setting.name);
    }
    return input;
}

model::Input example_input() {
    model::Input input;
    const ReadOptions options;
    Mapping mapping;
    Reading reading{options, {}, KnownCodes(false)};
    for (const EmbeddedFile& file : embedded::example_network()) {
        model::Table& table = input[file.name.substr(0, file.name.find('.'))];
        TablePart part(std::string(file.name), ',', table.spec(), {&mapping});
        TableReader(part, "", reading).read([&](const RowSink& sink) { read_csv_rows(file.content, {}, sink); });
        part.values.settle(options, part.values.decimal_evidence(), {});
        part.values.conversions().apply({});
        table = part.table;
    }
    return input;
}

}  // namespace entrepot::etl::files
