// Spreadsheets as a firm's own systems write them.
#include <fmt/format.h>

#include "fixtures/fixtures.hpp"
#include "routing/io/files.hpp"

namespace routesim::testing {
namespace {

using routing::Window;

const std::string kMinutes = "from (min),depot,a,b\ndepot,0,10,15\na,10,0,10\nb,15,10,0\n";
const std::string kTwoStops = "id,service (min)\ndepot,0\na,10\nb,20\n";
const std::string kDayVan = "type,count,shift_start,shift_end\nvan,1,08:00,17:00\n";

struct Read {
  std::vector<std::string> warnings;
  routing::Problem problem;

  explicit Read(Sheets sheets) : problem(with_warnings(std::move(sheets)).read()) {}

  [[nodiscard]] std::vector<std::string> topics() const {
    std::vector<std::string> all;
    for (const routing::Assumption& one :
         models::check(problem, models::make_service_model(problem)).assumptions)
      all.push_back(one.topic);
    return all;
  }

 private:
  Sheets with_warnings(Sheets sheets) {
    sheets.options.warn = collect_in(warnings);
    return sheets;
  }
};

std::vector<Window> windows_from(const std::string& headings, const std::string& cells,
                                 const std::string& fleet = kDayVan) {
  const std::string blanks(std::ranges::count(headings, '|'), '|');
  return Sheets{"id|" + headings + "\ndepot|" + blanks + "\na|" + cells + "\nb|" + blanks + "\n",
                fleet,
                kMinutes,
                "",
                {.time_unit = routing::TimeUnit::kMinutes}}
      .read()
      .stops()[1]
      .windows;
}

TEST(Exports, AWindowIsTheSameHoweverItIsTyped) {
  for (const char* cells :
       {"8:30|13:00", "8:30 AM|1 PM", "8.30am|1:00 p.m.", "0830|1300", "08.30|13.00", "8.30|13.00",
        "8h30|13h", "8.30 Uhr|13 Uhr", "0.354166667|0.541666667",
        "2026-12-22 08:30:00|2026-12-22 13:00:00", "22/12/2026 08:30|22/12/2026 13:00",
        "2026-12-22T08:30+01:00|2026-12-22T12:00Z", "1899-12-30 08:30|1899-12-30 13:00",
        "510|780"}) {
    EXPECT_THAT(windows_from("open|close", cells), ElementsAre(Window{510, 780})) << cells;
  }
  for (const char* cell : {"08:30-13:00", "8:30 – 13:00", "8:30 to 1pm", "8:30-1pm", "0830-1300",
                           "von 8.30 bis 13 Uhr", "de 8h30 à 13h", "2026-12-22 08:30-13:00",
                           "[510, 780]", "between 8:30 and 13:00"}) {
    EXPECT_THAT(windows_from("Delivery Window", cell), ElementsAre(Window{510, 780})) << cell;
  }
  EXPECT_THAT(windows_from("From (hhmm)|To (hhmm)", "830|1300"), ElementsAre(Window{510, 780}));
  EXPECT_THAT(windows_from("Zeitfenster", "14-17; 8-12"),
              ElementsAre(Window{480, 720}, Window{840, 1020}));
  EXPECT_THAT(windows_from("Time slot", "before 10:15"), ElementsAre(Window{0, 615}));
  EXPECT_THAT(windows_from("window", "after 2pm"), ElementsAre(Window{840}));
  EXPECT_THAT(windows_from("window", "Any time"), IsEmpty());
  for (const char* cell : {"morning", "10:00", "9-5", "8:00-25:61"})
    EXPECT_THAT(error_from([&] { windows_from("window", cell); }),
                HasSubstr("stops.csv:3: window of \"a\""))
        << cell;
}

TEST(Exports, PlainNumbersThatMayBeClocksDrawAWarning) {
  const Read read({"id,open,close\ndepot,,\na,830,1300\nb,900,1715\n",
                   kDayVan,
                   kMinutes,
                   "",
                   {.time_unit = routing::TimeUnit::kMinutes}});
  EXPECT_THAT(read.problem.stops()[1].windows, ElementsAre(Window{830, 1300}));
  EXPECT_THAT(read.warnings, ElementsAre(HasSubstr("\"830\" is read as so many min")));
}

TEST(Exports, NightsGoOnIntoTheNextDay) {
  for (const char* fleet : {"type,count,shift_start,shift_end\nvan,1,22:00,06:00\n",
                            "type,count,shift\nvan,1,22:00-06:00\n",
                            "type,count,shift_start,max_duration (h)\nvan,1,22:00,8\n",
                            "type,count,shift_start\nvan,1,22:00\n"}) {
    EXPECT_THAT(windows_from("window", "00:30-02:00", fleet), ElementsAre(Window{1470, 1560}))
        << fleet;
    EXPECT_THAT(windows_from("window", "23:00-01:10", fleet), ElementsAre(Window{1380, 1510}))
        << fleet;
    EXPECT_THAT(windows_from("window", "19:00-21:00", fleet), ElementsAre(Window{1140, 1260}))
        << fleet;
  }
  const std::string both = "type,count,shift\nday,1,04:00-12:00\nnight,1,22:00-06:00\n";
  EXPECT_THAT(windows_from("window", "05:00-07:00", both),
              ElementsAre(Window{300, 420}, Window{1740, 1860}));
  EXPECT_THAT(windows_from("window", "21:00-05:00", both),
              ElementsAre(Window{0, 300}, Window{1260, 1740}));
  EXPECT_THAT(windows_from("window", "06:00-07:00"), ElementsAre(Window{360, 420}));
  EXPECT_THAT(
      windows_from("open|close", "31/12/2026 23:00|01/01/2027 01:00", "type,count\nvan,1\n"),
      ElementsAre(Window{1380, 1500}));
}

TEST(Exports, LoadsPairUpByWhatTheyMeasure) {
  for (const auto& [demand, cell, capacity, size] :
       std::vector<std::array<std::string, 4>>{{"Weight (kg)", "900", "Payload (kg)", "1000"},
                                               {"TOTAL_WEIGHT_KG", "900", "MaxWeightKg", "1000"},
                                               {"Gewicht", "900 kg", "Nutzlast (t)", "1"},
                                               {"Poids (kg)", "0.9 t", "Charge utile (kg)", "1000"},
                                               {"Volumen (l)", "900", "Volume m³", "1"},
                                               {"No. of pallets", "9", "capacity", "10"},
                                               {"Cantidad", "9", "Capacidad", "10"}}) {
    const Read read({fmt::format("id,{0}\ndepot,\na,{1}\nb,{1}\n", demand, cell),
                     fmt::format("type,count,{}\nvan,1,{}\n", capacity, size), kMinutes});
    EXPECT_DOUBLE_EQ(read.problem.stops()[1].demand.at(0) / read.problem.fleet()[0].capacity.at(0),
                     0.9)
        << demand;
    EXPECT_THAT(read.warnings, IsEmpty()) << demand;
  }
  const Read two({"id,Volume (m3),Weight (lb),Qty\ndepot,,,\na,2,100,7\nb,3,100,7\n",
                  "type,count,Payload (kg),Cube (m3)\nvan,1,1000,4\n", kMinutes});
  EXPECT_THAT(two.problem.stops()[1].demand, ElementsAre(2, ::testing::DoubleEq(45.359237)));
  EXPECT_THAT(two.problem.fleet()[0].capacity, ElementsAre(4, 1000));
  EXPECT_THAT(two.warnings, ElementsAre(HasSubstr("\"Qty\" is ignored, but looks like a load")));
}

TEST(Exports, ASureHeadingKeepsItsMeaningBesideALikelyOne) {
  const Read read(
      {"customer,Order No,demand,Weight (kg),service (min),Dwell,Delivery "
       "Service\ndepot,0,0,0,0,0,\na,71,2,900,10,3,next day\nb,72,3,900,20,3,next day\n",
       "type,count,capacity\nvan,1,10\n", kMinutes});
  EXPECT_EQ(read.problem.stops()[1].id, "a");
  EXPECT_THAT(read.problem.stops()[1].demand, ElementsAre(2));
  EXPECT_EQ(read.problem.stops()[1].service, 10);
  EXPECT_THAT(plan_from("vehicle,Order No\nvan,72\nvan,71\n", read.problem).routes,
              ElementsAre(routing::Route{0, {2, 1}}));
}

TEST(Exports, HeadingsInOtherLanguages) {
  for (const auto& [stops, fleet] : std::vector<std::pair<std::string, std::string>>{
           {"Kunde;Servicezeit (Minuten);Zeitfenster",
            "Fahrzeugtyp;Anzahl;Schichtdauer (min);Stundensatz"},
           {"Client;Durée de service (min);Créneau",
            "Type de véhicule;Nombre;Durée max (min);Taux horaire (€)"},
           {"Cliente;Tiempo de servicio (min);Ventana horaria",
            "Tipo de vehículo;Cantidad;Duración máxima (min);Coste por hora"},
           {"Klant;Servicetijd (min);Tijdvenster",
            "Voertuigtype;Aantal;Dienstduur (min);Uurtarief"},
           {"LOCATION_ID;AVG_SERVICE_TIME_MIN;DELIVERY_WINDOW",
            "VehicleType;NumberOfVehicles;MaxRouteDuration (min);HourlyCost"}}) {
    const Read read(
        {stops + "\ndepot;0;\na;7,5;8:00-9:00\nb;3;\n", fleet + "\nvan;2;431;21\n", kMinutes});
    const routing::VehicleType& van = read.problem.fleet()[0];
    EXPECT_EQ(std::tuple(read.problem.stops()[1].service, van.count, van.max_duration),
              std::tuple(7.5, 2, 431))
        << stops;
    EXPECT_DOUBLE_EQ(van.cost_per_time, 0.35);
    EXPECT_THAT(read.problem.stops()[1].windows, ElementsAre(Window{480, 540}));
  }
}

TEST(Exports, ARowForEachVehicle) {
  const Read read({kTwoStops,
                   "Registration,Driver,Vehicle Type,Hourly rate (£),Overtime rate (£/h)\nAB "
                   "1,Driver A,Transit,12,18\nAB 2,Driver B,Transit,12,18\n",
                   kMinutes});
  EXPECT_DOUBLE_EQ(read.problem.fleet()[1].overtime_cost, 0.1);
  for (const char* plan : {"Route,Registration,Vehicle Type,Stop\n1,ab2,Transit,a\n",
                           "Route,Driver,Stop\n1,Driver B,a\n"})
    EXPECT_EQ(plan_from(plan, read.problem).routes.at(0).vehicle_type, 1) << plan;
  const routing::Problem alike =
      Sheets{kTwoStops, "type,fixed_cost\nvan,5\nvan,5\nvan,7\n", kMinutes}.read();
  EXPECT_EQ(std::tuple(alike.fleet().size(), alike.fleet()[0].count, alike.fleet()[1].fixed_cost),
            std::tuple(2, 2, 7));
}

TEST(Exports, NothingIsDroppedOrAssumedInSilence) {
  const Read read(
      {"id,service (min),Colour,Cut-off,Toll (€),Chilled "
       "kg\ndepot,,,,,\na,,red,10:00,3,4\nb,n/a,,,,\n",
       "type,count\nvan,1\n", kMinutes});
  EXPECT_THAT(read.warnings,
              ElementsAre(HasSubstr(R"x("service (min)" is blank for "a" and "b")x"),
                          HasSubstr("\"Cut-off\" is ignored, but looks like a deadline"),
                          HasSubstr("looks like a cost"), HasSubstr("looks like a load")));
  EXPECT_THAT(read.topics(), ElementsAre("no_capacity", "no_limit", "wage", "no_service",
                                         "fixed_driving", "unread_columns"));
  EXPECT_THAT(read.problem.data().columns, Contains(routing::ColumnUse{"stops.csv", "Colour", ""}));
  const Read complete({"id,demand,service (min)\ndepot,0,0\na,1,5\nb,1,5\n",
                       "type,count,capacity,shift_end,cost_per_hour\nvan,1,5,17:00,20\n",
                       kMinutes});
  EXPECT_THAT(complete.warnings, IsEmpty());
  EXPECT_THAT(complete.topics(), ElementsAre("fixed_driving"));
}

TEST(Exports, TheDepotIsGivenOrItsGuessIsSaid) {
  Sheets sheets{"id,lat,lon\nSO-1,53.8,-1.5\nSO-2,53.81,-1.5\n",
                "type,count\nvan,1\n",
                "",
                "",
                {.speed = 20}};
  EXPECT_THAT(Read(sheets).warnings, Contains(HasSubstr("the first, \"SO-1\", is taken for it")));
  sheets.options.depot = {53.7, -1.5};
  EXPECT_EQ(sheets.read().customers().size(), 2);
  EXPECT_NEAR(sheets.read().distance(0, 1), 11.1195, 1e-4);
  sheets.options.depot = {-1.5, 53.7};
  EXPECT_THAT(error_from([&] { static_cast<void>(sheets.read()); }),
              HasSubstr("seem to be exchanged"));
}

TEST(Exports, MatricesFromDataFramesAndInLongForm) {
  for (const char* durations :
       {",from (min),depot,a,b\n0,depot,0,10,15\n1,a,11,0,4\n2,b,16,5,0\n",
        "from,to,minutes\ndepot,a,10\ndepot,b,15\na,depot,11\na,b,4\nb,depot,16\nb,a,5\n",
        "Origin;Destination;Distance (km);Travel time "
        "(s)\nb;a;1;300\ndepot;a;1;600\ndepot;b;1;900\na;depot;1;660\na;b;1;240\nb;depot;1;"
        "960\n"}) {
    const routing::Problem problem =
        Sheets{kTwoStops, kDayVan, durations, "", {.time_unit = routing::TimeUnit::kMinutes}}
            .read();
    EXPECT_DOUBLE_EQ(schedule(problem, {.stops = {2, 1}}).travel, 31) << durations;
  }
  EXPECT_EQ(Sheets({kTwoStops, kDayVan, "from,to,min\ndepot,a,10\ndepot,b,15\na,b,4\n"})
                .read()
                .travel_time(2, 1),
            4);
  const Read gaps({kTwoStops, kDayVan, "from,to,min\ndepot,a,10\na,depot,15\na,b,4\n"});
  EXPECT_EQ(gaps.problem.travel_time(2, 1), routing::kNoRoad);
  EXPECT_THAT(gaps.warnings, ElementsAre(HasSubstr("no row gives 3 trips")));
}

TEST(Exports, IdsSurviveWhatSpreadsheetsDoToThem) {
  const routing::Problem problem =
      Sheets{"id\ndepot\n007\nCafe\u0301\n", kDayVan,
             "from (min),Depot,7,Café\nDepot,0,1,2\n7,1,0,3\nCafé,2,3,0\n"}
          .read();
  EXPECT_THAT(plan_from("vehicle,stop\nvan,CAFÉ\nvan,7.0\n", problem).routes,
              ElementsAre(routing::Route{0, {2, 1}}));
}

TEST(Exports, APlansColumnsGoByTheirCellsToo) {
  const routing::Problem problem =
      Sheets{kTwoStops, "type,count,shift\nvan,1,8:00-17:00\ntruck,1,8:00-9:00\n", kMinutes}.read();
  for (const char* text : {"Vehicle,Stop Sequence,Stop ID\nvan,2,b\nvan,1,a\n",
                           "Route,Registration,Stop\n2,van,a\n2,van,b\n",
                           "Vehicle,Stop #,Customer\nvan,2,b\nvan,1,a\n",
                           "Date,Vehicle,Order\n1/2/26,van,a\n1/2/26,van,b\n"})
    EXPECT_THAT(plan_from(text, problem).routes, ElementsAre(routing::Route{0, {1, 2}})) << text;
  std::vector<std::string> warnings;
  EXPECT_THAT(
      plan_from("Vehicle,Order,Stop\nvan,50012,a\nvan,50007,b\n", problem, collect_in(warnings))
          .routes,
      ElementsAre(routing::Route{0, {1, 2}}));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("\"Order\" does not look like a sequence")));
  EXPECT_EQ(
      plan_from("Vehicle,Start time,Stop\nvan,10:05,a\nvan,10:05,b\n", problem).routes[0].departure,
      605);
  EXPECT_THAT(error_from([&] {
                plan_from("Date,Vehicle,Stop\n21/12/2026,van,a\n22/12/2026,van,b\n", problem);
              }),
              HasSubstr("2 dates"));
  EXPECT_THAT(plan_from("Vehicle,Trip,Stop\nvan,1,a\nvan,2,b\n", problem).routes.at(0).reloads,
              ElementsAre(routing::Reload{1, 0}));
}

}  // namespace
}  // namespace routesim::testing
