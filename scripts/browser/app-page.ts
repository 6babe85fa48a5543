/** Works the page as a user would, for tests, benchmarks and screenshots. */
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";

type Point = { x: number; y: number };

/** Milliseconds. Generous, as a software adapter on a busy machine is slow. */
const PATIENCE = 120_000;
/** Milliseconds without work after which none is about to start: longer than the page's own waits. */
const QUIET = 350;

export class AppPage {
  readonly page: Page;
  /** Console errors and uncaught exceptions so far. */
  readonly errors: string[] = [];

  private constructor(page: Page) {
    this.page = page;
    page.setDefaultTimeout(PATIENCE);
    page.on("console", (message) => message.type() === "error" && this.errors.push(message.text()));
    page.on("pageerror", (error) => this.errors.push(error.stack ?? error.message));
  }

  /** Resolves once the first globe is drawn. */
  static async open(browser: Browser, url: string, options: BrowserContextOptions = {}): Promise<AppPage> {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    const app = new AppPage(await context.newPage());
    await app.visit(url);
    return app;
  }

  /** Loads the page anew, and resolves once the first globe is drawn. */
  async visit(url = this.page.url()): Promise<void> {
    await this.page.goto(url);
    await this.page.waitForFunction(
      () => performance.getEntriesByName("first-globe").length > 0 || document.querySelector("[role=alert]"),
    );
  }

  /** A second tab, which shares this one's storage. */
  async newTab(): Promise<AppPage> {
    const app = new AppPage(await this.page.context().newPage());
    await app.visit(this.page.url());
    return app;
  }

  /** Waits until nothing is being read or computed, and the result is drawn. */
  async settle(): Promise<void> {
    await this.page.evaluate(async (quiet) => {
      for (let lastBusy = performance.now(); performance.now() - lastBusy < quiet; ) {
        await new Promise((next) => setTimeout(next, 20));
        if (document.body.ariaBusy === "true") lastBusy = performance.now();
      }
      await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
    }, QUIET);
  }

  /** Drops files from disk on the page, without waiting for them to be read. */
  async dropFile(...paths: string[]): Promise<void> {
    const devtools = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: paths.map((path) => resolve(path)), dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"] as const) {
      await devtools.send("Input.dispatchDragEvent", { type, x: 500, y: 300, data });
    }
    await devtools.detach();
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  panel(title: string): Locator {
    return this.page.getByRole("region", { name: title, exact: true });
  }

  /** The visible control with this label. */
  control(label: string, within: Locator | Page = this.page): Locator {
    return within.getByLabel(label, { exact: true }).filter({ visible: true });
  }

  /** Sets the visible control with this label: of the open dialog, if there is one. */
  async set(label: string, value: string | number | boolean): Promise<void> {
    const dialog = this.page.locator("dialog[open]");
    const control = this.control(label, (await dialog.count()) ? dialog : this.page);
    if (typeof value === "boolean") return control.setChecked(value);
    if (await control.evaluate((element) => element instanceof HTMLSelectElement)) {
      await control.selectOption({ label: String(value) });
    } else {
      await control.fill(String(value));
      await control.press("Enter");
    }
  }

  async openExample(title: RegExp = /Central Andes/): Promise<void> {
    await this.button("Examples").click();
    await this.page.locator(".menu").getByRole("button", { name: title }).click();
    await this.page.getByRole("status").last().waitFor();
    await this.settle();
  }

  /** Chooses a row of the Model workspace's sidebar, such as "Region" or a source. */
  async inspect(name: string): Promise<void> {
    await this.page.locator(".sidebar").getByTitle(name, { exact: true }).first().click();
  }

  /** Adds a source or a processing step, and waits for its result. */
  async add(list: "Sources" | "Processing", item: string): Promise<void> {
    await this.panel(list).getByRole("button", { name: "Add" }).click();
    await this.page.locator(".menu").getByRole("button", { name: item, exact: true }).click();
    await this.settle();
  }

  /** The RMS in the field's unit, as the status bar shows it. */
  async misfit(): Promise<number> {
    return Number(/[\d.]+/.exec(await this.page.getByText(/^Misfit \d/).innerText())?.[0]);
  }

  /** The point at shares of an element's width and height. */
  async pointIn(element: Locator, across = 0.5, down = 0.5): Promise<Point> {
    const box = await element.boundingBox();
    if (!box) throw new Error(`${element} is not visible.`);
    return { x: box.x + across * box.width, y: box.y + down * box.height };
  }

  /** @param whileHeld - runs before the button is released */
  async drag(from: Point, to: Point, steps = 8, whileHeld?: () => Promise<void>): Promise<void> {
    const { mouse } = this.page;
    await mouse.move(from.x, from.y);
    await mouse.down();
    await mouse.move(to.x, to.y, { steps });
    await whileHeld?.();
    await mouse.up();
  }

  /**
   * Drags an interface of the section, such as "Moho bottom".
   *
   * @param along - share of the way along the section
   * @param down - share of the section's height; negative drags up
   */
  async dragInterface(
    name: string,
    along: number,
    down: number,
    steps = 8,
    whileHeld?: () => Promise<void>,
  ): Promise<void> {
    const edge = this.page.getByLabel(name, { exact: true }).locator(".edge");
    const { x, y, height } = await edge.evaluate((path: SVGPathElement, share) => {
      const point = path.getPointAtLength(share * path.getTotalLength());
      const frame = (path.ownerSVGElement as SVGSVGElement).getBoundingClientRect();
      return { x: frame.left + point.x, y: frame.top + point.y, height: frame.height };
    }, along);
    await this.drag({ x, y }, { x, y: y + down * height }, steps, whileHeld);
  }

  /** The text of the file that `action` makes the page hand over. */
  async downloaded(action: () => Promise<void>): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return readFile(await download.path(), "utf8");
  }

  /** Milliseconds: the time of each mark, or the length of each measure, of this name. */
  timings(name: "first-globe" | "drag-to-redraw"): Promise<number[]> {
    return this.page.evaluate(
      (entry) => performance.getEntriesByName(entry).map(({ startTime, duration }) => duration || startTime),
      name,
    );
  }
}
