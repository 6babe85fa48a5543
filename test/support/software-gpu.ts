import { delimiter, dirname } from "node:path";
import { findChromium, findSwiftShader } from "../../scripts/setup/chromium.mjs";

/** Gives Node's WebGPU, in the tests and in the commands that they start, Chromium's software adapter. */
export function setup() {
  const chromium = findChromium();
  const driver = chromium && findSwiftShader(chromium);
  if (!driver || process.env.VK_ICD_FILENAMES) return;
  process.env.VK_ICD_FILENAMES = driver;
  // The Vulkan loader lies beside the driver, and the system may have none.
  process.env.LD_LIBRARY_PATH = [process.env.LD_LIBRARY_PATH, dirname(driver)].filter(Boolean).join(delimiter);
}
