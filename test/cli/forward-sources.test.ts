import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { describeWithGisTools, toolsIn, xyzRows } from "../support/gis-tools.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";

const G = 6.6743e-11;
const folder = scratchFolder();
const plumbline = commandIn(folder);
const save = (name, ...lines) => writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
const casesOf = (name) => JSON.parse(readFileSync(`test/reference/${name}.json`, "utf8"));
const forward = (words, ...bodies) =>
  plumbline(["forward", ...words.split(" "), ...bodies.flatMap((body) => ["--body", body])]);
const BOUNDS = "west,east,south,north,bottom,top";

/** The largest difference, as a share of the largest expected value. */
function misfit(actual, expected) {
  const largest = (values) => Math.max(...values.map(Math.abs));
  return largest(expected.map((value, i) => actual[i] - value)) / largest(expected);
}
const column = (rows, name) => rows.map((row) => row[name]);

describe("plumbline forward --prisms", () => {
  const [prisms, magnets] = [casesOf("prism"), casesOf("magnetic")];
  const lastOfEach = (cases, key) => [...new Map(cases.map((entry) => [key(entry), entry])).values()];

  // The library's own tests take every case; here each kind passes once through the files and the units.
  it.each(lastOfEach(prisms.cases, ({ kind }) => kind))("meets the reference at $id, $kind", (entry) => {
    const { prism, density, point, V, g, T, kind } = entry;
    const names = density.map((_, k) => `density${k || ""}`);
    save("p.csv", `${BOUNDS},${names}`, [...prism, ...density.map((c, k) => c / (prism[5] - prism[4]) ** k)]);
    save("at.csv", "easting,northing,upward", point);
    const [row] = csvRows(forward("--prisms p.csv --points at.csv --field potential,g_e,g_n,g_z,g_ee,g_ez,g_zz"));
    const { f64 } = prisms.comparison;
    expect(misfit([row.potential], [V])).toBeLessThan(f64);
    expect(
      misfit(
        [row.g_e, row.g_n, -row.g_z],
        g.map((value) => 1e5 * value),
      ),
    ).toBeLessThan(f64);
    if (!["outside", "far", "inside"].includes(kind)) return;
    const scale = 1e9 * Math.max(...Object.values(T).map(Math.abs));
    expect(misfit([row.g_ee, -row.g_ez, row.g_zz, scale], [1e9 * T.xx, 1e9 * T.xz, 1e9 * T.zz, scale])).toBeLessThan(
      f64,
    );
  });

  it.each(lastOfEach(magnets.cases, ({ susceptibility_SI, remanence }) => `${!susceptibility_SI} ${!remanence}`))(
    "meets the magnetic reference at $id",
    ({ prism_m: { x, y, z }, point_m, field, magnetisation_A_per_m: [north, east, down], expected, ...entry }) => {
      const bounds = [...y, ...x, -z[1], -z[0]];
      if (entry.remanence) save("m.csv", [...bounds, east, north, -down]);
      else save("m.csv", `${BOUNDS},susceptibility`, [...bounds, entry.susceptibility_SI]);
      const ambient = `${field.inclination_deg} ${field.declination_deg}`;
      save(
        "obs.mag",
        `${ambient} ${field.intensity_nT}`,
        `${ambient} 1`,
        1,
        `${point_m[1]} ${point_m[0]} ${-point_m[2]}`,
      );
      const [row] = csvRows(
        forward("--prisms m.csv --points obs.mag --field b_n,b_e,b_u,total_field,total_field_exact"),
      );
      const { B_nT, total_field_anomaly_nT, total_field_anomaly_exact_nT } = expected;
      const actual = [row.b_n, row.b_e, -row.b_u, row.total_field, row.total_field_exact];
      const tolerance = magnets.tolerance[entry.tags.includes("far") ? "f64_far" : "f64"];
      expect(misfit(actual, [...B_nT, total_field_anomaly_nT, total_field_anomaly_exact_nT])).toBeLessThan(tolerance);
    },
  );

  it("marks buried and singular stations, and keeps the others", () => {
    save("block.csv", `${BOUNDS},density`, "0,100,0,100,-100,0,1000");
    save("three.csv", "x,y,z", "50,50,10", "50,50,-50", "0,0,0");
    const result = forward("--prisms block.csv --points three.csv --field g_z,g_zz --contacts");
    const rows = csvRows(result);
    expect(rows.map(({ buried, singular, g_zz }) => [buried, singular, Number.isNaN(g_zz)])).toEqual([
      [0, 0, false],
      [1, 0, false],
      [0, 1, true],
    ]);
    // At a cube's centre the three gradients share Poisson's −4πGρ.
    expect(rows[1].g_zz).toBeCloseTo((-4e9 * Math.PI * G * 1000) / 3, 8);
    expect(result.stderr).toMatch(/Inside the mass: 1 of 3.*\n.*edge.*1 of 3/);
  });
});

