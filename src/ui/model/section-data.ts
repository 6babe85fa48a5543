import { computed, type ReadonlySignal } from "@preact/signals-core";
import { extent, min } from "d3";
import { type LayerSpec, resolveLayer } from "../../project/study/layers.ts";
import { COMPARED_FIELDS, type ComparedField } from "../../project/study/misfit.ts";
import { lineLength, profile } from "../../project/study/section.ts";
import { type SectionLine, studyNodes } from "../../project/study/study.ts";
import type { Range } from "../colour/colour-scale.ts";
import type { Editor } from "./editor.ts";

/** Places along the line at which everything is sampled. */
export const SAMPLES = 301;

export interface LayerProfile {
  readonly layer: LayerSpec;
  /** m */
  readonly top: number[];
  readonly bottom: number[];
}

export interface SectionData {
  readonly line: SectionLine;
  /** m */
  readonly length: number;
  /** mGal */
  readonly curves: Record<ComparedField, number[]>;
  readonly fieldRange: Range;
  /** The selected layer comes last. */
  readonly layers: LayerProfile[];
  /** m */
  readonly heightRange: Range;
}

/** Room to drag the deepest surface to over twice its depth, and what is painted deeper still. */
function heightRange(layers: readonly LayerProfile[]): Range {
  const [low = 0, high = 0] = extent(layers.flatMap(({ top, bottom }) => [...top, ...bottom]));
  const deepestLevel = min(layers, ({ layer }) => Math.min(layer.top.level, layer.bottom.level)) ?? 0;
  const floor = Math.min(2.3 * deepestLevel, 1.15 * low, -1000);
  return [floor, Math.max(high, 0) - 0.06 * floor];
}

/** The fields and surfaces along the section line. */
export function sectionData(editor: Editor): ReadonlySignal<SectionData | undefined> {
  let held: { key: string; range: Range } | undefined;
  return computed(() => {
    const [study, frame, nodes] = [editor.study.value, editor.frame.value, editor.nodes.value];
    const [comparison, topography] = [editor.evaluation.comparison.value, editor.evaluation.topography.value];
    if (!study || !frame || !nodes || !comparison || !topography) return undefined;
    const line = study.section;
    const fieldNodes = studyNodes(comparison.request.geometry);
    const [observed, computed, residual] = COMPARED_FIELDS.map((name) =>
      profile(fieldNodes, comparison[name], line, SAMPLES),
    );

    // While layers are painted the axis only widens, so that a shrinking residual is seen to shrink.
    const key = editor.baseline.value + JSON.stringify(line);
    const [low = 0, high = 0] = extent([
      ...observed,
      ...computed,
      ...residual,
      ...(held?.key === key ? held.range : []),
    ]);
    held = { key, range: [low, high] };

    const isSelected = (layer: LayerSpec): number => Number(layer === editor.layer.value);
    const layers = study.layers
      .filter((layer) => layer.visible)
      .sort((a, b) => isSelected(a) - isSelected(b))
      .map((layer) => {
        const { top, bottom } = resolveLayer(layer, topography);
        return { layer, top: profile(nodes, top, line, SAMPLES), bottom: profile(nodes, bottom, line, SAMPLES) };
      });
    const curves = { observed, computed, residual };
    return {
      line,
      length: lineLength(frame, line),
      curves,
      fieldRange: held.range,
      layers,
      heightRange: heightRange(layers),
    };
  });
}
