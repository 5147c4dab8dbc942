#include "python/core/problems.hpp"

#include "routing/io/files.hpp"
#include "support/workbook.hpp"

namespace routesim::python {
namespace {

namespace fs = std::filesystem;

TextFile matrix_text(const MatrixSource& source, const std::string& name,
                     routing::FolderFiles& files, Faults& faults) {
  if (const auto* path = std::get_if<fs::path>(&source.first)) return text_of(*path, name, faults);
  if (const auto* table = std::get_if<TextFile>(&source.first))
    return text_of(*table, name, faults);
  files.given[name] = std::get<routing::GivenMatrix>(source.first);
  return {.name = name};
}

routing::TrafficTable traffic_table_of(const TextFile& text,
                                       const std::map<std::string, MatrixSource>& matrices,
                                       Faults& faults) {
  // Paths in its cells start from the working folder.
  routing::TrafficTable table{.text = text_of(text, "", faults), .file = fs::path()};
  for (const auto& [name, source] : matrices) {
    routing::TrafficTable::HeldMatrix& held = table.held[name];
    held.unit = source.second;
    if (const auto* given = std::get_if<routing::GivenMatrix>(&source.first)) {
      held.cells = *given;
    } else {
      held.cells = text_of(std::get<TextFile>(source.first), "", faults);
    }
  }
  return table;
}

}  // namespace

TextFile text_of(const TableSource& source, std::string_view sheet_words, Faults& faults) {
  if (const auto* path = std::get_if<fs::path>(&source))
    return read_text_or_sheet(*path, sheet_words, faults);
  const auto& table = std::get<TextFile>(source);
  TextFile decoded = decode(table.name, table.text, faults);
  decoded.delimiter = ',';
  return decoded;
}

ReadProblem read_with(Session& session, const Keywords& keywords, const TrafficSource& traffic,
                      const tools::Inputs::Reader& read) {
  tools::Inputs inputs;
  tools::Flags flags;
  inputs.declare_reading(flags);
  take_keywords(flags, keywords);
  Faults faults(session.warn());
  if (traffic)
    inputs.reading.traffic_table = traffic_table_of(traffic->first, traffic->second, faults);
  return {inputs.read_problem(read, session.warn(), session.on_progress()),
          inputs.reading.time_unit.has_value(),
          {},
          inputs.reading.osrm,
          inputs.reading.osrm_settings.timeout};
}

ReadProblem read_problem(Session& session, const fs::path& path, const Keywords& keywords,
                         const TrafficSource& traffic, const std::vector<fs::path>& solutions) {
  ReadProblem read = read_with(session, keywords, traffic, [&](routing::Reading options) {
    options.solutions = solutions;
    return routing::read_problem_data(path, options);
  });
  read.path = fs::absolute(path);
  return read;
}

ReadProblem problem_of_tables(Session& session, const std::string& name, const TableSource& stops,
                              const TableSource& fleet,
                              const std::optional<MatrixSource>& durations,
                              const std::optional<MatrixSource>& distances,
                              const Keywords& keywords, const TrafficSource& traffic) {
  return read_with(session, keywords, traffic, [&](const routing::Reading& options) {
    Faults faults(options.warn);
    routing::FolderFiles files{.stops = text_of(stops, "stops orders", faults),
                               .fleet = text_of(fleet, "fleet vehicles", faults),
                               .name = name};
    if (durations) {
      files.durations = matrix_text(*durations, "durations", files, faults);
      files.layout.durations.unit = durations->second;
    }
    if (distances) {
      files.distances = matrix_text(*distances, "distances", files, faults);
      files.layout.distances.unit = distances->second;
    }
    return routing::data_from_folder(files, options, faults);
  });
}

routing::KeptPlan read_plan(Session& session, const ReadProblem& read, const TableSource& source,
                            bool keeps) {
  const routing::PlanUse use = keeps ? routing::PlanUse::kKeep : routing::PlanUse::kFollow;
  if (const auto* path = std::get_if<fs::path>(&source))
    return routing::read_plan_for(read.path, *path, read.problem, use, session.warn());
  Faults faults(session.warn());
  return routing::plan_from_text(text_of(source, "", faults), read.problem, use, faults);
}

}  // namespace routesim::python