describeWithGisTools("plumbline forward against GMT", () => {
  it("gives the attraction that gravprisms does", () => {
    const blocks = Array.from({ length: 30 }, (_, i) => [
      700 * (i % 6),
      900 * Math.floor(i / 6),
      -900 - 70 * i,
      -50 - 9 * i,
      30 * i - 400,
    ]);
    save("gmt.txt", ...blocks.map(([x, y, bottom, top, density]) => `${x} ${y} ${bottom} ${top} 600 800 ${density}`));
    save("own.txt", ...blocks.map(([x, y, ...rest]) => [x - 300, x + 300, y - 400, y + 400, ...rest].join(" ")));
    const rows = csvRows(forward("--prisms own.txt --field g_z --grid 500 --height 100"));
    expect([rows[0].easting, rows.at(-1).northing, rows.length]).toEqual([-300, -400, 81]);
    save("nodes.txt", ...rows.map(({ easting, northing }) => `${easting} ${northing} 100`));
    const theirs = xyzRows(toolsIn(folder)("gmt gravprisms gmt.txt -A -Ff -Nnodes.txt"));
    // GMT prints twelve digits.
    expect(
      misfit(
        column(rows, "g_z"),
        theirs.map((row) => row.at(-1)),
      ),
    ).toBeLessThan(1e-10);
  });
});

