// What is read beside a problem: a table of traffic, recorded days, the log of a day under way, or
// a log of legs or trips. The first letter says which; a second file is the time now.
#include "fuzz.hpp"
#include "models/fitting/log_fit.hpp"
#include "models/io/days_text.hpp"
#include "models/running/day_log.hpp"
#include "routesim/routesim.hpp"
#include "routing/io/files.hpp"

namespace {

using namespace routesim;

routing::FolderFiles small_town() {
  return {TextFile{"stops",
                   "id,x,y,demand,service (min),window,pickup_from\ndepot,0,0,,,,\n"
                   "a,10,0,1,5,8:00-9:00,\nb,9,7,2,8,,\nc,-4,3,1,3,9:00-13:00,b\nd,1,1,1,4,,\n"},
          TextFile{"fleet",
                   "vehicle,driver,capacity,shift,break (min),break_window\n"
                   "v1,Asha,9,8:00-16:00,30,9:00-13:00\nv2,Ben,9,8:00-16:00,,\n"}};
}

routing::Problem problem_of(const routing::FolderFiles& files) {
  Faults faults;
  return routing::problem_from_folder(files, {.time_unit = routing::TimeUnit::kMinutes}, faults);
}

void follow_the_day(const TextFile& file, const std::string& now, const routing::Problem& problem,
                    Faults& faults) {
  static const models::ServiceModel kModel =
      models::make_service_model(problem, {.cv = 0.4, .travel_cv = 0.1});
  const routing::KeptPlan plan{{{{0, {1, 2, 3}, 480}, {1, {4}}}}};
  to_json(forecast(problem, kModel, plan, models::day_log_from_text(file, problem, now, faults),
                   {.run = {.replications = 16, .threads = 1}}));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  static const routing::Problem kProblem = problem_of(small_town());
  if (size == 0) return 0;
  const std::vector<std::string> files = files_in(data + 1, size - 1, 2);
  Faults faults;
  const TextFile file = decode("file", files[0], faults);
  if (data[0] == 't') {
    routing::FolderFiles town = small_town();
    town.traffic = {.text = file, .held = {{"m", {decode("m", files[1], faults)}}}};
    schedule(problem_of(town), {0, {1, 2, 3}});
  } else if (data[0] == 'd') {
    models::days_in(file, kProblem, faults);
  } else if (data[0] == 'p') {
    follow_the_day(file, files[1], kProblem, faults);
  } else if (data[0] == 'l') {
    to_json(models::fit_text(file, {}, faults));
  }
  return 0;
} catch (const routesim::routing::InputError&) {
  return 0;
}
