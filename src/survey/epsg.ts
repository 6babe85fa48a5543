/** The projected systems that are known by their EPSG code. Any other is given as a PROJ string or as WKT. */

export interface NamedSystem {
  readonly name: string;
  readonly definition: string;
}

const WGS84 = "+datum=WGS84";
/** Datums that are within about two metres of WGS 84. */
const MODERN = "+ellps=GRS80 +towgs84=0,0,0";

/** A zone's code is `base` plus its number. The older datums take one mean shift, good to some tens of metres. */
const UTM_FAMILIES: readonly [base: number, first: number, last: number, side: string, name: string, datum: string][] =
  [
    [32600, 1, 60, "N", "WGS 84", WGS84],
    [32700, 1, 60, "S", "WGS 84", WGS84],
    [26900, 1, 23, "N", "NAD83", MODERN],
    [6329, 1, 19, "N", "NAD83(2011)", MODERN],
    [26700, 1, 22, "N", "NAD27", "+ellps=clrk66 +towgs84=-8,160,176"],
    [25800, 28, 37, "N", "ETRS89", MODERN],
    [23000, 28, 38, "N", "ED50", "+ellps=intl +towgs84=-87,-98,-121"],
    [28300, 48, 58, "S", "GDA94", MODERN],
    [7800, 46, 59, "S", "GDA2020", MODERN],
    [20200, 49, 58, "S", "AGD66", "+ellps=aust_SA +towgs84=-133,-48,148"],
    [20300, 49, 56, "S", "AGD84", "+ellps=aust_SA +towgs84=-134,-48,149"],
    [31954, 11, 22, "N", "SIRGAS 2000", MODERN],
    [31960, 17, 25, "S", "SIRGAS 2000", MODERN],
    [24860, 17, 22, "S", "PSAD56", "+ellps=intl +towgs84=-288,175,-376"],
  ];

const SYSTEMS: Readonly<Record<number, readonly [name: string, definition: string]>> = {
  2154: ["RGF93 / Lambert-93", `+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 ${MODERN}`],
  2193: ["NZGD2000 / NZTM", `+proj=tmerc +lon_0=173 +k=0.9996 +x_0=1600000 +y_0=10000000 ${MODERN}`],
  3005: ["NAD83 / BC Albers", `+proj=aea +lat_0=45 +lon_0=-126 +lat_1=50 +lat_2=58.5 +x_0=1000000 ${MODERN}`],
  3006: ["SWEREF99 TM", `+proj=utm +zone=33 ${MODERN}`],
  3031: ["Antarctic Polar Stereographic", `+proj=stere +lat_0=-90 +lat_ts=-71 +lon_0=0 ${WGS84}`],
  3035: ["ETRS89 / LAEA Europe", `+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 ${MODERN}`],
  3067: ["ETRS89 / TM35FIN", `+proj=utm +zone=35 ${MODERN}`],
  3112: ["GDA94 / Geoscience Australia Lambert", `+proj=lcc +lat_0=0 +lon_0=134 +lat_1=-18 +lat_2=-36 ${MODERN}`],
  3395: ["World Mercator", `+proj=merc +lon_0=0 ${WGS84}`],
  3413: ["NSIDC Polar Stereographic North", `+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 ${WGS84}`],
  3577: ["GDA94 / Australian Albers", `+proj=aea +lat_0=0 +lon_0=132 +lat_1=-18 +lat_2=-36 ${MODERN}`],
  3857: ["Web Mercator", "+proj=merc +a=6378137 +b=6378137 +lon_0=0 +nadgrids=@null"],
  3978: ["NAD83 / Canada Atlas Lambert", `+proj=lcc +lat_0=49 +lon_0=-95 +lat_1=49 +lat_2=77 ${MODERN}`],
  3995: ["Arctic Polar Stereographic", `+proj=stere +lat_0=90 +lat_ts=71 +lon_0=0 ${WGS84}`],
  5070: ["NAD83 / Conus Albers", `+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 ${MODERN}`],
  27700: [
    "OSGB36 / British National Grid",
    "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +datum=OSGB36",
  ],
};

export function systemOfCode(code: number): NamedSystem | undefined {
  if (code in SYSTEMS) return { name: SYSTEMS[code][0], definition: SYSTEMS[code][1] };
  const family = UTM_FAMILIES.find(([base, first, last]) => code >= base + first && code <= base + last);
  if (!family) return undefined;
  const [base, , , side, name, datum] = family;
  return {
    name: `${name} / UTM zone ${code - base}${side}`,
    definition: `+proj=utm +zone=${code - base}${side === "S" ? " +south" : ""} ${datum}`,
  };
}
