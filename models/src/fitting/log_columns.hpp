// The headings that a log of stops may have.
#pragma once

#include <algorithm>
#include <array>

#include "support/table.hpp"
#include "support/words.hpp"

namespace routesim::models {

inline constexpr auto kLogTimeColumns = std::to_array<ColumnSpec>({
    {"duration",
     "service service_time service_duration stop_time stop_duration dwell dwell_time seconds "
     "minutes hours",
     "actual_duration actual_service_time actual_dwell time_on_site time_at_stop standzeit "
     "servicezeit dauer duree temps_de_service duracion tiempo_de_servicio duur stoptijd",
     ColumnSpec::kNumbers},
    {"arrival", "arrived arrive arrival_time arrived_at start start_time check_in",
     "actual_arrival actual_arrival_time arrival_actual ata time_in in ist_ankunft ankunft "
     "ankunftszeit arrivee heure_d_arrivee llegada hora_de_llegada aankomst aankomsttijd",
     ColumnSpec::kNumbers},
    {"departure", "departed depart departure_time departed_at left end end_time check_out",
     "actual_departure actual_departure_time departure_actual atd time_out out ist_abfahrt "
     "abfahrt abfahrtszeit heure_de_depart salida hora_de_salida vertrek vertrektijd",
     ColumnSpec::kNumbers},
});

/// In the order of Label, and then the size.
inline constexpr auto kLabelColumns = std::to_array<ColumnSpec>({
    {"date", "", "day route_date shift_date service_date work_date datum tag jour fecha dia dag",
     ColumnSpec::kNumbers},
    {"driver", "",
     "driver_name driver_id driver_no rider courier employee fahrer chauffeur conducteur livreur "
     "conductor repartidor bestuurder"},
    {"vehicle", "",
     "registration device device_name asset vehicle_id vehicle_name vehicle_no vehicle_reg reg "
     "plate license_plate van "
     "truck "
     "fahrzeug kennzeichen vehicule immatriculation vehiculo matricula voertuig kenteken"},
    {"route", "",
     "route_id route_no route_name route_number tour tour_id round run trip trip_id tournee ruta "
     "rit"},
    {"stop", "",
     "stop_id customer_id customer customer_no customer_name account site location kunde client "
     "cliente klant id order_no order_id order_number order"},
    {"group", "",
     "customer_type stop_type customer_group service_group category segment kundentyp kundengruppe "
     "type_de_client tipo_de_cliente klanttype"},
    {"size", "",
     "demand order_size weight weight_kg quantity qty parcels packages pallets items units cases "
     "volume gewicht menge poids quantite peso cantidad aantal",
     ColumnSpec::kNumbers},
});

/// "Actual arrival" goes before a bare "Arrival", which is then the planned one.
inline const Column* measured(const Table& table, std::string_view name) {
  const std::vector<const Column*> columns = table.candidates(name);
  const auto actual = std::ranges::find_if(columns, [](const Column* column) {
    return has_any(words_in(column->heading), "actual ist");
  });
  return actual == columns.end() ? table.find(name) : *actual;
}

}  // namespace routesim::models
