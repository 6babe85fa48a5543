/** What heights are called: in lower case, without accents or unit, with "_" between words. */

const ELEVATION = "elevation|elev|ele|altitude|alt";
/** In German, Spanish, Portuguese and Italian. */
const TRANSLATED = "hoe?he|altitud|altitudine|elevacion|elevacao|elevazione|quota|cota";
/** These may also mean how tall something is, and so come last. */
const TALLNESS = "hauteur|altura|altezza";
const HEIGHT = `height|hgt|ht|h|z|${ELEVATION}|${TRANSLATED}|${TALLNESS}`;

const ELLIPSOID = "ell|ellip|ellips|ell?i[ps]soid[a-z]*|hae|geometric|geodetic|wgs_?84";
const SEA_LEVEL = "orth|ortho|orth?ometri[a-z]+|a?msl|a_?s_?l|navd_?(88)?|ngvd_?(29)?|egm_?\\d+|nh?n|msnm|slm|ngf";
const ABOVE = "_?((over|above|u|ue?ber)_)?";

const qualified = (datum: string): string => `(${datum})_?(${HEIGHT})|(${HEIGHT})${ABOVE}(${datum})`;
const whole = (names: string): RegExp => new RegExp(`^(${names})$`);

export const ABOVE_ELLIPSOID = whole(`${qualified(ELLIPSOID)}|hae`);
/** A "geoid height" or "sea level height" is that of the surface itself, so these two may only follow. */
export const ABOVE_SEA_LEVEL = whole(
  `${qualified(SEA_LEVEL)}|(${HEIGHT})${ABOVE}(geoid|(mean_)?sea_level)|a?msl|normal_?(height|hoe?he)|meereshoe?he`,
);

/** In order of preference. */
export const HEIGHT_NAMES: readonly RegExp[] = [
  ABOVE_ELLIPSOID,
  whole("height|upward"),
  whole("h|hgt|ht|up|u|(point_)?z"),
  whole(ELEVATION),
  ABOVE_SEA_LEVEL,
  whole(`(gps|gnss|station|site|point)_?(${HEIGHT})`),
  whole(TRANSLATED),
  whole(TALLNESS),
];
