/** A workbench in Node, whose jobs are given copies as a worker's are. */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { JOBS } from "../../src/project/compute/jobs.ts";
import { EMPTY_PROJECT } from "../../src/project/project.ts";
import { createBody } from "../../src/project/study/bodies.ts";
import { useData } from "../../src/project/study/from-data.ts";
import { studyRequest } from "../../src/project/study/request.ts";
import { newSession } from "./projects.ts";

export const diskFile = (path) => new File([readFileSync(path)], basename(path));

export function csvFile(name, header, rows) {
  return new File([`${[header, ...rows].join("\n")}\n`], name);
}

/** @param value - of easting and northing, or of longitude and latitude */
export function gridFile(name, { west, south, step, columns, rows }, value) {
  const lines = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => value(west + column * step, south + (rows - 1 - row) * step)).join(
      " ",
    ),
  );
  const header = `ncols ${columns}\nnrows ${rows}\nxllcenter ${west}\nyllcenter ${south}\ncellsize ${step}\nNODATA_value -9999`;
  return csvFile(name, header, lines);
}

export const body = (id, shape, properties) => ({ ...createBody(shape, []), id, name: `Body ${id}`, ...properties });

export const sphere = (centre, radius) => ({
  kind: "ellipsoid",
  centre,
  semiAxes: [radius, radius, radius],
  azimuth: 0,
  plunge: 0,
});

export class StudyBench {
  project = EMPTY_PROJECT;
  session = newSession();
  compute = { run: (name, input, task = {}) => JOBS[name](this.session, structuredClone(input), task) };

  constructor(engine) {
    this.session.useEngine(engine);
  }

  apply(edit) {
    this.project = edit(this.project);
    return this;
  }

  async list(...sources) {
    const { data, faults, doubts } = await JOBS.open(this.session, { sources }, {});
    if (faults.length + doubts.length > 0) throw new Error(JSON.stringify([faults, doubts]));
    this.project = { ...this.project, data: [...this.project.data, ...data] };
    return data;
  }

  /** Opens files and puts the last of what they hold to use. */
  async drop(...sources) {
    const entry = (await this.list(...sources)).at(-1);
    return this.apply(await useData(this.project, entry));
  }

  async solve(options) {
    const request = { ...studyRequest(this.project), ...options };
    const observation = await this.compute.run("observe", request.terms);
    const solution = await this.compute.run("solveStudy", request);
    return { ...solution, observation, warnings: [...observation.warnings, ...solution.warnings].join("\n") };
  }

  fit(ids, remanence) {
    return this.compute.run("fitStudy", { request: studyRequest(this.project), choice: { ids, remanence } });
  }

  async export(choice) {
    const files = await this.compute.run("exportStudy", { request: studyRequest(this.project), choice });
    return files.map(({ extension, blob }) => new File([blob], `exported${extension}`));
  }
}

/** The text of a survey of 10 × 10 stations over a point mass 250 m down, whose peak is 0.53 mGal. */
export function buriedMassCsv() {
  const rows = Array.from({ length: 100 }, (_, station) => {
    const [x, y] = [100 * (station % 10) + (station % 7), 100 * Math.floor(station / 10) + (station % 3)];
    return `${x},${y},0,${(1e5 * 6.6743e-11 * 5e9 * 250) / Math.hypot(x - 400, y - 500, 250) ** 3}`;
  });
  return `easting,northing,upward,bouguer_mgal\n${rows.join("\n")}\n`;
}
