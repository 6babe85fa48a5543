import { mean, range, variance } from "d3";
import { expect, it } from "vitest";
import { addSource, editSteps } from "../../../src/project/study/edits.ts";
import { createProjection } from "../../../src/survey/projection.ts";
import { STEPS } from "../../../src/survey/steps.ts";
import { useEngine } from "../../support/engines.ts";
import { describeWithData, sharedFile } from "../../support/shared-data.ts";
import { body, diskFile, StudyBench } from "../../support/studies.ts";

const file = (name) => diskFile(sharedFile(`surveys/${name}`));

describeWithData("studies of published surveys", () => {
  const engine = useEngine();

  it("the Laguna del Maule model fits its stations to their 0.05 mGal, with no scale and no offset", async () => {
    const bench = await new StudyBench(engine()).drop(file("craig_chile.msh"), file("Lpout.mod.gz"));
    expect(Object.values((await bench.solve()).conventions).join()).toContain("FFT");
    await bench.drop(file("LdM_grav_obs.grv"));
    const { count, chi, offset } = await bench.solve();
    expect([count, offset]).toEqual([191, expect.closeTo(0, 2)]);
    expect(chi).toBeLessThan(1.2);
    expect((await bench.fit([1])).values[0].value).toBeCloseTo(1, 2);
  });

  it("Southern Africa's raw gravity shows the Bushveld high over the plateau's low", async () => {
    const bench = await new StudyBench(engine()).drop(file("southern-africa-gravity.csv.gz"));
    bench.apply(editSteps(() => [STEPS.disturbance.defaults, { ...STEPS.bouguer.defaults, method: "slab" }]));
    const { stations, values } = (await bench.solve()).observation;
    const around = (lon, lat, radius) => {
      const [x, y] = createProjection(bench.project.study.crs).toMetres(lon, lat);
      return mean(
        range(values.length).filter((i) => Math.hypot(stations.x[i] - x, stations.y[i] - y) < radius),
        (i) => values[i],
      );
    };
    expect(values).toHaveLength(14_359);
    // The eastern limb of the complex, and the Highveld to its south.
    expect(around(28.5, -27, 60e3)).toBeLessThan(-110);
    expect(around(29.9, -24.6, 25e3) - around(28.5, -27, 60e3)).toBeGreaterThan(40);
  });

  it("a magnetite body at the Osborne mine takes a third of the survey's variance, and shows in a preview", async () => {
    const bench = await new StudyBench(engine()).drop(file("osborne-magnetic.csv.gz"));
    const shape = {
      kind: "box",
      west: 455_530,
      east: 456_130,
      south: 7_556_280,
      north: 7_556_880,
      top: 200,
      bottom: -400,
    };
    const preview = await bench.apply(addSource(body(1, shape, { susceptibility: 0.3 }))).solve({ isPreview: true });
    const { count, observation, rms } = await bench.solve();
    expect([count, observation.stations.z[0]]).toEqual([121_784, 73.2 + 267]);
    expect([preview.isPreview, preview.count < 5001, preview.rms / rms]).toEqual([true, true, expect.closeTo(1, 1)]);
    const fit = await bench.fit([1]);
    expect(fit.values[0].value).toBeGreaterThan(0.1);
    expect(fit.rms ** 2).toBeLessThan(0.67 * variance(observation.values));
  });
});