describe("one block, described in every way", () => {
  const WHERE = "--grid 400 --region -600/1000/-500/700 --height 50 --ambient 50000/60/10 --field g_z,g_en,total_field";
  const PROPERTIES = "density=300 susceptibility=0.02 remanence=1.5/-30/120";
  const BOX = "west=0 east=400 south=0 north=200 bottom=-300 top=-100";
  const esri = (value) => `ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 200\n${value} ${value}`;
  save("top.asc", esri(-100));
  save("block.msh", "2 1 2", "0 0 0", "2*200", "200", "100 200");
  save("block.den", -100, 0.3, -100, 0.3);
  save("block.sus", -1, 0.02, -1, 0.02);
  save(
    "one.csv",
    `${BOUNDS},density,susceptibility,magnetisation,inclination,declination`,
    "0,400,0,200,-300,-100,300,0.02,1.5,-30,120",
  );
  save(
    "bodies.txt",
    "# Two halves",
    `map_polygon vertices=0/0,200/0,200/200,0/200 bottom=-300 top=-100 ${PROPERTIES}`,
    "section-polygon across=0/200 vertices=200/-100, 400/-100,",
    "  400/-300, 200/-300",
    `  ${PROPERTIES}  # the east`,
  );
  const LAYER = "--top top.asc --bottom -300 --density 300 --susceptibility 0.02 --remanence 1.5/-30/120";
  const VOXELS = "--mesh block.msh --values block.den --susceptibility-values block.sus --mesh-remanence 1.5/-30/120";
  const expectTimes = (times, rows, expected) => {
    for (const name of ["g_z", "g_en", "total_field"]) {
      expect(
        misfit(
          column(rows, name),
          expected.map((row) => times * row[name]),
        ),
      ).toBeLessThan(1e-9);
    }
  };

  it("gives the same fields from each source, and their sum from all at once", () => {
    const expected = csvRows(forward(`--prisms one.csv ${WHERE}`));
    for (const words of [LAYER, VOXELS, "--bodies bodies.txt"])
      expectTimes(1, csvRows(forward(`${words} ${WHERE}`)), expected);
    const dike = `dike center=200/100 top=-100 bottom=-300 width=200 length=400 strike=90 ${PROPERTIES}`;
    const all = forward(
      `${LAYER} ${VOXELS} --prisms one.csv --prisms one.csv ${WHERE}`,
      `box ${BOX} ${PROPERTIES}`,
      dike,
    );
    expectTimes(6, csvRows(all), expected);
  });

  it("compacts alike as a layer, as prisms and by a formula", () => {
    const gravity = (words, ...bodies) => column(csvRows(forward(`${words}${WHERE}`, ...bodies)), "g_z");
    const expected = gravity("", `box ${BOX} density = 300 * exp(-below_top / 150)`);
    for (const words of ["--top top.asc --bottom -300 --density 300 --", "--prisms one.csv --prisms-"]) {
      expect(misfit(gravity(`${words}compaction-depth 150 `), expected)).toBeLessThan(1e-6);
    }
  });

  it("is written as prisms, and in UBC's units", () => {
    save("si.mod", "nan", 300, "nan", 300);
    expect(plumbline("convert-mesh si.mod").stdout).toBe(
      `${BOUNDS},density\n0,200,0,200,-300,-100,300\n200,400,0,200,-300,-100,300\n`,
    );
    expect(plumbline("convert-mesh si.mod -o out.den").stderr).toMatch(/read as densities in kg\/m³/);
    expect(readFileSync(join(folder, "out.den"), "utf8")).toBe("-100\n0.3\n-100\n0.3\n");
    expectFailure(plumbline("convert-mesh block.sus -o out.den --quiet"), /a susceptibility model/);
  });

  it.each([
    ["", /Name a source/],
    ["--mesh block.msh", /--values/],
    ["--values block.msh", /is a mesh/],
    ["--prisms block.msh", /holds a UBC mesh or model, but a table of prisms/],
    ["--prisms one.csv --field b_u", /--ambient/],
    ["--prisms one.csv --ambient 60/50000/10", /intensity\/inclination\/declination/],
    ["--prisms one.csv --ambient-model built_in --epoch 2025", /--at LON\/LAT/],
  ])("is refused with %j", (words, message) =>
    expectFailure(forward(`--field g_z --grid 100 ${words}`.trim()), message),
  );

  it.each([
    ["cone top=0", /--body: "cone" is no shape. Choose from: box, ellipsoid/],
    ["box west=0 density=1", /needs east, south, north, bottom, top/],
    [`box ${BOX} densty=1`, /"densty" is no key of this box/],
    [`box ${BOX} density=2*deep`, /density is "2\*deep": .*deep/],
    ["ellipsoid centre=0/0 semi_axes=1/1/1 density=1", /centre is "0\/0": Give 3 numbers/],
    ["map_polygon vertices=0/0,1/1,1/0,0/1 top=0 bottom=-1 density=1", /cross/],
  ])("refuses the body %s", (body, message) => expectFailure(forward("--field g_z --grid 100", body), message));
});

describe("plumbline forward on the Earth", () => {
  // UTM zone 31 has its origin of (500000, 0) at 3°E on the equator, and a scale of 0.9996 there.
  const SPHERE = "ellipsoid centre=500000/0/-2000 semi_axes=500/500/500 density=400";
  const PER_DEGREE = [111_319.491, 110_574.276].map((metres) => 0.9996 * metres);
  function expectSphere(rows) {
    const expected = rows.map(({ lon, lat, height }) => {
      const distance = Math.hypot((lon - 3) * PER_DEGREE[0], lat * PER_DEGREE[1], height + 2000);
      return (1e5 * G * 400 * (4 / 3) * Math.PI * 500 ** 3 * (height + 2000)) / distance ** 3;
    });
    expect(misfit(column(rows, "g_z"), expected)).toBeLessThan(1e-6);
  }
  const slope = (lon, lat) => 100 + 2000 * (lon - 3) + 1000 * lat;
  const nodes = [-0.02, 0, 0.02].flatMap((lat) => [2.98, 3, 3.02].map((lon) => [lon, lat, slope(lon, lat)]));
  save("slope.csv", "lon,lat,height", ...nodes);

  it("projects stations in degrees, and writes them as they came", () => {
    const rows = csvRows(forward("--field g_z --points slope.csv --crs 32631", SPHERE));
    expect(rows.map(({ lon, lat, height }) => [lon, lat, height])).toEqual(nodes);
    expectSphere(rows);
    expectFailure(forward("--field g_z --points slope.csv", SPHERE), /--crs EPSG:32631/);
  });

  it("drapes a grid on a surface, with gaps beyond it", () => {
    const words =
      "--field g_z --geographic-grid 0.02 --region 2.99/3.05/-0.01/0.01 --drape slope.csv --height 30 --crs EPSG:32631";
    const rows = csvRows(forward(words, SPHERE));
    const covered = rows.filter(({ lon }) => lon < 3.02);
    for (const { lon, lat, height } of covered) expect(height).toBeCloseTo(slope(lon, lat) + 30, 4);
    expectSphere(covered);
    expect([covered.length, rows.at(-1).g_z]).toEqual([4, Number.NaN]);
    expect(forward(`${words} -o draped.nc`, SPHERE).status).toBe(0);
    expect(JSON.parse(plumbline("info draped.nc --json").stdout)).toMatchObject({
      frame: "geographic",
      columns: 4,
      gaps: 2,
    });
  });

  it("keeps the mass of a layer that is given in degrees", () => {
    const cells = Array.from({ length: 41 * 41 }, (_, i) => [(i % 41) - 20, Math.floor(i / 41) - 20]);
    save(
      "hill.csv",
      "lon,lat,top",
      ...cells.map(([i, j]) => [3 + i / 1000, j / 1000, 200 * Math.exp(-(i * i + j * j) / 25)]),
    );
    const where = "--grid 1 --region 500000/500000/0/0 --height 1e6 --crs EPSG:32631";
    const [{ potential }] = csvRows(forward(`--top hill.csv --bottom 0 --density 1000 --field potential ${where}`));
    const mass = 1000 * 200 * 25 * Math.PI * (PER_DEGREE[0] / 1000) * (PER_DEGREE[1] / 1000);
    expect(potential / ((G * mass) / 1e6)).toBeCloseTo(1, 2);
  });
});

