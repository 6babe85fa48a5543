import type { ModelEntry } from "../../project/entry-types.ts";
import type { Band } from "../../project/project.ts";
import { bandInModel } from "../../project/project.ts";
import type { Form } from "../widgets/form.ts";

/** Adds the two ends of a degree band. One end pushes the other, and the model's last degree means "all". */
export function addBandControls(
  form: Form,
  model: () => ModelEntry | undefined,
  band: () => Band | undefined,
  change: (band: Band, gesture: object) => void,
): Form {
  const shown = (): Required<Band> | undefined => {
    const [entry, asked] = [model(), band()];
    return entry && asked && bandInModel(asked, entry);
  };
  const set = (minDegree: number, maxDegree: number, gesture: object): void => {
    const last = model()?.maxDegree ?? 0;
    change({ minDegree: Math.min(minDegree, last), maxDegree: maxDegree < last ? maxDegree : undefined }, gesture);
  };
  const whole = { min: 0, step: 1 };
  return form
    .number(
      "From degree",
      {
        get: () => shown()?.minDegree,
        set: (degree, gesture) => set(degree, Math.max(degree, shown()?.maxDegree ?? 0), gesture),
      },
      whole,
    )
    .number(
      "To degree",
      {
        get: () => shown()?.maxDegree,
        set: (degree, gesture) => set(Math.min(degree, shown()?.minDegree ?? 0), degree, gesture),
      },
      whole,
    );
}
