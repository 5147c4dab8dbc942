// Numbers in words and figures.

const SECONDS_IN = { s: 1, min: 60, h: 3600 };

export const secondsIn = (unit) => SECONDS_IN[unit];

// Making a formatter takes far longer than using one, and a large page has thousands of numbers.
const FORMATS = Array.from(
  { length: 9 },
  (_, decimals) =>
    new Intl.NumberFormat("en-US", {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
    }),
);
const BRIEF_FORMAT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 4 });

export const grouped = (value, decimals = 0) =>
  FORMATS[decimals].format(Number(value.toFixed(decimals)) + 0);

/** With as many decimals as suit an amount of the size `typical`. */
export function amount(value, typical = value) {
  const size = Math.abs(typical);
  if (size >= 10000) return grouped(value);
  return grouped(value, size >= 1 || size === 0 ? 2 : 4);
}

/** To whole units from 100 on, with the problem's currency. */
export const money = ({ currency = "" }, value) =>
  currency + (value >= 100 ? grouped(value) : amount(value));

/** A customer's name, or else its id. */
export const labelOf = (stop) => stop.name ?? stop.id;

/** "Deliver (kg)", or the title alone where the units of the loads are not known. */
export const withLoadUnits = (title, { load_units: units = [] }) =>
  units.length > 0 && units.every(Boolean) ? `${title} (${units.join(" / ")})` : title;

export const signed = (value, typical) =>
  (value < 0 ? "−" : "+") + amount(Math.abs(value), typical);

export const brief = (value) => BRIEF_FORMAT.format(value);

/** Never 0% or 100% unless it is exactly that. */
export function percent(probability, decimals = 2) {
  if (probability === 0 || probability === 1) return `${100 * probability}%`;
  const least = 10 ** -decimals;
  if (100 * probability < least) return `<${least.toFixed(decimals)}%`;
  if (100 * (1 - probability) < least) return `>${(100 - least).toFixed(decimals)}%`;
  return `${(100 * probability).toFixed(decimals)}%`;
}

export const roundPercent = (probability) => `${Number((100 * probability).toPrecision(6))}%`;

export const counted = (count, thing) => `${grouped(count)} ${thing}${count === 1 ? "" : "s"}`;

let firstMidnight = 0;

/** For a problem whose times are seconds since 1970. Call it before anything is drawn. */
export function countDaysFrom(midnight) {
  firstMidnight = midnight ?? 0;
}

/** A time of day, as "8:25" or "8:25 +1d" where the unit is known. */
export function clock(time, unit) {
  if (time === null || time === undefined) return "none";
  if (!unit) return Math.abs(time) >= 100 ? grouped(time) : brief(Number(time.toFixed(2)));
  let minutes = Math.round(((time === 0 ? 0 : time - firstMidnight) * secondsIn(unit)) / 60);
  if (minutes > 3650 * 1440) minutes %= 1440; // a timestamp, in a result that has no first midnight
  const days = minutes === 1440 ? 0 : Math.floor(minutes / 1440);
  minutes -= 1440 * days;
  const day = days === 0 ? "" : ` ${days > 0 ? "+" : "−"}${Math.abs(days)}d`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}${day}`;
}

/** A length of time, which must not be taken for a time of day: "3 h 05 min", "17 min". */
export function lengthOfTime(time, unit) {
  if (time === null || time === undefined || !unit) return clock(time, unit);
  const minutes = Math.round((Math.abs(time) * secondsIn(unit)) / 60);
  const sign = time < 0 && minutes > 0 ? "−" : "";
  if (minutes === 0 && time > 0) return "<1 min";
  if (minutes < 60) return `${sign}${minutes} min`;
  const odd = minutes % 60 === 0 ? "" : ` ${String(minutes % 60).padStart(2, "0")} min`;
  return `${sign}${Math.floor(minutes / 60)} h${odd}`;
}

export const windowsInWords = (windows, unit) =>
  (windows ?? [])
    .map(([open, close]) =>
      close === null ? `from ${clock(open, unit)}` : `${clock(open, unit)}–${clock(close, unit)}`,
    )
    .join(", ");

/** Rounded up, for a time that is to be enough. */
export function lengthOfTimeUp(time, unit) {
  if (time === null || time === undefined) return clock(time, unit);
  const withoutUnit = time >= 100 ? 1 : 100;
  const perDigit = unit ? secondsIn(unit) / 60 : withoutUnit;
  return lengthOfTime(Math.ceil(time * perDigit * (1 - 1e-12)) / perDigit, unit);
}

/** "95 days in 100", with a larger base where rounding would hide the bad or the good days. */
export function daysIn(probability) {
  const rarer = Math.min(probability, 1 - probability);
  const base = [100, 1000, 10000].find((days) => rarer * days >= 0.95);
  if (!base) return probability > 0.5 ? "practically every day" : "practically no day";
  return `${counted(Math.round(probability * base), "day")} in ${grouped(base)}`;
}

/**
 * For a chance that would show as ">99.99%": "all but 1 day in 260,000". It says "at most" where
 * `error` leaves the risk unclear. Empty for any other chance.
 */
export function allButOneDay(chance, error = 0) {
  const risk = 1 - chance;
  const isBound = error > risk / 2 || risk < 1e-7;
  const shown = isBound ? Math.max(risk + error, 1e-7) : risk;
  if (risk + error === 0 || risk >= 1e-4 || shown >= 1e-3) return "";
  const days = (1 + 1e-9) / shown;
  const step = 10 ** (Math.floor(Math.log10(days)) - 1);
  const steps = isBound ? Math.floor(days / step) : Math.round(days / step);
  return `all but ${isBound ? "at most " : ""}1 day in ${grouped(step * steps)}`;
}

export const shortened = (text, length) =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text;

export const extent = (values) =>
  values.reduce(([low, high], x) => [Math.min(low, x), Math.max(high, x)], [Infinity, -Infinity]);
