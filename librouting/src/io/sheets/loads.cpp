#include "io/sheets/loads.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

struct LoadWords {
  std::string_view measure;
  std::string_view words;
  double unit = 0;
};

constexpr auto kLoadWords = std::to_array<LoadWords>({
    {"weight",
     "weight wt wgt mass payload gewicht nutzlast zuladung poids utile peso util laadvermogen"},
    {"weight", "kg kgs kilo kilos kilograms", 1},
    {"weight", "g grams", 0.001},
    {"weight", "t tonne tonnes tonnen toneladas", 1000},
    {"weight", "lb lbs pounds", 0.45359237},
    {"volume", "volume vol cube cubage volumen ladevolumen laadvolume inhoud"},
    {"volume", "l litres liters liter litros", 1},
    {"volume", "m3 cbm", 1000},
    {"volume", "ft3 cuft cbf", 28.316846592},
    {"pallets",
     "pallet pallets plt plts palette paletten palettes stellplatze palet palets pales "
     "palletplaatsen"},
    {"parcels",
     "parcels packages pkgs pieces pcs items units cases boxes cartons crates colli colis pakete "
     "packstucke bultos paquetes pakketten"},
    {"loading metres", "ldm lademeter laadmeter"},
});

constexpr std::string_view kLoadFillers =
    "total order delivery del max maximum maximale maxima capacity cap load limit in of no nr "
    "number "
    "num count qty quantity spaces vehicle veh anzahl kapazitat charge capacite nombre de en carga "
    "capacidad numero aantal capaciteit";

/// Of a stop these are its load. Of a vehicle they would count its own weight too.
constexpr std::string_view kGrossWords = "gross brutto brut bruto gesamt totaal";
constexpr std::string_view kGrossWeights = "gesamtgewicht bruttogewicht brutogewicht totaalgewicht";

const LoadWords* load_words_with(std::string_view word) {
  const auto* const found = std::ranges::find_if(
      kLoadWords, [&](const LoadWords& entry) { return is_among(word, entry.words); });
  return found == kLoadWords.end() ? nullptr : found;
}

/// The columns of this known name, and the unknown ones whose headings are just a measure.
std::vector<LoadColumn> loads_in(const Table& table, std::string_view name) {
  const bool may_be_gross = name == "demand";
  std::vector<LoadColumn> loads;
  for (const Column& column : table.columns()) {
    const bool is_named = column.known && column.name == name;
    if (!is_named &&
        (table.is_taken(column) || table.is_blank(column) || !table.holds_numbers(column)))
      continue;
    LoadColumn load{&column};
    bool is_plain = true;
    for (const std::string& word : words_in(column.label)) {
      const LoadWords* entry =
          load_words_with(may_be_gross && is_among(word, kGrossWeights) ? "weight" : word);
      if (entry != nullptr && (load.measure.empty() || load.measure == entry->measure)) {
        load.measure = entry->measure;
        load.unit = std::max(load.unit, entry->unit);
      } else if (!is_among(word, kLoadFillers) && (!may_be_gross || !is_among(word, kGrossWords))) {
        is_plain = false;
      }
    }
    if (is_named || (is_plain && !load.measure.empty() && column.name.size() > 1))
      loads.push_back(load);
  }
  return loads;
}

bool is_sure(const LoadColumn& load) { return load.column->known && load.column->doubt == 0; }

/// Where the stops have no demands, the pickups stood in for them until now.
void attach_pickups(const std::vector<LoadColumn>& pickups, std::vector<Dimension>& dimensions,
                    Table& stops, Faults& faults) {
  for (LoadColumn pickup : pickups) {
    const auto goes_with = [&](const Dimension& dimension) {
      const LoadColumn& demand = dimension.demand;
      if (dimension.pickup.column != nullptr) return false;
      return demand.column->suffix == pickup.column->suffix ||
             (!pickup.measure.empty() && pickup.measure == demand.measure) ||
             (dimensions.size() == 1 && pickup.column->suffix.empty());
    };
    const auto found = std::ranges::find_if(dimensions, goes_with);
    if (found == dimensions.end()) {
      faults.add(stops.where_header(), fmt::format("no demand or capacity goes with {}; name it as "
                                                   "they are named, or ignore it in a problem.toml",
                                                   quoted(pickup.column->heading)));
      continue;
    }
    if (pickup.unit == 0) pickup.unit = found->demand.unit;
    pickup.factor = found->capacity.unit > 0 ? pickup.unit / found->capacity.unit : 1;
    if (found->demand.column == pickup.column) found->demand = {};
    found->pickup = pickup;
    stops.take(*pickup.column, dimensions.size() == 1
                                   ? "pickup"
                                   : fmt::format("pickup_{}", found - dimensions.begin() + 1));
  }
}

