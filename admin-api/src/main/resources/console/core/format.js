// Figures as text.

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const ROUGH = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const CLOCK = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium" });
const DAY = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short" });
const BYTE_UNITS = ["B", "KiB", "MiB", "GiB", "TiB"];

/** @type {(value: number) => string} */
export const count = (value) => WHOLE.format(value);

/** @type {(value: number) => string} */
export const compact = (value) => COMPACT.format(value);

/** @type {(value: number, noun: string) => string} */
export const plural = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

/** @type {(fraction: number) => string} */
export const percent = (fraction) => `${Number((fraction * 100).toFixed(1))}%`;

/** @type {(instant: string | number) => string} in the browser's time zone */
export const clock = (instant) => CLOCK.format(new Date(instant));

/** @type {(instant: string | number) => string} */
export const moment = (instant) => `${DAY.format(new Date(instant))}, ${clock(instant)}`;

/** @type {(text: string) => string} */
export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @type {(constant: string) => string} such as "Hand over" for HAND_OVER */
export const words = (constant) => capitalized(constant.toLowerCase().replaceAll("_", " "));

/** @type {(value: number) => string} */
export function bytes(value) {
  let unit = 0;
  for (; value >= 1024 && unit < BYTE_UNITS.length - 1; unit++) value /= 1024;
  return `${value >= 100 ? count(value) : ROUGH.format(value)} ${BYTE_UNITS[unit]}`;
}

/** @type {(value: number) => string} */
export function micros(value) {
  if (value < 1e3) return `${ROUGH.format(value)} µs`;
  return value < 1e6 ? `${ROUGH.format(value / 1e3)} ms` : `${ROUGH.format(value / 1e6)} s`;
}

/** @type {(seconds: number) => string} in its two largest units */
export function span(seconds) {
  const whole = Math.floor(seconds);
  if (whole < 60) return `${seconds < 10 ? Number(seconds.toFixed(1)) : whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  if (whole < 86400) return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
  return `${count(Math.floor(whole / 86400))} d ${Math.floor(whole / 3600) % 24} h`;
}
