// Spreadsheets: stops, fleet, durations, distances, a plan, a problem.toml, traffic and the matrix
// "m" that it may name; or, if there is no fleet, a stop-time log.
#include "fuzz.hpp"
#include "models/fitting/log_fit.hpp"
#include "routing/io/files.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  using namespace routesim;
  const std::vector<std::string> files = files_in(data, size, 8);
  Faults faults;
  const auto file = [&](std::size_t i) { return decode("file", files[i], faults); };
  if (files[1].empty()) {
    to_json(models::fit_text(file(0), {.by = files[2]}, faults));
    return 0;
  }
  const auto optional_file = [&](std::size_t i) {
    return files[i].empty() ? std::nullopt : std::optional(file(i));
  };
  routing::FolderFiles folder{file(0), file(1), optional_file(2), optional_file(3),
                              routing::read_layout(file(5), faults)};
  if (!files[6].empty())
    folder.traffic = {
        .text = file(6), .held = {{"m", {file(7)}}}, .columns = folder.layout.traffic.columns};
  static_cast<void>(routing::draft_layout(folder, {}, "."));
  const routing::Problem problem = routing::problem_from_folder(
      folder, {.time_unit = routing::TimeUnit::kMinutes, .speed = 30}, faults);
  violations(problem,
             routing::plan_from_text(file(4), problem, faults, folder.layout.plan.columns));
  return 0;
} catch (const routesim::routing::InputError&) {
  return 0;
}