struct LoadMatcher {
  LoadMatcher(std::vector<LoadColumn> loads, Table& fleet)
      : demands(std::move(loads)), capacities(loads_in(fleet, "capacity")) {
    using Load = const LoadColumn&;
    const auto both_sure = [](Load a, Load b) { return is_sure(a) && is_sure(b); };
    const auto says_demand = [](Load load) {
      return load.column->is_renamed || canonical_name(load.column->label).starts_with("demand");
    };
    const auto one_is_bare = [](Load a, Load b) {
      return a.column->suffix.empty() || b.column->suffix.empty();
    };
    const bool has_one_sure_each = std::ranges::count_if(demands, is_sure) == 1 &&
                                   std::ranges::count_if(capacities, is_sure) == 1;
    pair_if(
        [&](Load a, Load b) { return both_sure(a, b) && a.column->suffix == b.column->suffix; });
    pair_if([&](Load a, Load b) {
      return has_one_sure_each && both_sure(a, b) && says_demand(a) && one_is_bare(a, b);
    });
    pair_if([](Load a, Load b) { return !a.measure.empty() && a.measure == b.measure; });
    pair_if(
        [&](Load a, Load b) { return has_one_sure_each && both_sure(a, b) && one_is_bare(a, b); });
    if (demands.size() == 1 && capacities.size() == 1) {
      pair_if([&](Load a, Load b) {
        return !both_sure(a, b) && (a.measure.empty() || b.measure.empty());
      });
    }
  }

  std::vector<LoadColumn> demands;  // those without a partner, as are the next
  std::vector<LoadColumn> capacities;
  std::vector<Dimension> pairs;

 private:
  template <class Rule>
  void pair_if(Rule go_together) {
    std::erase_if(demands, [&](LoadColumn demand) {
      const auto capacity = std::ranges::find_if(
          capacities, [&](const LoadColumn& other) { return go_together(demand, other); });
      if (capacity == capacities.end()) return false;
      if (demand.unit == 0) demand.unit = capacity->unit;
      if (capacity->unit > 0) demand.factor = demand.unit / capacity->unit;
      if (demand.measure.empty()) demand.measure = capacity->measure;
      pairs.push_back({demand, *capacity});
      capacities.erase(capacity);
      return true;
    });
  }
};

}  // namespace

std::optional<double> LoadColumn::amount(Table& table, const CsvRow& row) const {
  std::string_view cell = Table::text(row, column);
  if (column == nullptr || means_unlimited(cell)) return std::nullopt;
  const std::size_t letters = std::min(cell.find_first_not_of("0123456789.,' "), cell.size());
  const LoadWords* own =
      letters == 0 ? nullptr : load_words_with(canonical_name(cell.substr(letters)));
  const bool is_understood = own != nullptr && (measure.empty() || own->measure == measure) &&
                             (unit > 0 || own->unit == 0 || own->unit == 1);
  if (is_understood) cell = trimmed(cell.substr(0, letters));
  const auto value = table.amount_in(cell, row, *column);
  if (!value) return std::nullopt;
  return *value * factor * (is_understood && own->unit > 0 && unit > 0 ? own->unit / unit : 1);
}

std::vector<Dimension> match_loads(Table& stops, Table& fleet, Faults& faults) {
  std::vector<LoadColumn> pickups = loads_in(stops, "pickup");
  std::erase_if(pickups, [&](const LoadColumn& load) {
    return load.column->name != "pickup" || stops.is_blank(*load.column);
  });
  const std::vector<LoadColumn> demands = loads_in(stops, "demand");
  LoadMatcher matcher(demands.empty() ? pickups : demands, fleet);
  const auto has_sure = [](const Table& table, std::string_view name) {
    return std::ranges::count(table.find_all(name), 0U, &Column::doubt) > 0;
  };
  std::vector<Dimension> dimensions = matcher.pairs;
  for (const LoadColumn& demand : matcher.demands) {
    const bool is_a_count =
        !dimensions.empty() && !canonical_name(demand.column->label).starts_with("demand");
    if (is_sure(demand) && !is_a_count && has_sure(fleet, "capacity"))
      faults.stop(
          fleet.where_header(),
          fmt::format(
              "no capacity column goes with the stops' {}; name the two alike, in the same unit",
              quoted(demand.column->heading)));
    stops.take(*demand.column, "");
    if (is_sure(demand) && matcher.pairs.empty()) dimensions.push_back({demand});
  }
  for (const LoadColumn& capacity : matcher.capacities) {
    if (is_sure(capacity) && has_sure(stops, "demand"))
      faults.add(stops.where_header(), fmt::format("no demand column goes with the fleet's {}",
                                                   quoted(capacity.column->heading)));
    fleet.take(*capacity.column, "");
  }
  std::ranges::sort(dimensions, {}, [](const Dimension& one) {
    return std::pair(!is_sure(one.demand), one.demand.column->index);
  });
  for (std::size_t i = 0; i < dimensions.size(); ++i) {
    const auto& [demand, capacity, pickup] = dimensions[i];
    const std::string number = dimensions.size() == 1 ? "" : fmt::format("_{}", i + 1);
    const std::string measure = demand.measure.empty() ? "" : fmt::format(" ({})", demand.measure);
    stops.take(*demand.column, fmt::format("demand{}{}", number, measure));
    if (capacity.column != nullptr)
      fleet.take(*capacity.column, fmt::format("capacity{}{}", number, measure));
  }
  attach_pickups(pickups, dimensions, stops, faults);
  return dimensions;
}

bool speaks_of_a_load(const std::vector<std::string>& words) {
  return has_any(words,
                 "demand capacity load quantity qty size menge bedarf kapazitat quantite capacite "
                 "cantidad capacidad capaciteit") ||
         has_any(words, kGrossWeights) || std::ranges::any_of(words, [](const std::string& word) {
           return word.size() > 1 && load_words_with(word) != nullptr;
         });
}

}  // namespace routesim::routing
