import { type Browser, chromium } from "playwright-core";
import { findChromium } from "../setup/chromium.mjs";

/** With the first flag alone there is an adapter, but the canvas stays blank. */
const SOFTWARE_WEBGPU = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-webgpu-adapter=swiftshader",
  "--use-angle=swiftshader",
  // Else the emulated GPU would paint the page too, several times slower than the CPU does.
  "--disable-gpu-rasterization",
  "--disable-accelerated-2d-canvas",
];

/** The browser reaches this machine's loopback address and nothing else. */
const OFFLINE = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];

/** Headless Chromium, with a software WebGPU adapter or with none. */
export function launchChromium({ webgpu }: { webgpu: boolean }): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath)
    throw new Error("No Chromium was found. Run `npm test`, which installs it, or set PLUMBLINE_CHROMIUM.");
  return chromium.launch({ executablePath, args: [...OFFLINE, ...(webgpu ? SOFTWARE_WEBGPU : [])] });
}
