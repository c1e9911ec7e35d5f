#include "cli/commands/model_export.hpp"

#include <fmt/format.h>

#include <fstream>

#include "cli/output/text.hpp"
#include "etl/files/output.hpp"
#include "etl/formulation/model_file.hpp"
#include "etl/input/extract.hpp"
#include "etl/input/periods.hpp"
#include "etl/input/recorded.hpp"
#include "etl/run/validation.hpp"
#include "support/version.hpp"

namespace entrepot::cli {
namespace {

std::vector<std::string> write_model_files(Context& context, const etl::formulation::Formulation& formulation,
                                           const std::vector<std::string>& notes, const ModelFiles& files) {
    const std::filesystem::path to = files.to;
    const bool is_file =
        files.formats.size() == 1 && to.extension() == "." + files.formats.front() && !is_directory(to);
    etl::files::OutputFiles output(is_file ? to.parent_path() : to);
    for (const std::string& format : files.formats) {
        const std::string name = is_file ? to.filename().string() : "model." + format;
        std::ofstream out(output.draft(name));
        (format == "lp" ? etl::formulation::write_lp : etl::formulation::write_mps)(formulation, notes, out);
        out.close();
        if (!out) throw Error(fmt::format("{} could not be written; the disk may be full", name));
    }
    const std::vector<std::filesystem::path> written = output.commit();
    std::vector<std::string> paths(written.begin(), written.end());
    context.say(fmt::format("Wrote the model to {}, with {} and {}.\nIt is {}.", fmt::join(paths, " and "),
                            counted(formulation.column_names.size(), "column"),
                            counted(formulation.row_names.size() + formulation.quadratic_rows.size(), "row"),
                            describe_kind(formulation)));
    return paths;
}

/// A network with no plan still has a model, and that may be just what is doubted.
std::vector<std::string> write_model_of(Context& context, etl::Extract extract, const std::vector<std::string>& notes,
                                        const ModelFiles& files) {
    etl::add_input_errors(extract.input, extract.problems);
    context.report(extract.problems);
    if (model::has_errors(extract.problems)) throw Error("the input has errors, so it has no model", ExitCode::invalid);
    return write_model_files(context, etl::formulation::formulate(etl::assemble_horizon(extract.input)), notes, files);
}

std::string model_title(const std::string& network, const std::string& scenario) {
    return fmt::format("The model of network {}, scenario {}, written by entrepot {}.", network, scenario, version());
}

}  // namespace

std::vector<std::string> write_model(Context& context, const etl::InputSource& source, const std::string& scenario,
                                     const ModelFiles& files) {
    etl::db::Connection connection = context.connect();
    return write_model_of(context, etl::extract_input(connection, source, scenario),
                          {model_title(source.network, scenario)}, files);
}

std::vector<std::string> write_model(Context& context, const etl::RunRecord& run, const ModelFiles& files) {
    if (run.input_fingerprint.empty()) throw UsageError(fmt::format("run {} recorded no input", run.run_id));
    std::vector<std::string> notes{
        model_title(run.network, run.scenario),
        fmt::format("It is of the input of run {}, which ended as {}.", run.run_id, name(run.status))};
    if (run.total_cost && run.lower_bound)
        notes.push_back(
            fmt::format("That run has a total_cost of {} and a lower_bound of {}.", *run.total_cost, *run.lower_bound));
    if (run.kept_sites_run_id) {
        notes.push_back(
            fmt::format("The run kept the sites of run {}. The model is free to choose any, so it may cost less.",
                        *run.kept_sites_run_id));
        context.note(notes.back());
    }
    etl::db::Connection connection = context.connect();
    return write_model_of(context, {.input = etl::load_recorded_input(connection, run.input_fingerprint)}, notes,
                          files);
}

}  // namespace entrepot::cli
