import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { commandIn, scratchFolder } from "../support/command.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";
import { csvRows, exported, pointValue, region, SETUPS, showing, usePage, useSite } from "./site.ts";

const site = useSite();
const folder = scratchFolder();
const plumbline = commandIn(folder);
const MARS = sharedFile("models/gmm3_120_sha.tab");
const disturbances = (csv) => csvRows(csv).map((row) => row.gravity_disturbance_sa);

describeWithData("Bouguer and isostatic maps in the page", () => {
  const tab = usePage(site, SETUPS[1]);

  it("shows the root of Tibet, and then takes it off", async () => {
    const { app } = tab;
    await app.set("Reduction", "Bouguer");
    await app.set("Lon, lat, °", "88, 33");
    await app.set("From degree", 2);
    await showing(app, "Gravity disturbance (Bouguer)");
    expect(await pointValue(app, "Gravity disturbance")).toBeLessThan(-500);
    await app.set("Reduction", "Isostatic");
    await showing(app, "(Isostatic)");
    expect(Math.abs(await pointValue(app, "Gravity disturbance"))).toBeLessThan(100);
  });

  it("waits for the shape of Mars, and gives the numbers of the command line, also from its project file", async () => {
    const { app } = tab;
    const terms = { "0 0": "3389.5 0", "2 0": "-5.97 0", "2 2": "-0.9 0.6", "3 3": "0.3 0.8", "12 5": "0.2 -0.1" };
    const rows = [...Array(13).keys()].flatMap((n) => [...Array(n + 1).keys()].map((m) => `${n} ${m}`));
    writeFileSync(join(folder, "shape.txt"), rows.map((row) => `${row} ${terms[row] ?? "0 0"}\n`).join(""));
    await app.dropFile(MARS);
    await app.page.getByText(/gmm3/i).first().waitFor();
    await app.set("Reduction", "Isostatic");
    expect(await app.panel("Topography").innerText()).toContain("Drop this body's topography");
    await app.dropFile(join(folder, "shape.txt"));
    await showing(app, "(Isostatic)");
    await app.set("Moho depth, km", 70);
    await showing(app, "degrees 2–12");
    await app.settle();
    const csv = await exported(app, region(10, 12, 20, 21));
    expect(csv).toMatch(/^# topography: .*radii, in km/m);

    const where = "--grid 1 --region 10/12/20/21".split(" ");
    const options = "--reduction isostatic --topography shape.txt --compensation-depth 70000 --min-degree 2";
    const direct = plumbline([
      "synth",
      MARS,
      "--functional",
      "gravity_disturbance_sa",
      ...options.split(" "),
      ...where,
    ]);
    const expected = disturbances(direct.stdout).map((value) => expect.closeTo(value, 6));
    expect(expected).toHaveLength(6);
    expect(disturbances(csv)).toEqual(expected);
    const [download] = await Promise.all([app.page.waitForEvent("download"), app.page.keyboard.press("Control+s")]);
    await download.saveAs(join(folder, "mars.plumbline"));
    expect(disturbances(plumbline(["run", "mars.plumbline", ...where]).stdout)).toEqual(expected);
  });
});
