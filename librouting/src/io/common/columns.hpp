// The headings that the spreadsheets of stops, fleets and plans are known by. docs/columns.md lists
// what each column means.
#pragma once

#include <array>

#include "support/headings.hpp"

namespace routesim::routing {

/// Ids of stops, in a sheet of stops and in a plan alike. An order's number goes before its
/// customer's, which stays unique only until someone orders twice.
inline constexpr std::string_view kStopIdGuesses =
    "stop_id stop job job_id order_id order_no order_number order_nr order_ref order_reference "
    "delivery_no delivery_number consignment consignment_no shipment_id shipment_no job_no "
    "job_number "
    "auftrag auftragsnummer auftrags_nr auftrag_nr lieferschein commande n_commande no_commande "
    "numero_de_commande n_de_commande pedido n_pedido no_pedido numero_de_pedido n_de_pedido "
    "ordernummer bestelnummer customer_id location_id customer name order reference ref "
    "customer_no "
    "customer_number customer_code account account_no code kundennummer kunden_nr kunde stopp "
    "code_client client arret cliente parada klantnummer klant customer_name nom nombre naam "
    "visit_name stop_name";

/// What one vehicle is called.
inline constexpr std::string_view kVehicleGuesses =
    "vehicle_id registration reg reg_no registration_no registration_number plate number_plate "
    "licence_plate license_plate vehicle_no vehicle_number vehicle_name truck van truck_id van_id "
    "unit kennzeichen fahrzeug lkw immatriculation vehicule camion matricula vehiculo kenteken "
    "voertuig wagen";
inline constexpr std::string_view kVehicleTypeGuesses =
    "vehicle_class class model fahrzeugtyp typ type_de_vehicule type_vehicule tipo "
    "tipo_de_vehiculo "
    "voertuigtype";
inline constexpr std::string_view kDriverGuesses =
    "driver_name driver_id rider courier fahrer chauffeur conducteur conductor bestuurder";

inline constexpr auto kStopColumns = std::to_array<ColumnSpec>({
    {"id", "", kStopIdGuesses},
    {"x", "x_coord x_coordinate easting"},
    {"y", "y_coord y_coordinate northing"},
    {"lat", "latitude", "breitengrad breite latitud breedtegraad", ColumnSpec::kNumbers},
    {"lon", "lng long longitude", "langengrad laengengrad longitud lengtegraad",
     ColumnSpec::kNumbers},
    {"coordinates", "",
     "lat_lon lat_lng lat_long coords gps koordinaten coordonnees coordenadas coordinaten",
     ColumnSpec::kNumbers},
    {"demand", "demands quantity qty load",
     "bedarf menge demande quantite demanda cantidad hoeveelheid aantal", ColumnSpec::kRepeated},
    {"service",
     "service_time mean_service service_mean mean_service_time service_duration stop_time",
     "dwell dwell_time time_on_site time_at_stop stop_duration unload_time unloading_time "
     "handling_time visit_duration planned_service_time duration servicezeit standzeit entladezeit "
     "aufenthaltsdauer dauer temps_de_service duree_de_service temps_d_arret duree "
     "tiempo_de_servicio tiempo_servicio duracion servicetijd stoptijd lostijd duur",
     ColumnSpec::kNumbers},
    {"service_family", "family distribution service_distribution"},
    {"service_cv", "cv service_time_cv"},
    {"setup", "setup_time", "parking_time rustzeit ruestzeit", ColumnSpec::kNumbers},
    {"group", "service_group",
     "customer_type customer_group stop_type category segment kundentyp kundengruppe gruppe "
     "type_de_client groupe tipo_de_cliente grupo klanttype groep"},
    {"open", "opens window_open window_start time_window_start tw_start earliest ready_time",
     "window_from time_window_from tw_from time_from from_time opening_time open_time "
     "earliest_time "
     "earliest_arrival earliest_delivery deliver_from deliver_after not_before slot_start "
     "start_time "
     "open_from available_from time_window_start_1  horaire_debut "
     "from open_1 window_start_1 window_1_start zeitfenster_von zeitfenster_start fruhestens von "
     "debut_creneau heure_debut ouverture debut ventana_inicio hora_inicio apertura desde "
     "tijdvenster_van venster_van vanaf",
     ColumnSpec::kNumbers},
    {"close", "closes window_close window_end time_window_end tw_end latest due_time due_date",
     "window_to time_window_to tw_to time_to to_time closing_time close_time latest_time "
     "latest_arrival latest_delivery deliver_by deliver_before deadline due_by slot_end "
     "end_time "
     "open_to open_until available_to available_until not_after time_window_end_1 horaire_fin "
     "to until close_1 window_end_1 window_1_end zeitfenster_bis zeitfenster_ende spatestens bis "
     "fin_creneau heure_fin fermeture fin ventana_fin hora_fin cierre hasta tijdvenster_tot "
     "venster_tot tot",
     ColumnSpec::kNumbers},
    {"open_2", "", "time_window_start_2 window_start_2 window_2_start tw_start_2 tw_2_start",
     ColumnSpec::kNumbers},
    {"close_2", "", "time_window_end_2 window_end_2 window_2_end tw_end_2 tw_2_end",
     ColumnSpec::kNumbers},
    {"window", "time_window time_windows",
     "windows slot time_slot opening_hours opening_times zeitfenster lieferfenster "
     "lieferzeitfenster "
     "offnungszeiten creneau creneau_horaire creneau_de_livraison plage_horaire ventana "
     "ventana_horaria franja_horaria horario tijdvenster venster venstertijd tijdvak",
     ColumnSpec::kNumbers},
    {"due", "soft_due soft_close soft_deadline", "", ColumnSpec::kNumbers},
    {"late_cost",
     "lateness_cost late_penalty lateness_penalty late_rate tardiness_cost tardiness_penalty",
     "cost_of_lateness delay_cost delay_penalty verspatungskosten verspaetungskosten "
     "cout_de_retard penalite_de_retard coste_de_retraso penalizacion_por_retraso kosten_te_laat",
     ColumnSpec::kNumbers},
    {"late_fee", "lateness_fee late_charge late_fine",
     "missed_window_fee failed_delivery_fee redelivery_fee verspatungsgebuhr verspaetungsgebuehr "
     "frais_de_retard recargo_por_retraso boete_te_laat",
     ColumnSpec::kNumbers},
    {"when_late", "if_late on_late late_policy"},
    {"pickup", "pickups", "", ColumnSpec::kRepeated},
    {"pickup_from", "picked_up_at pickup_id pickup_stop", ""},
    {"backhaul", "is_backhaul", ""},
    {"skills", "skill required_skills", ""},
    {"allowed_vehicles", "vehicles_allowed allowed_vehicle_types required_vehicle", ""},
    {"required_driver", "driver_required fixed_driver", ""},
    {"usual_driver", "preferred_driver regular_driver",
     "stammfahrer chauffeur_habituel conductor_habitual vaste_chauffeur"},
    {"usual_driver_cost", "preferred_driver_cost other_driver_cost", "", ColumnSpec::kNumbers},
    {"prize", "", "drop_penalty skip_penalty", ColumnSpec::kNumbers},
    {"priority", "", "prioritat priorite prioridad prioriteit", ColumnSpec::kNumbers},
    {"release", "release_time", "", ColumnSpec::kNumbers},
    {"unsupported", "service_sd service_std service_stdev service_std_dev service_variance", "",
     ColumnSpec::kRepeated},
});

inline constexpr auto kFleetColumns = std::to_array<ColumnSpec>({
    {"type", "vehicle_type", kVehicleTypeGuesses},
    {"vehicle", "", kVehicleGuesses},
    {"driver", "", kDriverGuesses},
    {"count", "vehicles quantity qty available num_available vehicle_count",
     "number_of_vehicles anzahl nombre quantite cantidad aantal", ColumnSpec::kNumbers},
    {"capacity", "max_load",
     "capacities max_capacity load_capacity kapazitat kapazitaet capacite capacidad capaciteit",
     ColumnSpec::kRepeated},
    {"max_duration", "maximum_duration duration_limit shift_length shift_limit max_shift max_time",
     "max_hours:h shift_hours:h max_shift_hours:h max_working_time max_work_time max_route_time "
     "max_route_duration max_total_time shift_duration schichtdauer schichtlange max_arbeitszeit "
     "arbeitszeit "
     "duree_max duree_maximale duracion_maxima jornada max_duur dienstduur max_werktijd",
     ColumnSpec::kNumbers},
    {"max_travel_time", "max_driving_time", "max_drive_time max_lenkzeit lenkzeit max_rijtijd",
     ColumnSpec::kNumbers},
    {"max_distance", "maximum_distance",
     "max_km:km max_miles:mi range reichweite autonomie autonomia actieradius",
     ColumnSpec::kNumbers},
    {"shift_start", "",
     "start_time work_start available_from earliest_start earliest_start_time earliest_departure "
     "schichtbeginn "
     "arbeitsbeginn beginn debut_de_service heure_debut debut inicio_turno inicio_de_turno "
     "hora_inicio inicio starttijd begin_dienst begintijd",
     ColumnSpec::kNumbers},
    {"shift_end", "",
     "end_time finish_time work_end available_to available_until latest_return latest_end "
     "schichtende arbeitsende ende fin_de_service heure_fin fin fin_turno fin_de_turno hora_fin "
     "eindtijd einde_dienst",
     ColumnSpec::kNumbers},
    {"shift", "",
     "working_hours shift_times time_window schicht horaires turno horario dienst werktijden",
     ColumnSpec::kNumbers},
    {"fixed_cost", "fixed_costs fixed cost_per_day",
     "daily_cost day_rate daily_rate fixkosten kosten_pro_tag cout_fixe cout_par_jour coste_fijo "
     "costo_fijo vaste_kosten kosten_per_dag",
     ColumnSpec::kNumbers},
    {"cost_per_distance", "distance_cost cost_per_km cost_per_mile cost_per_metre cost_per_meter",
     "cost_km:km km_cost:km km_rate:km rate_per_km:km mileage_rate:mi rate_per_mile:mi "
     "kosten_pro_km:km kosten_je_km:km cout_par_km:km cout_au_km:km cout_km:km coste_por_km:km "
     "costo_por_km:km kosten_per_km:km",
     ColumnSpec::kNumbers},
    {"cost_per_time",
     "time_cost cost_per_hour cost_per_h cost_per_minute cost_per_min cost_per_second cost_per_s",
     "hourly_rate:h hourly_cost:h hourly_wage:h rate_per_hour:h wage:h pay_rate:h driver_rate:h "
     "stundensatz:h stundenlohn:h kosten_pro_stunde:h taux_horaire:h cout_horaire:h "
     "coste_por_hora:h costo_por_hora:h tarifa_por_hora:h uurtarief:h uurloon:h kosten_per_uur:h",
     ColumnSpec::kNumbers},
    {"cost_per_travel_time", "driving_cost"},
    {"overtime_cost", "overtime_rate overtime_costs overtime_per_hour",
     "ot_rate:h uberstundensatz:h taux_heures_sup:h tarifa_horas_extra:h overurentarief:h",
     ColumnSpec::kNumbers},
    {"service_factor", ""},
    {"speed_factor", ""},
    {"start", "start_place start_depot", "start_location start_depot_name"},
    {"end", "end_place end_depot", "end_location end_depot_name"},
    {"depot", "", "home_depot"},
    {"skills", "skill", ""},
    {"max_stops", "max_tasks", "max_drops max_jobs", ColumnSpec::kNumbers},
    {"break", "breaks break_duration break_length",
     "break_time lunch_break lunch pause pausendauer", ColumnSpec::kNumbers},
    {"break_window", "", "lunch_window", ColumnSpec::kNumbers},
    {"break_open", "break_earliest break_from", "", ColumnSpec::kNumbers},
    {"break_close", "break_latest break_to", "", ColumnSpec::kNumbers},
    {"break_after", "break_after_work", "", ColumnSpec::kNumbers},
    {"break_after_driving", "", "", ColumnSpec::kNumbers},
    {"break_2", ""},
    {"break_2_window", "break_window_2"},
    {"break_2_open", ""},
    {"break_2_close", ""},
    {"break_2_after", "break_2_after_work"},
    {"break_2_after_driving", ""},
    {"flexible_breaks", "flexible_break break_flexible"},
    {"compulsory_breaks", "compulsory_break break_compulsory"},
    {"max_trips", "", "", ColumnSpec::kNumbers},
    {"reload_time", "reload", "turnaround turnaround_time", ColumnSpec::kNumbers},
    {"reload_depot", "reload_depots reload_at"},
    {"unsupported", "overtime max_overtime", "", ColumnSpec::kRepeated},
});

/// A column of hours on the clock. "hours" is not among them: that is how long a trip takes.
inline constexpr std::string_view kHourSpellings =
    "hour_of_day hod departure_hour start_hour from_hour stunde heure hora uur";

inline constexpr auto kTrafficColumns = std::to_array<ColumnSpec>({
    {"from", "start starts start_time from_time period_start begin begins von ab debut desde vanaf",
     "time time_of_day period time_slot slot timestamp datetime departure departure_time uhrzeit "
     "zeit beginn de inicio van tijd hours",
     ColumnSpec::kNumbers},
    {"hour", kHourSpellings},
    {"to",
     "until till end ends end_time to_time period_end to_hour end_hour bis ende fin hasta tot"},
    {"factor", "travel_factor traffic_factor time_factor travel_time_factor duration_factor",
     "multiplier travel_time_multiplier congestion_factor travel_time_index tti slowdown faktor "
     "facteur coefficient multiplicador",
     ColumnSpec::kNumbers},
    {"speed_factor", "speed_multiplier relative_speed"},
    {"delay", "", "extra_time extra congestion congestion_level", ColumnSpec::kNumbers},
    {"speed", "",
     "kmh km_h kph mph speed_kmh speed_km_h speed_kph speed_mph geschwindigkeit vitesse velocidad "
     "snelheid"},
    {"durations", "duration matrix duration_matrix durations_file matrix_file",
     "travel_times file sheet fahrzeiten durees tiempos reistijden"},
});

inline constexpr auto kPlanColumns = std::to_array<ColumnSpec>({
    {"vehicle", "", kVehicleGuesses},
    {"driver", "", kDriverGuesses},
    {"route", "route_id tour",
     "route_no route_number route_name run round tournummer tournee ruta rit"},
    {"trip", "", "trip_no trip_number trip_id load_no fahrt voyage viaje"},
    {"date", "", "day route_date plan_date datum tag jour fecha dia dag"},
    {"stop", "", kStopIdGuesses},
    {"vehicle_type", "type", kVehicleTypeGuesses},
    {"sequence", "seq position stop_order",
     "sequence_no sequence_number seq_no stop_no stop_number stop_nr drop drop_no visit_order step "
     "pos reihenfolge lfd_nr ordre rang orden secuencia volgorde volgnummer",
     ColumnSpec::kNumbers},
    {"departure", "departure_time route_departure",
     "route_start route_start_time start_time start depart depart_time leaves dispatch_time "
     "abfahrt startzeit "
     "heure_de_depart salida hora_de_salida vertrek vertrektijd starttijd",
     ColumnSpec::kNumbers},
    {"time_unit", ""},
    {"rank", ""},
    {"lock", "locked pin pinned"},
    {"promise_from", ""},
    {"promise_to", ""},
});

}  // namespace routesim::routing
