import { computed } from "@preact/signals-core";
import { format } from "d3";
import type { DataEntry, GridEntry } from "../../../project/entry-types.ts";
import { formsOf } from "../../../project/study/dropped.ts";
import { changeStudy } from "../../../project/study/edits.ts";
import { gridUse } from "../../../project/study/from-data.ts";
import { createLayer } from "../../../project/study/layers.ts";
import { distance, regionName } from "../../format.ts";
import { sizeOf } from "../../shell/data-lists.ts";
import { wideButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { facts, note, panel, warningList } from "../../widgets/panel.ts";
import type { Editor } from "../editor.ts";
import { canStartStudy, isMass, isSurvey, startFromFile, useFile, useImage } from "../starting.ts";

function area(entry: DataEntry): string | undefined {
  if (!("extent" in entry)) return undefined;
  const { west, east, south, north } = entry.extent;
  const isInDegrees = "frame" in entry ? entry.frame === "geographic" : ["tesseroids", "layers"].includes(entry.kind);
  return isInDegrees ? regionName(entry.extent) : `${distance(east - west)} × ${distance(north - south)}`;
}

export function fileFacts(entry: DataEntry): Record<string, string | undefined> {
  const range = entry.kind === "voxels" && entry.range?.map(format(".3~g")).join(" to ");
  return {
    File: entry.source,
    Size: sizeOf(entry),
    Area: area(entry),
    Heights: "top" in entry ? `${distance(entry.bottom)} to ${distance(entry.top)}` : undefined,
    Values: range ? `${range} ${entry.unit ?? ""}` : undefined,
    Columns: entry.kind === "prisms" ? entry.properties.join(", ") : undefined,
    Unit: entry.kind === "grid" ? entry.unit : undefined,
  };
}

/** What the reader says of a table's heights does not hold in a study, which chooses its own. */
export function fileWarnings({ kind, warnings }: DataEntry): string[] {
  return warnings.filter((warning) => kind !== "points" || !/^No height column|is used as height above/.test(warning));
}

/** A layer of sediments from the one above down to the grid. */
function addLayerOn(editor: Editor, entry: GridEntry): void {
  const layer = createLayer("sediments", editor.sources.value);
  const bottom = { base: "grid", level: 0, grid: gridUse(entry, "bottom") } as const;
  editor.add({ ...layer, name: entry.name.replace(/\.\w+$/, ""), top: { base: "above", level: 0 }, bottom });
}

interface Use {
  readonly label: string;
  readonly suits: (entry: DataEntry) => boolean;
  readonly run: (editor: Editor, entry: never) => unknown;
}

const isGrid = ({ kind }: DataEntry): boolean => kind === "grid";

const USES: readonly Use[] = [
  {
    label: "Use as the observations",
    suits: isSurvey,
    run: useFile,
  },
  {
    label: "Use as the topography",
    suits: isGrid,
    run: (editor, entry: GridEntry) =>
      editor.apply(changeStudy({ terrain: gridUse(entry, "top") })) && editor.inspect("region"),
  },
  { label: "Use as a new layer's bottom", suits: isGrid, run: addLayerOn },
  { label: "Add to the sources", suits: isMass, run: useFile },
  {
    label: "Place it behind the section",
    suits: ({ kind }) => kind === "image",
    run: useImage,
  },
  { label: "Start a new study from it", suits: canStartStudy, run: startFromFile },
];

/** What a file holds, and what can be done with it. */
export function filePanel(editor: Editor): HTMLElement {
  const entry = computed(() => editor.data.value.find(({ id }) => editor.subject.value === `file ${id}`));
  const about = live(
    h("div"),
    () => entry.value && [facts(fileFacts(entry.value)), ...warningList(fileWarnings(entry.value))],
  );
  const forms = computed(() => (entry.value ? formsOf(editor.data.value, entry.value) : []));
  const uses = USES.map(({ label, suits, run }) =>
    shownWhen(
      wideButton(label, () => void run(editor, forms.value.find(suits) as never)),
      () => forms.value.some(suits) && (editor.study.value || run === startFromFile),
    ),
  );
  const lack = note(
    () => entry.value?.kind === "voxels" && !entry.value.range && "This is only a mesh. Drop its model too.",
  );
  return panel("File", [about, lack, ...uses]);
}
