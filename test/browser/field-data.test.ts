import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { icgemPoints } from "../support/answers.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";
import {
  COARSE,
  csvRows,
  exported,
  numberIn,
  pointValue,
  readoutAtCentre,
  showing,
  takeAlert,
  usePage,
  useSite,
} from "./site.ts";

const site = useSite();
const survey = (name) => sharedFile(`surveys/${name}`);

function written(name, content) {
  const path = join(site.folder, name);
  writeFileSync(path, content);
  return path;
}

describeWithData("grids and stations in the Field workspace", () => {
  const tab = usePage(site, COARSE);

  it("exports the field at stations with their other columns, and still opens a model beside a faulty file", async () => {
    const { app } = tab;
    const stations = written("stations.csv", "Name;Lat;Lon;Height\n<b>Pier;56;38;0,0\n");
    await app.dropFile(written("empty.txt", ""), sharedFile("models/EGM96.gfc.gz"), stations);
    expect(await takeAlert(app)).toContain("empty.txt");
    await app.set("Ellipsoid", "GRS80");
    await showing(app, "EGM96");
    expect(await app.panel("Data").innerText()).toMatch(/stations\.csv\s+1 station/);
    const csv = await exported(app);
    expect(csv).toContain("<b>Pier");
    expect(csvRows(csv)[0].gravity_anomaly_sa).toBeCloseTo(icgemPoints()[2].gravity_anomaly_sa, 5);
  });

  it("keeps a number when unclear text is typed, and says why until it is put right", async () => {
    const { app } = tab;
    const [box, alerts] = [app.panel("Field").getByLabel("Height, m"), app.page.getByRole("alert")];
    await app.set("Height, m", "−28,5");
    await app.set("Height, m", "250 km");
    await box.fill("");
    await box.pressSequentially("250,000");
    await box.press("ArrowUp");
    await box.press("Enter");
    expect(await alerts.allInnerTexts()).toEqual([expect.stringContaining("Write 250000 or 250.000")]);
    expect(await box.inputValue()).toBe("-28.5");
    await showing(app, "height −28.5 m");
    await app.set("Height, m", 0);
    expect(await alerts.count()).toBe(0);
    await showing(app, "height 0 m");
  });

  it("asks about a table that can be read two ways, with a preview", async () => {
    const { app } = tab;
    await app.dropFile(written("bare.txt", "55 37 0\n56 38 0\n54.5 36.2 10\n"));
    const dialog = app.page.locator("dialog[open]");
    expect(await dialog.getByRole("row").first().innerText()).toMatch(/55\s+37\s+0/);
    await dialog.getByRole("radio", { name: /^lat/i }).check();
    await app.button("Open the file").click();
    await app.panel("Data").getByText("3 stations").waitFor();
    const [first] = csvRows(await exported(app));
    expect(first.gravity_anomaly_sa).toBeCloseTo(icgemPoints()[4].gravity_anomaly_sa, 5);
  });

  it("takes a regional grid as terrain, and gives ICGEM's anomaly on it", async () => {
    const { app } = tab;
    const heights = icgemPoints().map(({ h_over_geoid }) => h_over_geoid);
    const header = "ncols 3\nnrows 3\nxllcenter 36\nyllcenter 54\ncellsize 1\n";
    await app.dropFile(
      written("hills.asc", header + heights.map((height, index) => height + (index % 3 === 2 ? "\n" : " ")).join("")),
    );
    await showing(app, "hills.asc");
    await app.button(/^EGM96/).click();
    await app.set("To degree", 20);
    await app.set("Functional", "Height anomaly on the terrain");
    await app.panel("What is shown").getByText("NOAA ETOPO5, 15′ means: a grid of 1441 × 721").waitFor();
    await app.set("Terrain", "hills.asc");
    await app.panel("What is shown").getByText("hills.asc: a grid of 3 × 3").waitFor();
    await app.set("To degree", 360);
    await app.set("Lon, lat, °", "37, 55");
    expect(await pointValue(app, "Height anomaly on the terrain")).toBeCloseTo(icgemPoints()[4].height_anomaly, 4);
    expect(await app.page.getByRole("alert").count()).toBe(0);
    await app.set("Functional", "Height anomaly");
  });

  it("turns to a dropped gdf grid, and reads its value under the cursor", async () => {
    const { app } = tab;
    const path = survey("etopo1-havai.gdf.gz");
    await app.dropFile(path);
    await showing(app, "etopo1-havai");
    const nodes = gunzipSync(readFileSync(path))
      .toString()
      .split(/end_of_head.*\n/)[1]
      .trim()
      .split("\n");
    const [, , height] = nodes[(nodes.length - 1) / 2].trim().split(/\s+/).map(Number);
    // The cursor lies within a pixel of the middle node.
    expect(numberIn((await readoutAtCentre(app)).split("·")[1]) / height).toBeCloseTo(1, 1);
    expect(await app.panel("Coefficients").count()).toBe(0);
  });

  it("analyses a global netCDF grid into coefficients that agree with a published series", async () => {
    const { app } = tab;
    await app.dropFile(survey("etopo1-0.5deg.nc"));
    await showing(app, "etopo1-0.5deg");
    await app.set("To degree", 30);
    await app.button("Analyse").click();
    await showing(app, "degrees 0–30");
    await app.set("Lon, lat, °", "88, 33");
    const analysed = await pointValue(app, "Surface value");
    await app.dropFile(sharedFile("models/srtmp300.msl.gz"));
    await showing(app, "srtmp300");
    await app.set("To degree", 30);
    // Two sources of topography, which differ by tens of metres on the 5 km of Tibet.
    expect(analysed / (await pointValue(app, "Surface value"))).toBeCloseTo(1, 1);
  });

  it("opens an XYZ table as a grid, and lets the user say what a grid's coordinates are", async () => {
    const { app } = tab;
    await app.dropFile(survey("south-american-moho.txt.gz"));
    await showing(app, "151 × 201 nodes");
    await app.set("Lon, lat, °", "-90, -60");
    // The file's first row.
    expect(await pointValue(app, "Surface value")).toBeCloseTo(32674.89851, 3);

    await app.dropFile(survey("Demogrid_b.grd"));
    await showing(app, "100 × 78 nodes · plane coordinates");
    await app.set("Coordinates", "Degrees");
    await showing(app, "100 × 78 nodes · 4.24′ grid");
  });

  it("takes a grid's body from its file", async () => {
    const { app } = tab;
    const header = "radiusrefpot 3396000 m\nlatitude_parallels 2\nlongitude_parallels 2\nend_of_head\n";
    await app.dropFile(written("mars.gdf", `begin_of_head\n${header}10 21 1\n11 21 2\n10 20 3\n11 20 4\n`));
    await showing(app, "mars.gdf");
    expect(await app.page.getByLabel("Body radius, m").inputValue()).toBe("3396000");
    expect(await app.panel("File").innerText()).not.toContain("Assumed");
    expect(await app.page.getByLabel("Coastlines").isVisible()).toBe(false);
  });

  it("shows a projected grid in metres, and reads a node's own value", async () => {
    const { app } = tab;
    const path = survey("bouguer_alps_egm08.grd");
    await app.dropFile(path);
    await showing(app, "222 × 182 nodes");
    const [columns, rows, west, east, south, north, , , ...values] = readFileSync(path, "utf8")
      .trim()
      .split(/\s+/)
      .slice(1)
      .map(Number);
    const [easting, northing, value] = (await readoutAtCentre(app)).split(/[,·]/, 3).map(numberIn);
    const index = (at, low, high, count) => Math.round(((at - low) / (high - low)) * (count - 1));
    expect(value).toBeCloseTo(
      values[index(northing, south, north, rows) * columns + index(easting, west, east, columns)],
      3,
    );
    expect(csvRows(await exported(app))).toHaveLength(columns * rows);
  });
});
