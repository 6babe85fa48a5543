import { describe, expect, it } from "vitest";
import { createFieldImage } from "../../src/project/compute/field-image.ts";
import { detailNodes, globalNodes } from "../../src/project/evaluation/view-grid.ts";
import { mapNodes, nodeExtent, sampleRaster } from "../../src/project/geography.ts";
import { summarize } from "../../src/project/summary.ts";

const sine = (degrees) => Math.sin((degrees * Math.PI) / 180);

describe("the nodes of a close view", () => {
  it("cover it across the date line, finer than the model resolves", () => {
    const region = { west: 176.3, east: 184.1, south: -22.2, north: -17.1 };
    const nodes = detailNodes({ region, pixelSize: 0.008 }, 2190);
    const { west, east, south, north } = nodeExtent(nodes);
    expect([west <= region.west, east >= region.east, south <= region.south, north >= region.north]).not.toContain(
      false,
    );
    expect(nodes.stepY).toBeLessThan(180 / 2190 / 2);
  });

  it("circle a pole without passing it or outgrowing a texture", () => {
    const nodes = detailNodes({ region: { west: -143, east: 217, south: 88.7, north: 90 }, pixelSize: 0.002 }, 2190);
    expect(nodeExtent(nodes)).toMatchObject({ west: -180, east: 180, north: 90 });
    expect(nodes.columns).toBeLessThanOrEqual(2048);
  });

  it("are not needed where the whole globe's are as fine as the screen", () => {
    expect(
      detailNodes({ region: { west: -90, east: 90, south: -90, north: 90 }, pixelSize: 0.15 }, 2190),
    ).toBeUndefined();
  });
});

describe("a picture of a field", () => {
  const nodes = globalNodes(1);

  it("is summarised by area, on which the sine of the latitude is uniform", () => {
    const { rms, sample } = summarize(
      nodes,
      mapNodes(nodes, (_, lat) => sine(lat)),
    );
    expect(rms).toBeCloseTo(Math.sqrt(1 / 3), 4);
    expect(sample.filter((value) => value > 0.49).length / sample.length).toBeCloseTo(0.254, 2);
  });

  it("keeps in f32 a small signal on a large potential", () => {
    const image = createFieldImage(
      nodes,
      mapNodes(nodes, (lon) => 6.26e7 + 0.01 * sine(lon)),
    );
    expect(sampleRaster(image, 450, 0) + image.summary.mean - 6.26e7).toBeCloseTo(0.01, 6);
  });

  it("wraps between the last and first cells of a global grid", () => {
    const cells = { west: -179.5, south: -89.5, stepX: 1, stepY: 1, columns: 360, rows: 180 };
    expect(sampleRaster({ nodes: cells, values: mapNodes(cells, sine) }, 180, 10)).toBeCloseTo(0, 12);
  });
});
