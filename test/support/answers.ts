import { readFileSync } from "node:fs";
import { sharedFile } from "./shared-data.ts";

const lines = (text) => text.trim().split(/\r?\n/);
const numbers = (line) => line.trim().split(/\s+/).map(Number);

const answerText = (name) => readFileSync(sharedFile(`answers/${name}`), "latin1");

/** The nodes of ICGEM's global answers. */
export const GLOBAL_10 = { west: -180, south: -90, stepX: 10, stepY: 10, columns: 37, rows: 19, height: 0 };

/** A gdf's values, from south to north. */
export function gdfAnswer(name) {
  const nodes = lines(answerText(name).split(/end_of_head.*/)[1]).map(numbers);
  return nodes.sort((a, b) => a[1] - b[1] || a[0] - b[0]).map((node) => node[2]);
}

/** ICGEM's values for EGM96 on GRS80 at nine points, keyed by their columns' titles. */
export function icgemPoints() {
  const [titles, ...rows] = lines(answerText("EGM96_icgem_11_functionals.csv")).map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(titles.map((title, column) => [title, Number(row[column])])));
}

export const icgemAt = (lon, lat) =>
  icgemPoints().find(({ longitude, latitude }) => longitude === lon && latitude === lat);

export const pointAnswer = (title) => icgemPoints().map((point) => point[title]);

export const tableAnswer = (name) =>
  lines(answerText(name))
    .filter((line) => !line.startsWith("#"))
    .map(numbers);
