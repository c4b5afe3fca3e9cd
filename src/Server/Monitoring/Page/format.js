const formatter = options => new Intl.NumberFormat("en", options).format;

export const whole = formatter({ maximumFractionDigits: 0 });
export const compact = formatter({ notation: "compact", maximumSignificantDigits: 3 });
export const brief = formatter({ maximumSignificantDigits: 3 });
export const plain = formatter({ maximumSignificantDigits: 12 });

/** Takes a string of digits too, and keeps them all. */
export const exact = formatter({ maximumFractionDigits: 15 });

/** Rounds down, because the page must not claim more than is proven. */
export const percent = formatter({ style: "percent", maximumFractionDigits: 2, roundingMode: "floor" });

export const count = (number, noun) => `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;

export const duration = milliseconds =>
  milliseconds < 1000 ? `${brief(milliseconds)} ms` : `${brief(milliseconds / 1000)} s`;

export const ago = seconds => (seconds === 0 ? "now" : `${seconds} s ago`);
