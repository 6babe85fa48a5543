import { findChromium, findSwiftShader } from "../../scripts/setup/chromium.mjs";

/** Gives Node's WebGPU, in the tests and in the commands that they start, Chromium's software adapter. */
export function setup() {
  const chromium = findChromium();
  const driver = chromium && findSwiftShader(chromium);
  if (driver) process.env.VK_ICD_FILENAMES ??= driver;
}