describeWithData("plumbline forward with published files", () => {
  const run = (words, ...more) => plumbline([...words.split(" "), ...more]);
  const MODEL = sharedFile("surveys/Lpout.mod.gz");

  it("takes the ambient field from a model, with its declination turned to the map's north", () => {
    // NOAA's first test value for WMM2020: 89°N 121°W, 28 km up, in 2020.0.
    const [, height, lat, lon, declination, inclination, , , , , intensity] = readFileSync(
      sharedFile("answers/WMM2020_TEST_VALUES.txt"),
      "utf8",
    )
      .split("\n")
      .find((line) => /^\s*2020/.test(line))
      .trim()
      .split(/\s+/)
      .map(Number);
    const words = "forward --field b_e,b_n,b_u --grid 1 --region 0/0/0/0 --crs EPSG:3995 --body";
    const body = "ellipsoid centre=0/0/-200 semi_axes=100/100/100 susceptibility=0.01";
    const model = [
      "--ambient-model",
      sharedFile("models/WMM2020.COF"),
      "--epoch",
      "2020",
      "--at",
      `${lon}/${lat}/${1000 * height}`,
    ];
    const [row] = csvRows(run(words, body, ...model));
    // On this polar map the northing axis lies the longitude clockwise of true north. The sphere is a dipole.
    const [dip, azimuth] = [inclination, declination - lon].map((degrees) => (degrees * Math.PI) / 180);
    const field = [-Math.cos(dip) * Math.sin(azimuth), -Math.cos(dip) * Math.cos(azimuth), -2 * Math.sin(dip)];
    const scale = (0.01 * intensity) / 3 / 8;
    expect(misfit([row.b_e, row.b_n], [field[0] * scale, field[1] * scale])).toBeLessThan(0.01);
    expect(row.b_u / (field[2] * scale)).toBeCloseTo(1, 4);
  });

  it("describes the model of Laguna del Maule, whose mesh lies beside it", () => {
    const facts = JSON.parse(run("info --json", MODEL).stdout);
    expect(facts).toMatchObject({ kind: "mesh", columns: 69, rows: 69, levels: 40, west: 355000, top: 3000 });
    expect(facts).toMatchObject({ mesh: "craig_chile.msh", unit: "kg/m³", fileUnit: "g/cm³" });
  });

  it("explains that volcano's gravity by it", () => {
    const rows = csvRows(
      run("forward --field g_z --tolerance 1e-4 --values", MODEL, "--points", sharedFile("surveys/LdM_grav_obs.grv")),
    );
    const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);
    // Miller et al. (2017) inverted these stations, so the model fits them to about their stated errors.
    expect(rms(rows.map(({ g_z, value, uncertainty }) => (g_z - value) / uncertainty))).toBeLessThan(1.5);
  });
});
