// GMT and GDAL, against which the tests check the grids that are read and written.
import { spawnSync } from "node:child_process";
import { installDebianPackage } from "./debian.mjs";

/** By command: its Debian package. */
const PACKAGES = { gmt: "gmt", gdal_translate: "gdal-bin" };

/** @returns {string[]} The packages whose commands are not on PATH. */
export function missingGisTools() {
  return Object.entries(PACKAGES).flatMap(([command, name]) => (spawnSync(command, ["--version"]).error ? [name] : []));
}

/** @returns {void} Without apt and root it does nothing, and the tests say what they skip. */
export function installGisTools() {
  for (const name of missingGisTools()) installDebianPackage(name);
}
