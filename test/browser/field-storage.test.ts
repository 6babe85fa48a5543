import { expect, it } from "vitest";
import { describeWithData, sharedFile } from "../support/shared-data.ts";
import { COARSE, pointValue, showing, takeAlert, usePage, useSite } from "./site.ts";

const site = useSite();
const JGM3 = sharedFile("models/JGM3.gfc");

async function listed(app) {
  await app.settle();
  return app.panel("Models").locator("[aria-pressed] > span").allInnerTexts();
}

async function remove(app, name) {
  await app.button(new RegExp(`^${name}`)).hover();
  await app.button(`Remove ${name}`).click();
  await app.settle();
}

describeWithData("models kept in the browser", () => {
  const tab = usePage(site, COARSE);

  // This comes first, as Chromium remembers for a while how much room it found at the last write.
  it("works on with a notice when storage is full", async () => {
    const { app } = tab;
    const devtools = await app.page.context().newCDPSession(app.page);
    const { origin } = new URL(site.url);
    await devtools.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 100_000 });
    await app.dropFile(sharedFile("models/EGM96.gfc.gz"));
    await app.page
      .getByRole("alert")
      .getByText(/EGM96 will not be here after a reload.*full/)
      .waitFor();
    await showing(app, "EGM96");
    await app.page.keyboard.press("Escape");
    await devtools.send("Storage.overrideQuotaForOrigin", { origin });
  });

  it("reads version 1 of the record, and passes over a later one", async () => {
    const { app } = tab;
    await app.settle();
    // Never change this record: it is what the first release left in users' browsers.
    await app.page.evaluate(async () => {
      const card = {
        version: 1,
        added: 1797724800000,
        card: {
          id: "0123456789abcdef",
          kind: "gravity",
          name: "Point mass",
          source: "point.gfc",
          format: "icgem",
          warnings: [],
          normalization: "fully_normalized",
          maxDegree: 1,
          gm: 5e12,
          radius: 2e6,
          hasOwnCorrection: false,
          unstated: ["tideSystem"],
        },
      };
      const coefficients = {
        version: 1,
        model: {
          name: "Point mass",
          maxDegree: 1,
          gm: 5e12,
          radius: 2e6,
          c: new Float64Array([1, 0, 0]),
          s: new Float64Array(3),
        },
      };
      const opening = indexedDB.open("plumbline", 1);
      await new Promise((resolve) => opening.addEventListener("success", resolve));
      const transaction = opening.result.transaction(["cards", "coefficients"], "readwrite");
      transaction.objectStore("cards").put(card, "0123456789abcdef");
      transaction.objectStore("coefficients").put(coefficients, "0123456789abcdef");
      transaction.objectStore("cards").put({ version: 99, card: { id: "later", name: "Later" } }, "later");
      await new Promise((resolve) => transaction.addEventListener("complete", resolve));
      opening.result.close();
    });
    await app.dropFile(JGM3);
    await showing(app, "JGM3");
    await app.set("Tides", "Zero tide");
    await app.settle();

    await app.visit();
    expect(await listed(app)).toEqual(["Built-in Earth", "Point mass", "JGM3"]);
    await app.button(/^Point mass/).click();
    await app.set("Functional", "Gravitational potential");
    await app.set("Lon, lat, °", "10, 20");
    expect(await pointValue(app, "Gravitational potential")).toBeCloseTo(5e12 / 2e6, 3);
  });

  it("brings a model back with what the user set, and lists a file once however often it is dropped", async () => {
    const { app } = tab;
    await app.button(/^JGM3/).click();
    await showing(app, "JGM3");
    expect(await app.panel("What is shown").innerText()).toContain("zero_tide");
    await app.dropFile(JGM3);
    expect(await listed(app)).toEqual(["Built-in Earth", "Point mass", "JGM3"]);
  });

  it("lets one tab remove what another lists, and undo put it back", async () => {
    const { app } = tab;
    // Or the other tab would start on JGM3, and have its coefficients.
    await app.button(/^Built-in Earth/).click();
    await app.settle();
    const other = await app.newTab();
    await other.settle();
    await remove(app, "JGM3");
    await other.button(/^JGM3/).click();
    expect(await takeAlert(other)).toContain("another tab may have removed it");
    await app.button("Undo (Ctrl+Z)").click();
    await app.settle();
    await other.button("Compute").click();
    await showing(other, "JGM3");

    await remove(other, "Point mass");
    await other.visit();
    expect(await listed(other)).toEqual(["Built-in Earth", "JGM3"]);
    expect(other.errors).toEqual([]);
    await other.page.close();
  });

  it("works on with a notice when storage is out of reach", async () => {
    const { app } = tab;
    // A database of a later version cannot be opened, just as a blocked one cannot.
    await app.page.evaluate(
      () => new Promise((resolve) => indexedDB.open("plumbline", 2).addEventListener("success", resolve)),
    );
    await app.dropFile(sharedFile("models/EGM2008_120.gfc"));
    expect(await takeAlert(app)).toMatch(/EGM2008 will not be here after a reload.*blocked/);
    await showing(app, "EGM2008");
  });
});
