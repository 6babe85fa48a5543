import { describe, expect, it } from "vitest";
import { expectKind } from "../../src/formats/expect-kind.ts";
import { failureOf } from "../support/grids.ts";
import { readContent } from "../support/read.ts";

async function expectPoint(text, expected, table) {
  const file = await readContent(text, { table });
  const { x, y, z } = file.points;
  expect([x[0], y[0], z[0]]).toEqual(expected.map((value) => expect.closeTo(value, 10)));
  return file;
}

describe("a coordinate in several columns", () => {
  it.each([
    "lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec,h\n-33,24,36,-70,36,0,381",
    "LatDeg,LonDeg,LatMin,LonMin,h\n-33,-70,24.6,36,381",
    "latdeg,latmin,londeg,lonmin,h\n-33,24.6,-70,36,381",
    "Lat (deg),Lat (min),Lat (sec),Long (deg),Long (min),Long (sec),h\n-33,24,36,-70,36,0,381",
    "lat_d,lat_m,lat_s,lat_hem,lon_d,lon_m,lon_s,lon_hem,h\n33,24,36,S,70,36,0,W,381",
    "Latitude;min;sec;;Longitude;min;sec;;h\n33;24;36,0;S;70;36;0;W;381",
    "lat,NS,lon,EW,height\n33.41,S,70.6,W,381",
    "lat,lon,height,N/S,E/W\n-33.41,70.6,381,south,west",
    "lat,lon,h,lat_sign,lon_sign\n33.41,70.6,381,-1,-",
    "lat,lon,height,height_unit\n-33.41,-70.6,1250,ft",
    "lat,lon,elevation,Elev Units\n-33.41,-70.6,1250,Feet",
    "lat,lon,height,unit\n-33.41,-70.6,0.381,km",
    "x,y,z,xy_unit,z_unit\n-0.0706,-0.03341,1250,km,ft",
  ])("is joined, and leaves no other column: %j", async (text) => {
    const { extra, warnings } = await expectPoint(text, [-70.6, -33.41, 381]);
    expect([extra, warnings]).toEqual([undefined, []]);
  });

  it("keeps the sign of less than a degree", async () => {
    await expectPoint("lat,lat_min,lon,lon_min,h\n-0,30,0,-15,1", [-0.25, -0.5, 1]);
  });

  it("takes each row's own unit and hemisphere", async () => {
    const { points } = await readContent("lat,NS,lon,h,h_unit\n1,N,2,100,m\n1,S,2,100,ft\n");
    expect([...points.y, ...points.z]).toEqual([1, -1, 100, 30.48]);
  });

  it("is joined also where the columns are named by the user", async () => {
    await expectPoint("33.4 S 70.6 W 5\n", [-70.6, -33.4, 5], { columns: "lat,_,lon,_,height" });
    const both = "lat,lon,lat_deg,lat_min,h\n1.5,2,1,30,3";
    await expectPoint(both, [2, 1.5, 3], { columns: "lat,lon,_,_,h" });
    await expectPoint(both, [2, 1.5, 3], { columns: "_,lon,lat_deg,_,h" });
  });

  it.each([
    "lat,lon,h,lat_min,lat_max\n1,2,3,0.5,1.5",
    "lat,lon,min,max,h\n1,2,10,20,3",
    "lat,lon,h,NS,EW\n1,2,3,-1,4.2",
    "lat,lon,class,h\n1,2,W,3",
    "lat,lon,h,unit\n1,2,3,Granite",
    "lat,lon,h,g,unit\n1,2,3,9,mGal",
    "lat,lon,h,depth,depth_unit\n1,2,3,9,ft",
    "northing,easting,h,hemisphere\n1,2,3,S",
    "y,x,z,Länge,Breite,Höhe\n1,2,3,4,5,6",
  ])("is not seen in %j", (text) => expectPoint(text, [2, 1, 3]));

  it.each([
    ["lat,lat_min,lon\n1,75,2", /line 2: lat_min is "75", but must be minutes/],
    ["lat,lat_min,lon\n1.5,30,2", /the part before it has decimals/],
    ["lat,lat_min,lon\n90,30,2", /beyond ±90°/],
    ["lat,NS,lon\n-1,N,2", /NS is "N", but lat is negative/],
    ["lat,NS,lon\n1,S,2\n1,,2", /line 3: NS is empty, but must be N or S/],
    ["lat,lon,EW\n1,2,O", /must be E or W/],
    ["lat,lon,h,h_unit\n1,2,3,fathom", /h_unit is "fathom", which is no known unit/],
    ["lat,lon,h_m,h_unit\n1,2,3,ft", /another unit/],
    ["lat,lon,h,depth,unit\n1,2,3,4,ft", /may or may not be the unit of "h"/],
    ["easting,northing,h,units\n1,2,3,ft", /may or may not be the unit of "easting"/],
  ])("is refused in %j", (text, message) => expect(readContent(text)).rejects.toThrow(message));
});

describe("a height's name", () => {
  it.each([
    ["Ell. Height", 1250, false],
    ["HAE", 1250, false],
    ["height_wgs84", 1250, false],
    ["GPSAltitude", 1250, false],
    ["ElevFt", 381, false],
    ["ELEVFT", 381, false],
    ["ortho_height", 1250, true],
    ["OrthoHt (ft)", 381, true],
    ["elev_ft_msl", 381, true],
    ["Height (m a.s.l.)", 1250, true],
    ["Höhe (m ü. NN)", 1250, true],
  ])("may be %s", async (label, height, isAboveSeaLevel) => {
    const file = await expectPoint(`lon,lat,${label}\n1,2,1250`, [1, 2, height]);
    expect(file).toMatchObject({ heightLabel: label, isAboveSeaLevel });
  });

  it.each(["geoid_height", "antenna_height", "sea_level_height", "normal_z"])("is not %s", async (label) => {
    const { warnings } = await expectPoint(`name,lon,lat,${label}\nA,1,2,3`, [1, 2, 0]);
    expect(warnings).toEqual([expect.stringContaining(`0. If "${label}" is the height`)]);
  });

  it("brings no warning where the table serves as a grid", async () => {
    const file = await readContent("lon,lat,ortho_height\n0,0,1\n1,0,2\n0,1,3\n1,1,4\n");
    expect(expectKind(file, "grid", "terrain.csv").warnings).toEqual([]);
  });
});

describe("a header in another language", () => {
  it.each([
    ["Breite;Länge;Höhe", "geographic"],
    ["Breitengrad;Laengengrad;Hoehe [m]", "geographic"],
    ["Latitude (degrés);Longitude (degrés);Hauteur ellipsoïdale", "geographic"],
    ["Latitud;Longitud;Elevación", "geographic"],
    ["Latitudine;Longitudine;Quota", "geographic"],
    ["Hochwert;Rechtswert;Höhe", "local"],
    ["Norte;Leste;Cota", "local"],
  ])("is read: %s", async (header, frame) => {
    expect(await expectPoint(`${header}\n48,1;11,5;520`, [11.5, 48.1, 520])).toMatchObject({ frame, warnings: [] });
  });

  it("is named where it is not known, with one example of the way out", async () => {
    const { message, advice } = await failureOf(readContent("Piste;Leveys;Pituus;Korkeus\n\nA;60,1;24,9;5\n"));
    expect(message).toMatch(/line 1: the header's names "Leveys, Pituus, Korkeus" are not known/);
    expect(advice).toMatch(/^Give --columns .* _,lon,lat,height, or with easting, northing and upward\.$/);
  });
});
