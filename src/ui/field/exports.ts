/** What the Field workspace can export. */
import { computed, signal } from "@preact/signals-core";
import { nodesInRegion, type Region } from "../../data/grid.ts";
import type { Task } from "../../numerics/task.ts";
import type { FieldRequest } from "../../project/compute/field-request.ts";
import type { DataEntry } from "../../project/entry-types.ts";
import { nodeExtent, WHOLE_GLOBE } from "../../project/geography.ts";
import { coversModel } from "../../project/project.ts";
import type { App } from "../app.ts";
import { count } from "../format.ts";
import { bindSignal, Form } from "../widgets/form.ts";
import { FormatChoice } from "./format-choice.ts";
import { addRegionControls } from "./region-controls.ts";

/** About 2 GB of CSV, near the most that browsers will hand over as one file. */
const MAX_NODES = 40e6;

const GROUNDS = {
  terrain: "The terrain in use",
  heights: "Heights, above ellipsoid",
  heights_over_geoid: "Heights, above sea level",
};

interface Made {
  readonly name: string;
  readonly extension: string;
  readonly file: Blob;
}

/** Its functions read signals. */
export interface Export {
  readonly label: string;
  readonly form: Form;
  readonly isOffered: () => unknown;
  /** Runs when the dialog opens. */
  readonly prepare?: () => void;
  readonly note: () => string;
  /** Why it cannot be made as it is set. */
  readonly fault?: () => string | undefined;
  readonly make: (task: Task) => Promise<Made>;
}

/** The model's field, unless a file's grid or a flat frame is shown in its place. */
function shownRequest({ field, bench }: App): FieldRequest | undefined {
  return coversModel(bench.shownData.value) ? undefined : field.request.value;
}

function shown<Kind extends DataEntry["kind"]>(
  { bench }: App,
  kind: Kind,
): Extract<DataEntry, { kind: Kind }> | undefined {
  const data = bench.shownData.value;
  return data?.kind === kind ? (data as Extract<DataEntry, { kind: Kind }>) : undefined;
}

function required<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("What was to be exported is no longer shown.");
  return value;
}

const modelsName = ({ model, minus }: FieldRequest): string =>
  minus && minus.id !== model.id ? `${model.name} minus ${minus.name}` : model.name;
const withoutExtension = (name: string): string => name.replace(/\.\w+$/, "");

export function gridExport(app: App): Export {
  const { bench, field, fieldView } = app;
  const region = signal<Region>(WHOLE_GLOBE);
  const [arcminutes, exact, blockMeans] = [signal(15), signal(true), signal(false)];
  const format = new FormatChoice();
  const nodes = computed(() => {
    const { west, east } = region.value;
    return nodesInRegion({ ...region.value, east: east < west ? east + 360 : east }, arcminutes.value / 60);
  });
  const hasBlockMeans = (): boolean => field.choices.value?.functional.hasBlockMeans === true;
  const form = addRegionControls(format.addTo(new Form()), bindSignal(region))
    .number("Step, ′", bindSignal(arcminutes), { min: 0.01 })
    .toggle("Block means", bindSignal(blockMeans, hasBlockMeans))
    .explain("The exact mean over the cell around each node, in place of the value at the node")
    .toggle(
      "In f64, on the CPU",
      bindSignal(exact, () => bench.compute.engine.value?.backend === "gpu"),
    );
  return {
    label: "The field on a grid",
    form,
    isOffered: () => shownRequest(app),
    prepare(): void {
      const inView = fieldView.finest.value?.output.image.nodes;
      if (inView) [region.value, arcminutes.value] = [nodeExtent(inView), 60 * inView.stepY];
    },
    note: () => `${nodes.value.columns} × ${Math.max(0, nodes.value.rows)} nodes.`,
    fault(): string | undefined {
      const { columns, rows } = nodes.value;
      if (rows < 1) return "North must not be below south.";
      return columns * rows > MAX_NODES
        ? 'Too many for the page: widen the step, or use "plumbline synth".'
        : undefined;
    },
    async make(task): Promise<Made> {
      const request = required(shownRequest(app));
      const { name, extensions } = format.chosen.value;
      const settings = { ...request.settings, blockMeans: blockMeans.value && hasBlockMeans() };
      const job = { ...request, settings, nodes: nodes.value, format: name, exact: exact.value };
      const file = await bench.compute.run("exportGrid", job, task);
      return { name: `${modelsName(request)} ${settings.functional}`, extension: extensions[0], file };
    },
  };
}

export function stationExport(app: App): Export {
  const format = new FormatChoice(() => ({ isGrid: false, frame: "geographic" }));
  const ground = signal<keyof typeof GROUNDS>("terrain");
  const offersGround = (): boolean =>
    app.field.choices.value?.functional.needsTerrain === true && shown(app, "points")?.heightLabel !== undefined;
  const form = format
    .addTo(new Form())
    .choice("Ground from", bindSignal(ground, offersGround), () => GROUNDS)
    .explain("The stations' own heights can stand for the terrain");
  return {
    label: "The field at the stations",
    form,
    isOffered: () => shownRequest(app) && shown(app, "points"),
    note(): string {
      const { count: stations = 0, columnNames = [], heightLabel } = shown(app, "points") ?? {};
      const heights = heightLabel ? "each at its own height above the ellipsoid" : "on the ellipsoid";
      const level = app.field.choices.value?.functional.takesHeight ? `, ${heights}` : "";
      const columns = columnNames.length > 0 ? " The file's other columns are kept." : "";
      return `${format.chosen.value.label} in f64 of ${count(stations, "station")}${level}.${columns}`;
    },
    async make(task): Promise<Made> {
      const [request, stations] = [required(shownRequest(app)), required(shown(app, "points"))];
      const { name, extensions } = format.chosen.value;
      const ownGround = offersGround() && ground.value !== "terrain" ? ground.value : undefined;
      const job = { ...request, ownGround, stations: stations.id, format: name, exact: true };
      const file = await app.bench.compute.run("exportPoints", job, task);
      return {
        name: `${withoutExtension(stations.name)} ${request.settings.functional}`,
        extension: extensions[0],
        file,
      };
    },
  };
}

export function coefficientExport(app: App): Export {
  return {
    label: "The coefficients, as gfc",
    form: new Form(),
    isOffered: () => shownRequest(app) && shownRequest(app)?.model.kind !== "magnetic",
    note: () => "The model with its date, difference, degrees, filter and tide system as they are set.",
    async make(task): Promise<Made> {
      const request = required(shownRequest(app));
      const file = await app.bench.compute.run("exportModel", request, task);
      return { name: modelsName(request), extension: ".gfc", file };
    },
  };
}

export function fileExport(app: App): Export {
  const format = new FormatChoice(() => ({ isGrid: true, frame: shown(app, "grid")?.frame ?? "geographic" }));
  return {
    label: "The file's grid",
    form: format.addTo(new Form()),
    isOffered: () => shown(app, "grid"),
    note: () => `${shown(app, "grid")?.name}, on its own nodes.`,
    async make(task): Promise<Made> {
      const grid = required(shown(app, "grid"));
      const { name, extensions } = format.chosen.value;
      const file = await app.bench.compute.run("convertGrid", { grid, format: name }, task);
      return { name: withoutExtension(grid.name), extension: extensions[0], file };
    },
  };
}
