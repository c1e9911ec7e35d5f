#include "tests/files/network_files.hpp"

#include <fmt/core.h>
#include <zip.h>

namespace entrepot::etl::files {

FileSet small_network() {
    return {{"sites.csv",
             "site,kind,name,latitude,longitude,fixed_cost_per_year,capacity_per_year\n"
             "W1,warehouse,São Paulo,-23.5505,-46.6333,1200.5,\n"
             "W2,warehouse,Belém,-1.4558,-48.4902,900,250000\n"
             "C1,customer,,-22.9068,-43.1729,,\n"
             "C2,customer,,-3.7319,-38.5267,,\n"},
            {"items.csv", "item,kind,unit_value,weight_kg,order_cost,service_level\nF1,product,71.9,7.9,65,0.95\n"},
            {"demand.csv", "customer,product,mean_per_day,std_per_day\nC1,F1,164.994,1.673\nC2,F1,40.5,3.814\n"},
            {"rates.csv", "leg,mode,cost_per_tonne_km\noutbound,van,0.35\n"}};
}

void write_network(const std::filesystem::path& folder, const FileSet& changes) {
    for (const FileSet& files : {small_network(), changes}) {
        for (const auto& [name, content] : files) support::write_file(folder / name, content);
    }
}

std::string listing(const ReadResult& result) {
    std::string lines;
    for (const FileProblem& problem : result.problems) {
        const bool error = problem.problem.severity == model::Severity::error;
        lines += fmt::format("{}: {}\n", error ? "error" : "warning", describe(problem));
    }
    return lines;
}

std::string column_of(const model::Input& input, std::string_view table, std::string_view column) {
    std::string cells;
    for (std::size_t row = 0; row < input[table].size(); ++row) {
        cells += fmt::format("{}{}", row > 0 ? "|" : "", input[table].cell(row, column));
    }
    return cells;
}

std::string dump(const model::Input& input) {
    std::string text;
    for (const model::Table& table : input.tables()) {
        for (std::size_t row = 0; row < table.size(); ++row) {
            text += table.spec().name;
            for (std::size_t column = 0; column < table.spec().columns.size(); ++column) {
                const std::string_view cell = table.cell(row, column);
                const auto number = model::parse_number(cell);
                const bool respell = number && table.spec().columns[column].type == model::ValueType::number;
                text += respell ? fmt::format("|{}", *number) : fmt::format("|{}", cell);
            }
            text += '\n';
        }
    }
    return text;
}

ReadResult read_with(const FileSet& changes, const ReadOptions& options) {
    const support::TempFolder folder;
    write_network(folder.path(), changes);
    return read_input(folder.path(), options);
}

ReadResult read_only(const FileSet& files, const ReadOptions& options) {
    const support::TempFolder folder;
    for (const auto& [name, content] : files) support::write_file(folder / name, content);
    return read_input(folder.path(), options);
}

void write_zip(const std::filesystem::path& path, const FileSet& parts) {
    zip_t* archive = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    ASSERT_NE(archive, nullptr);
    for (const auto& [name, content] : parts) {
        ASSERT_GE(zip_file_add(archive, name.c_str(), zip_source_buffer(archive, content.data(), content.size(), 0), 0),
                  0);
    }
    ASSERT_EQ(zip_close(archive), 0);
}

std::string text_row(const std::vector<std::string>& texts) {
    std::string row = "<row>";
    for (const std::string& text : texts) row += fmt::format(R"(<c t="inlineStr"><is><t>{}</t></is></c>)", text);
    return row + "</row>";
}

FileSet workbook_parts(const std::string& sheet, const std::string& name) {
    const auto link = [](std::string_view id, std::string_view type, std::string_view target) {
        return fmt::format(R"(<Relationship Id="{}" Type="relationships/{}" Target="{}"/>)", id, type, target);
    };
    const auto rows = [](const std::string& xml) {
        return "<worksheet><sheetData>" + xml + "</sheetData></worksheet>";
    };
    return {
        {"_rels/.rels", "<Relationships>" + link("a", "officeDocument", "xl/workbook.xml") + "</Relationships>"},
        {"xl/workbook.xml",
         fmt::format(R"(<x:workbook><x:workbookPr date1904="0"/><x:sheets><x:sheet name="Sites" r:id="a"/>)"
                     R"(<x:sheet name="ITEMS" r:id="b"/><x:sheet name="{}" r:id="c"/></x:sheets></x:workbook>)",
                     name)},
        {"xl/_rels/workbook.xml.rels", "<Relationships>" + link("a", "worksheet", "a.xml") +
                                           link("b", "worksheet", "/xl/b.xml") + link("c", "worksheet", "c.xml") +
                                           link("d", "sharedStrings", "strings.xml") +
                                           link("e", "styles", "styles.xml") + "</Relationships>"},
        {"xl/strings.xml",
         "<sst><si><t>C1</t></si><si><r><t>F</t></r><r><t>1</t></r><rPh><t>eff</t></rPh></si><si><t>C2</t></si></sst>"},
        {"xl/styles.xml",
         R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/>)"
         R"(<numFmt numFmtId="165" formatCode="[Red]0.00\ &quot;USD&quot;"/></numFmts><cellXfs><xf numFmtId="0"/>)"
         R"(<xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>)"},
        {"xl/a.xml", rows(text_row({"site", "kind"}) + text_row({"C1", "customer"}) + text_row({"C2", "customer"}) +
                          text_row({"00123", "customer"}))},
        {"xl/b.xml", rows(text_row({"item", "kind"}) + text_row({"F1", "product"}))},
        {"xl/c.xml", "<worksheet>" + sheet + "</worksheet>"}};
}

}  // namespace entrepot::etl::files
