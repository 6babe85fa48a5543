import { readFileSync } from "node:fs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { evaluate } from "../../src/project/compute/field-jobs.ts";
import { open } from "../../src/project/compute/open-job.ts";
import { PROJECT_JOBS } from "../../src/project/compute/project-jobs.ts";
import { Session } from "../../src/project/compute/session.ts";
import { evaluateBody } from "../../src/project/compute/shape/tables.ts";
import { evaluateStudy } from "../../src/project/compute/study/evaluate-study.ts";
import { fieldChoices, fieldRequest } from "../../src/project/field-choices.ts";
import { EMPTY_PROJECT } from "../../src/project/project.ts";

/** A worker's state, as in a fresh browser without storage. */
export function newSession() {
  const session = new Session("", () => {});
  session.builtIn = async (path) => new File([readFileSync(`public/${path}`)], path);
  return session;
}

/** A gravity model of the Earth's size whose coefficients follow from `seed`. */
export function gfcText(name, maxDegree, seed = 1) {
  const lines = ["product_type gravity_field", `modelname ${name}`, "earth_gravity_constant 3.986004415e14"];
  lines.push("radius 6378136.3", `max_degree ${maxDegree}`, "norm fully_normalized", "errors no", "end_of_head");
  for (let n = 0; n <= maxDegree; n++) {
    for (let m = 0; m <= n; m++) {
      const wave = (phase) => (n < 2 ? 0 : ((1e-5 * Math.sin(seed + phase + n * n + 7 * m)) / n ** 2).toExponential(4));
      const zonal = m === 0 && { 0: 1, 2: -4.841651e-4 }[n];
      lines.push(`gfc ${n} ${m} ${zonal || wave(0)} ${m === 0 ? 0 : wave(1)}`);
    }
  }
  return `${lines.join("\n")}\n`;
}

/** A project of these files, given as text by name. The last model is the active one. */
export async function projectOf(session, files, settings = {}) {
  const sources = Object.entries(files).map(([name, text]) => new File([text], name));
  const { models, data, faults, doubts } = await open(session, { sources }, {});
  if (faults.length + doubts.length > 0) throw new Error(faults[0] ?? doubts[0].cause);
  return { ...EMPTY_PROJECT, models, data, activeModel: models.at(-1)?.id, ...settings };
}

export async function saved(session, project, view = { workspace: "field" }) {
  return new Uint8Array(await (await PROJECT_JOBS.saveProject(session, { project, view }, {})).arrayBuffer());
}

export function reopened(session, bytes, name = "work.plumbline", listed = []) {
  return PROJECT_JOBS.openProject(session, { from: { file: new File([bytes], name) }, listed }, {});
}

/** The file after `change` has had its way with project.json, and with the other members. */
export function tampered(bytes, change) {
  const members = unzipSync(bytes);
  const manifest = JSON.parse(strFromU8(members["project.json"]));
  change(manifest, members);
  return zipSync({ ...members, "project.json": strToU8(JSON.stringify(manifest)) });
}

export const FIXTURES = "test/project/fixtures";

export function openFixture(session, name) {
  const bytes = readFileSync(`${FIXTURES}/${name}`);
  const from = name.endsWith(".link") ? { link: String(bytes) } : { file: new File([bytes], name) };
  return PROJECT_JOBS.openProject(session, { from, listed: [] }, {});
}

/** By name: the study's and the whole body's results, and the Field workspace's functional at two places. */
export async function numbersOf(session, project) {
  const places = { x: [9, -70.5], y: [45, -23], z: [100, 4000] };
  const field = await evaluate(session, fieldRequest(project, fieldChoices(project)), places, {});
  const tables = [
    project.study && (await evaluateStudy(session, project, {})),
    project.body && (await evaluateBody(session, project)),
  ];
  const fields = tables.flatMap((table) => table?.result.fields ?? []);
  const outcomes = fields.filter(({ name }) => ["observed", "computed", "gravity", "departure"].includes(name));
  return Object.fromEntries([...outcomes, ...field.fields].map(({ name, values }) => [name, [...values]]));
}
