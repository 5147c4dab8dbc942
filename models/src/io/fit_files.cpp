// A fit as JSON; docs/json.md lists the keys.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/json.hpp"
#include "models/fitting/log_fit.hpp"
#include "models/io/file_kinds.hpp"
#include "routesim/models/report.hpp"
#include "support/whole_file.hpp"

namespace routesim::models {
namespace {

constexpr int kBins = 40;
constexpr int kCurvePoints = 80;

double few_digits(double value) { return std::stod(fmt::format("{:.4g}", std::max(value, 1e-99))); }

Json fit_json(const GroupFit& group, const FamilyFit& fit, double bin_width) {
  const sim::Distribution& whole = fit.distribution;
  Json json = {{"family", sim::name_of(fit.family)},
               {"parameters", Json::object()},
               {"mean", whole.mean()},
               {"cv", whole.cv()},
               {"log_likelihood", fit.log_likelihood},
               {"aic", fit.aic},
               {"ks_distance", fit.ks_distance}};
  for (const auto& [name, value] : fit.parameters) json["parameters"][name] = value;
  for (const double level : kTailLevels) json["tail_quantiles"].push_back(whole.quantile(level));
  for (int bin = 0; bin < kBins; ++bin) {
    json["shares"].push_back(few_digits((bin == 0 ? 1 : whole.survival(bin * bin_width)) -
                                        whole.survival((bin + 1) * bin_width)));
  }
  for (int point = 0; point <= kCurvePoints; ++point)
    json["survival"].push_back(
        few_digits(whole.survival(group.times.back() * point / kCurvePoints)));
  return json;
}

Json group_json(const GroupFit& group) {
  const auto count = static_cast<double>(group.times.size());
  Json json = {
      {"name", group.name.empty() ? Json() : Json(group.name)},
      {"count", group.times.size()},
      {"zeros", group.zeros},
      {"mean", group.mean},
      {"cv", group.cv},
      {"max", group.times.back()},
      {"pooled", group.pooled},
      {"chosen", group.chosen ? Json(sim::name_of(group.fits[*group.chosen].family)) : Json()},
      {"fits", Json::array()}};
  if (group.fits.empty()) return json;
  for (const double level : kTailLevels)
    json["tail_quantiles"].push_back(group.observed_quantile(level));

  // Whole bins, where times are whole numbers, keep the histogram from looking like a comb.
  double width = std::max(group.observed_quantile(0.995), group.times[group.zeros]) / (kBins - 1);
  if (width > 1) width = std::ceil(width);
  std::vector<double> shares(kBins);
  for (const double time : group.times) {
    if (time < kBins * width)
      shares[std::min(kBins - 1, static_cast<int>(time / width))] += 1 / count;
  }
  json["histogram"] = {{"start", 0}, {"bin_width", width}, {"shares", shares}};
  // Ever more of the observations towards the top: a time, and the share at least as long.
  for (std::size_t rank = 1; rank <= group.times.size(); rank += 1 + rank / 8) {
    json["tail"].push_back(
        {group.times[group.times.size() - rank], few_digits(static_cast<double>(rank) / count)});
  }
  for (const FamilyFit& fit : group.fits) json["fits"].push_back(fit_json(group, fit, width));
  return json;
}

Json means_json(const std::vector<FittedMean>& means) {
  Json list = Json::array();
  for (const auto& [name, count, observed, base, rate, cv, group] : means) {
    list.push_back({{"name", name.empty() ? Json() : Json(name)},
                    {"count", count},
                    {"observed", observed},
                    {"base", base},
                    {"rate", rate},
                    {"cv", cv}});
    if (!group.empty()) list.back()["group"] = group;
  }
  return list;
}

Json shared_json(const SharedFit& shared) {
  const auto if_known = [](const std::optional<sim::Estimate>& cv) {
    return cv ? json_of(*cv) : Json();
  };
  Json json = {{"mean", json_of(shared.mean)},
               {"own_cv", json_of(shared.own_cv)},
               {"route_cv", if_known(shared.route_cv)},
               {"driver_cv", if_known(shared.driver_cv)},
               {"day_cv", if_known(shared.day_cv)}};
  for (const auto& [key, crews] :
       {std::pair("drivers", &shared.drivers), std::pair("vehicles", &shared.vehicles)}) {
    json[key] = Json::array();
    for (const FittedFactor& crew : *crews)
      json[key].push_back(
          {{"name", crew.name}, {"count", crew.count}, {"factor", json_of(crew.factor)}});
  }
  return json;
}

Json travel_json(const TravelFit& travel) {
  Json json = {{"trips", travel.trips},
               {"left_out", travel.left_out},
               {"speed_factor", json_of(travel.speed_factor)},
               {"travel_cv", json_of(travel.travel_cv)},
               {"variance_per_mean", json_of(travel.variance_per_mean)},
               {"day_cv", travel.day_cv ? json_of(*travel.day_cv) : Json()},
               {"incident_chance", json_of(travel.incident_chance)},
               {"incident_length", json_of(travel.incident_length)},
               {"by_distance", travel.is_by_distance},
               {"periods", Json::array()},
               {"lengths", Json::array()}};
  for (const auto& [hour, trips, factor] : travel.periods)
    json["periods"].push_back({{"hour", hour}, {"trips", trips}, {"factor", json_of(factor)}});
  for (const auto& [shortest, longest, trips, deviation] : travel.lengths)
    json["lengths"].push_back({{"shortest", shortest},
                               {"longest", longest},
                               {"trips", trips},
                               {"log_deviation", json_of(deviation)}});
  return json;
}

/// Where the hours do not differ, the model file has the speed and the table changes nothing.
std::string traffic_table(const TravelFit& travel) {
  std::string text = "from,factor\n";
  // Hours before the first trip would have its factor anyway.
  for (const FittedPeriod& period : travel.periods)
    text += fmt::format("{}:00,{:.3f}\n", &period == travel.periods.data() ? 0 : period.hour,
                        std::clamp(period.factor.mean, 0.001, 1000.0));
  return travel.periods.empty() ? text + "0:00,1\n" : text;
}

Json back_test_json(const BackTest& test) {
  Json json = {{"model", test.model.empty() ? Json() : Json(test.model)},
               {"held_out", test.held_out.empty() ? Json() : Json(test.held_out)},
               {"has_routes", test.has_routes},
               {"fails", test.fails},
               {"forwards", test.goes_forwards},
               {"drift_cv", test.drift_cv},
               {"mean_ratio", json_of(test.mean_ratio)},
               {"levels", BackTest::kLevels}};
  for (const BackTest::Band& band : test.bands) {
    Json within;
    for (const sim::Proportion& share : band.within) within.push_back(json_of(share));
    json["bands"].push_back({{"least_stops", band.least_stops},
                             {"most_stops", band.most_stops},
                             {"routes", band.routes},
                             {"within", std::move(within)}});
  }
  return json;
}

}  // namespace

std::string to_json(const FitResult& result) {
  Json document = new_document("routesim-fit");
  document.update({{"settings", {{"command", "fit"}, {"command_line", result.command_line}}},
                   {"source", result.source},
                   {"column", result.column},
                   {"time_unit", json_of(result.time_unit)},
                   {"warnings", result.warnings},
                   {"flaws", result.flaws},
                   {"traffic_file", result.travel ? Json(traffic_table(*result.travel)) : Json()},
                   {"tail_levels", kTailLevels},
                   {"model_file", to_toml(result)},
                   {"shown_unit", json_of(TimeWording(result).unit())},
                   {"sentences", json_of(result.sentences)},
                   {"columns", json_of(result.columns)},
                   {"shared", shared_json(result.shared)},
                   {"uncertainty",
                    {{"mean_cv", result.uncertainty.mean_cv},
                     {"route_cv", result.uncertainty.route_cv},
                     {"travel_cv", result.uncertainty.travel_cv}}},
                   {"travel", result.travel ? travel_json(*result.travel) : Json()},
                   {"back_test", result.back_test ? back_test_json(*result.back_test) : Json()},
                   {"group_means", means_json(result.group_means)},
                   {"customers", means_json(result.customers)}});
  document["groups"] = Json::array();
  for (const GroupFit& group : result.groups) document["groups"].push_back(group_json(group));
  return json_text(document);
}

void write_result(const FitResult& result, const std::filesystem::path& path) {
  const std::string kind = kind_of(path, kFitKinds);
  if (kind == ".toml") {
    write_whole_file(path, to_toml(result));
  } else if (kind == ".csv") {
    if (!result.travel)
      throw routing::InputError(fmt::format("{}: {}", path.string(), kNoTrafficToWrite));
    write_whole_file(path, traffic_table(*result.travel));
  } else {
    write_whole_file(path, kind == ".html" ? to_html(result) : to_json(result));
  }
}

}  // namespace routesim::models
