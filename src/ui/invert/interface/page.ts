import { depthColumns, mayHoldControls } from "../../../project/invert/interface/control-columns.ts";
import { distance, measured } from "../../format.ts";
import type { MethodPage } from "../method-page.ts";
import { Controls, type InterfaceContext } from "./controls.ts";
import { interfacePanels } from "./panels.ts";
import { surfaceMap } from "./surface-map.ts";
import "./interface.css";

const isName = (label: string): boolean => /name|well|station|site|hole|\bid\b|^no\b|source|ref/i.test(label);

export function interfacePage(context: InterfaceContext): MethodPage {
  const { run, editor } = context;
  const controls = new Controls(context);
  return {
    panels: interfacePanels(controls),
    view: surfaceMap(controls),
    note: "The surface takes up all that the other sources leave. Its relief scales with the contrast, and its mean level with the offset.",
    facts(): Record<string, string | undefined> {
      if (!run.shown.value) return {};
      const { overview, progress } = run.shown.value;
      const { smoothing, offset = 0 } = progress.picture;
      return {
        Smoothing: smoothing ? distance(smoothing) : undefined,
        Offset: measured(offset, 2, overview.data.unit),
      };
    },
    wants(entry, isChosen): boolean {
      if (!mayHoldControls(entry) || !controls.fit.value || editor.study.value?.observed.kind === "none") return false;
      // Heights beside other numbers are more likely a survey's.
      return isChosen && (depthColumns(entry.columnNames).length > 0 || entry.columnNames.every(isName));
    },
    async take(entries): Promise<void> {
      for (const entry of entries.filter(mayHoldControls)) await controls.addFile(entry);
    },
  };
}
