import type { PropertyName } from "../../project/study/layers.ts";
import type { Binding, Form } from "../widgets/form.ts";

const LENGTHS = {
  "Heights, m": 1,
  "Depths, m": -1,
  "Heights, km": 1000,
  "Depths, km": -1000,
  "Heights, ft": 0.3048,
  "Depths, ft": -0.3048,
};

/** What a file's values may be, with their factor to metres upward, kg/m³ or SI. */
const SCALES: Record<PropertyName, Readonly<Record<string, number>>> = {
  top: LENGTHS,
  bottom: LENGTHS,
  density: { "kg/m³": 1, "g/cm³": 1000 },
  susceptibility: { SI: 1, "0.001 SI": 1e-3, "0.00001 SI": 1e-5, cgs: 4 * Math.PI },
};

/** Adds the choice of what a file's values are. Any other factor, such as a fitted one, is listed as it is. */
export function addScaleChoice(form: Form, label: string, property: () => PropertyName, scale: Binding<number>): Form {
  // The prefix keeps an object from sorting its keys as numbers.
  const keyOf = (factor: number): string => `× ${factor}`;
  const present = (): string | undefined => (scale.get() === undefined ? undefined : keyOf(scale.get() as number));
  return form.choice(label, { get: present, set: (key, gesture) => scale.set(Number(key.slice(2)), gesture) }, () => {
    const options = Object.fromEntries(Object.entries(SCALES[property()]).map(([name, by]) => [keyOf(by), name]));
    const key = present();
    return key && !options[key] ? { ...options, [key]: key } : options;
  });
}
