// A route's visits, breaks and reloads in one list.

/** Each entry has a `name`, and a `pause` or else the `index` of a stop. */
export function itineraryOf(route) {
  const pausesBefore = (index) =>
    (route.pauses ?? [])
      .filter((pause) => pause.before === index && !pause.lapsed)
      .map((pause) => ({ name: pause.depot ? `reload at ${pause.depot}` : "break", pause }));
  return [
    ...route.stops.flatMap((name, index) => [...pausesBefore(index), { name, index }]),
    ...pausesBefore(route.stops.length),
  ];
}

/** For each trip, the ids of where it starts, of its stops, and of where it ends. */
export function tripsOf(route, vehicle) {
  const trips = [{ from: vehicle.start, stops: [] }];
  for (const { name, pause } of itineraryOf(route)) {
    if (!pause) trips.at(-1).stops.push(name);
    if (!pause?.depot) continue;
    trips.at(-1).to = pause.depot;
    trips.push({ from: pause.depot, stops: [] });
  }
  trips.at(-1).to = vehicle.end;
  return trips;
}
