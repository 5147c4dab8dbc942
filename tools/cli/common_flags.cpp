#include "cli/common_flags.hpp"

#include <algorithm>
#include <cstdlib>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tbb/global_control.h>

#include "models/evaluation/run_options.hpp"
#include "models/uncertainty/variation_keys.hpp"
#include "routing/io/files.hpp"
#include "routing/problem/rounding.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"
#include "support/workbook.hpp"
#include "terminal/console.hpp"

namespace routesim::tools {

namespace fs = std::filesystem;

namespace {

std::array<double, 2> position_in(std::string_view text) {
  const std::size_t comma = std::min(text.find(','), text.size());
  const auto first = plain_number(trimmed(text.substr(0, comma)));
  const auto second = plain_number(trimmed(text.substr(std::min(comma + 1, text.size()))));
  if (first && second) return {*first, *second};
  throw routing::InputError(
      fmt::format("--depot is {}; it must be two numbers, such as 53.8,-1.52", quoted(text)));
}

/// Empty if the user has none.
fs::path cache_folder() {
  for (const auto& [variable, within] :
       {std::pair("XDG_CACHE_HOME", "routesim"), std::pair("HOME", ".cache/routesim")}) {
    const char* const folder = ::secure_getenv(variable);
    if (folder != nullptr && *folder == '/') return fs::path(folder) / within;
  }
  return {};
}

}  // namespace

void Inputs::declare_problem(Flags& flags) {
  flags
      .text("PROBLEM", "PATH",
            "a folder of spreadsheets, a workbook, a problem.toml, or a VRPLIB, Solomon or VROOM "
            "file",
            into(problem))
      .required = true;
}

void Inputs::declare_options(Flags& flags) {
  declare_model(flags);
  declare_reading(flags);
}

void Inputs::declare_model(Flags& flags) {
  flags.group("Service times (these override the model file, which overrides the problem)");
  flags.text("--model", "FILE", "a TOML model file", into(model.file));
  flags.text("--days", "FILE",
             "your own days, with a column for each stop or a row for each visit; the model gives "
             "only what they lack",
             into(days));
  flags
      .text("--family", "NAME",
            "fixed, lognormal, gamma, log-logistic, weibull, exponential, normal, uniform, "
            "triangular or pert (default: lognormal)",
            [this](const std::string& name) {
              try {
                model.family = sim::family_named(name);
              } catch (const std::invalid_argument& error) {
                throw routing::InputError(fmt::format("--{}", error.what()));
              }
            })
      .choices = {"fixed",       "lognormal", "gamma",   "log-logistic", "weibull",
                  "exponential", "normal",    "uniform", "triangular",   "pert"};
  flags.number("--cv", "X", "standard deviation over mean (default: as the problem says, else 0)",
               into(model.cv));
  flags.text("--mean-service", "TIME", "the mean for every customer, such as 5min",
             [this](const std::string& text) { mean_service.emplace("--mean-service", text); });
  flags.toggle("--typical",
               "fill whatever is stated nowhere with values from measured stops and roads",
               model.typical);
  flags.number("--mean-scale", "X", "a factor on every service time (default: 1)",
               into(model.mean_scale));
  for (const models::VariationKey& key : models::kVariationKeys) {
    std::string flag = fmt::format("--{}", key.name);
    std::ranges::replace(flag, '_', '-');
    if (key.is_time()) {
      flags.text(flag, "TIME", key.help, [this, &key, flag](const std::string& text) {
        model_times.insert_or_assign(key.name, TimeFlag(flag, text));
      });
    } else {
      flags.number(flag, "X", key.help, into(model.*key.option));
    }
  }
}

void Inputs::declare_reading(Flags& flags) {
  flags.group("Reading");
  flags.choice("--round", {routing::kRoundingNames.begin(), routing::kRoundingNames.end()},
               "round travel: none, nearest, down, up, dimacs (down to 0.1) or exact (to 0.001) "
               "(default: as the format says)",
               [this](std::size_t i) {
                 reading.rounding = routing::rounding_named(routing::kRoundingNames.at(i));
               });
  flags.text("--max-duration", "TIME", "the duration limit for every vehicle, such as 8h",
             [this](const std::string& text) { max_duration.emplace("--max-duration", text); });
  declare_time_unit(flags, reading.time_unit);
  flags.text("--time-zone", "ZONE",
             "show timestamps in this zone, such as Europe/London or +02:00 (default: UTC, or the "
             "zone that they name)",
             into(reading.time_zone));
  flags.text("--date", "TEXT",
             "the day that the plan is for, as the drivers' sheets are to show it",
             into(reading.date));
  flags.text("--traffic", "FILE",
             "a table of factors or matrices by the time of day, in place of the problem's own",
             into(reading.traffic));
  flags.number("--late-cost", "X",
               "the price of each unit of time past due, for stops that state none; the unit is "
               "the problem's",
               into(reading.late_cost));
  flags.number("--late-fee", "X", "the price of each late drop, for stops that state none",
               into(reading.late_fee));
  flags.number("--usual-driver-cost", "X",
               "what it costs when a stop that states no price gets another than its usual driver "
               "(default: 10 minutes' driving)",
               into(reading.usual_driver_cost));
  flags.toggle("--flexible-breaks", "drivers take their breaks at whichever stop suits the day",
               reading.flexible_breaks);
  declare_speed(flags);
  declare_roads(flags);
  flags
      .choice("--ignore", {"time-windows"}, "time-windows: drop the customers' windows",
              [this](std::size_t) { reading.ignore_time_windows = true; })
      .repeats = true;
}

void Inputs::declare_speed(Flags& flags) {
  flags.number("--speed", "X",
               "where there is no matrix: km/h for lat,lon, or x,y units per unit of time",
               into(reading.speed));
}

void Inputs::declare_roads(Flags& flags) {
  flags.text("--depot", "LAT,LON",
             "where the depot is, if the stops have no row for it; X,Y beside x and y",
             [this](const std::string& text) { reading.depot = position_in(text); });
  flags
      .text("--osrm", "URL",
            "ask your own OSRM server for travel and streets; PROFILE=URL for each profile of a "
            "VROOM problem",
            [this](const std::string& text) {
              const std::size_t sign = text.substr(0, text.find("://")).find('=');
              reading.osrm[sign == std::string::npos ? "" : text.substr(0, sign)] =
                  text.substr(sign + 1);
            })
      .repeats = true;
  flags.number("--osrm-timeout", "S", "seconds to wait for each of its answers (default: 60)",
               into(reading.osrm_settings.timeout));
}

routing::Problem Inputs::read_problem(const Invocation& invocation, bool shows_progress) const {
  ProgressBar bar(shows_progress && !reading.osrm.empty());
  return read_problem(
      [&](const routing::Reading& options) { return routing::read_problem_data(problem, options); },
      invocation.warnings(), [&](const models::Progress& now) { bar.show(now.stage, now.done); });
}

routing::Problem Inputs::read_problem(
    const Reader& read, const routing::WarningHandler& warn,
    const std::function<void(const models::Progress&)>& on_progress) const {
  routing::Reading options = reading;
  options.osrm_settings.tile_folder = cache_folder();
  options.osrm_settings.on_progress = [&](double done) { on_progress({"asking OSRM", done}); };
  options.warn = warn;
  if (max_duration) options.max_duration = 0;  // until the unit is known
  routing::ProblemData data = read(options);
  if (max_duration) {
    const double limit = max_duration->in_unit_of(data, reading.time_unit.has_value(), warn);
    for (routing::VehicleType& type : data.fleet) type.max_duration = limit;
  }
  return routing::Problem(std::move(data));
}

routing::Plan Inputs::read_plan(const fs::path& file, const routing::Problem& read,
                                const Invocation& invocation) const {
  return routing::read_plan_for(problem, file, read, invocation.warnings());
}

models::ModelOptions Inputs::model_options(const routing::Problem& read,
                                           const routing::WarningHandler& warn) const {
  models::ModelOptions options = model;
  options.warn = warn;
  if (days) options.days = models::read_days(*days, read, warn);
  if (mean_service)
    options.mean_service =
        mean_service->in_unit_of(read.data(), reading.time_unit.has_value(), warn);
  for (const auto& [name, time] : model_times) {
    options.*models::variation_key(name).option =
        time.in_unit_of(read.data(), reading.time_unit.has_value(), warn);
  }
  return options;
}

models::ServiceModel Inputs::read_model(const routing::Problem& read,
                                        const Invocation& invocation) const {
  return models::make_service_model(read, model_options(read, invocation.warnings()));
}

std::vector<fs::path> Inputs::files(std::vector<fs::path> others) const {
  for (fs::path& other : others) other = file_and_sheet(other).first;
  std::ranges::copy(routing::files_of_problem(problem, reading), std::back_inserter(others));
  if (model.file) others.push_back(*model.file);
  if (days) others.push_back(file_and_sheet(*days).first);
  return others;
}

void Outputs::declare(Flags& flags) {
  flags.group("Output");
  Flag& output = flags.text("--output", "FILE",
                            fmt::format("write a file; may be repeated: {}", fmt::join(kinds, " ")),
                            [this](const std::string& path) { files.emplace_back(path); });
  output.short_name = "-o";
  output.repeats = true;
  flags.toggle("--json", "print JSON in place of the summary", json);
  flags.toggle("--quiet", "print no summary and no progress; warnings and errors still show",
               quiet);
}

void Outputs::check(const std::vector<fs::path>& inputs) const {
  models::check_outputs(files, kinds, inputs);
}

void Outputs::deliver(const std::function<std::string()>& document,
                      const std::function<std::string()>& summary,
                      const std::function<void(const fs::path&)>& write) const {
  std::string failures;
  std::string written;
  for (const fs::path& file : files) {
    try {
      write(file);
      written += fmt::format("Wrote {}\n", printable(file.string()));
    } catch (const std::runtime_error& error) {
      failures += fmt::format("{}{}", failures.empty() ? "" : "\n", error.what());
    }
  }
  if (json) {
    print(document());
  } else if (!quiet) {
    print(summary() + written);
  }
  if (!failures.empty()) throw std::runtime_error(failures);
}

void declare_time_unit(Flags& flags, std::optional<routing::TimeUnit>& unit) {
  flags.choice("--time-unit", {kTimeUnitSymbols.begin(), kTimeUnitSymbols.end()},
               "the unit of times that name none: s, min or h",
               [&unit](std::size_t i) { unit = static_cast<routing::TimeUnit>(i); });
}

void declare_threads(Flags& flags, int& threads) {
  flags.count("--threads", "threads to use (default: all cores, within a container's CPU quota)",
              [&threads](std::uint64_t count) {
                threads = static_cast<int>(std::min<std::uint64_t>(count, 1'000'000));
              });
}

std::shared_ptr<void> allow_threads(int threads) {
  if (threads == 0) return nullptr;
  return std::make_shared<tbb::global_control>(tbb::global_control::max_allowed_parallelism,
                                               std::min(threads, models::kMaxThreads));
}

}  // namespace routesim::tools
