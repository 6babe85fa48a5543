/** The built app in headless Chromium, without WebGPU: a software adapter's times would mean nothing. */
import { build, preview } from "vite";
import { AppPage } from "../scripts/browser/app-page.ts";
import { launchChromium } from "../scripts/browser/launch.ts";
import { ensureChromium } from "../scripts/setup/chromium.mjs";
import { FOLDER, gfcFile } from "./inputs.ts";
import { median, timed } from "./measurement.ts";
import { duration, printTable } from "./table.ts";

const OPENINGS = 3;
const DRAG_STEPS = 30;

/** Runs `work`, and returns the longest wait between two turns of the page's event loop, in ms. */
async function longestTask({ page }: AppPage, work: () => Promise<void>): Promise<number> {
  const watch = await page.evaluateHandle(() => {
    const state = { longest: 0, last: performance.now(), timer: 0 };
    state.timer = window.setInterval(() => {
      state.longest = Math.max(state.longest, performance.now() - state.last);
      state.last = performance.now();
    });
    return state;
  });
  await work();
  return watch.evaluate(({ longest, timer }) => {
    clearInterval(timer);
    return longest;
  });
}

async function measureApp(open: () => Promise<AppPage>): Promise<string[][]> {
  const openings: number[] = [];
  for (let count = 0; count < OPENINGS; count++) {
    const fresh = await open();
    openings.push(...(await fresh.timings("first-globe")));
    await fresh.page.close();
  }

  const app = await open();
  await app.settle();
  const path = gfcFile();
  const [loading, longest] = await timed(() =>
    longestTask(app, async () => {
      await app.dropFile(path);
      await app.page.getByText("Kaula2190").first().waitFor();
      await app.settle();
    }),
  );
  await app.page.close();

  const editor = await open();
  await editor.openExample();
  await editor.dragInterface("Moho bottom", 0.5, 0.25, DRAG_STEPS);
  await editor.settle();
  return [
    ["From navigation to the first globe", duration(median(openings) / 1000)],
    ["From dropping the 250 MB file to its refined globe", duration(loading)],
    ["Longest main-thread task meanwhile (aim: 50 ms)", duration(longest / 1000)],
    [
      "From drag to redraw in the Andes example, median",
      duration(median(await editor.timings("drag-to-redraw")) / 1000),
    ],
  ];
}

export async function benchPage(): Promise<void> {
  console.error("The page…");
  ensureChromium();
  const config = { logLevel: "error", build: { outDir: `${FOLDER}/app` } } as const;
  await build(config);
  const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
  const browser = await launchChromium({ webgpu: false });
  try {
    const rows = await measureApp(() => AppPage.open(browser, server.resolvedUrls?.local[0] ?? ""));
    printTable(`In Chromium ${browser.version()}, on the CPU engine and WebGL 2`, ["Measure", "Time"], rows);
  } finally {
    await browser.close();
    await server.close();
  }
}
