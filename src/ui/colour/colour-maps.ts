import { interpolateCividis, interpolateRdBu, interpolateRgb, interpolateViridis, piecewise } from "d3";

export interface ColourMap {
  readonly label: string;
  /** Has a neutral middle, which is kept at zero. */
  readonly diverging: boolean;
  /** From 0 to 1, as a CSS colour. */
  readonly at: (position: number) => string;
}

function ramp(stops: string): (position: number) => string {
  return piecewise(
    interpolateRgb,
    stops.split(" ").map((hex) => `#${hex}`),
  );
}

/**
 * All stay readable with the common colour-vision deficiencies. Vik, roma and batlow are sampled from Scientific
 * Colour Maps 7.0.1: MIT License, Copyright (c) 2021, Fabio Crameri.
 */
export const COLOUR_MAPS = {
  vik: {
    label: "Vik",
    diverging: true,
    at: ramp(
      "001261 022b71 034481 0c5e92 307da6 5d9cbb 90bcd1 c3dae5 ece5e0 e9cab8 dbaa8d cf8c66 c27041 b3531f 942f06 741506 590008",
    ),
  },
  roma: {
    label: "Roma",
    diverging: true,
    at: ramp(
      "033198 194fa5 226ab1 2b84bc 389cc6 51b7d0 76d1d7 9fe4d4 c0eac3 d1e19e cfc86f c3a848 b68c32 a97223 9d5818 8f3c0c 7e1700",
    ),
  },
  blueRed: { label: "Blue to red", diverging: true, at: (position) => interpolateRdBu(1 - position) },
  batlow: {
    label: "Batlow",
    diverging: false,
    at: ramp(
      "011959 0d315d 114360 175262 226061 356a59 4d734d 677b3e 828231 9f892b be9035 db954b f19d6b fca890 fdb4b4 fcbfd6 faccfa",
    ),
  },
  viridis: { label: "Viridis", diverging: false, at: interpolateViridis },
  cividis: { label: "Cividis", diverging: false, at: interpolateCividis },
} as const satisfies Record<string, ColourMap>;

export type ColourMapName = keyof typeof COLOUR_MAPS;
