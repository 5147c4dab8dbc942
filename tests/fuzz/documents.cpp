// A VRPLIB, Solomon or VROOM problem, with a plan or a model file; or else a study or a stored
// result.
#include "fuzz.hpp"
#include "models/io/stored.hpp"
#include "models/study/study_file.hpp"
#include "models/uncertainty/model_file.hpp"
#include "routing/io/files.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  using namespace routesim;
  const std::vector<std::string> files = files_in(data, size, 3);
  Faults faults;
  const auto file = [&](std::size_t i) { return decode("file", files[i], faults); };
  if (!files[0].empty()) {
    const routing::Problem problem = routing::problem_from_text(file(0), {.speed = 30}, faults);
    if (!files[1].empty()) violations(problem, routing::plan_from_text(file(1), problem, faults));
    make_service_model(problem, models::read_model_file(file(2), problem.data().time_unit, faults),
                       {});
  } else if (!files[1].empty()) {
    const models::Study study = models::read_study(file(1), faults);
    static_cast<void>(study.scenario(study.scenarios() - 1));
  } else {
    models::check_stored_document(file(2), faults);
  }
  return 0;
} catch (const routesim::routing::InputError&) {
  return 0;
}
