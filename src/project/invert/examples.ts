import type { Example } from "../examples.ts";
import type { Edit } from "../project.ts";
import { changeInversion, type MethodName } from "./inversion.ts";

interface InversionExample {
  readonly method: MethodName;
  readonly title: string;
  /** What to watch, and what to try next. */
  readonly hint: string;
  /** Imports the example's code. Its edit sets the method's settings, and the study if that is used. */
  readonly load: () => Promise<NonNullable<Example["prepare"]>>;
}

/** Each starts running as it opens. */
const LISTED: readonly InversionExample[] = [
  {
    method: "interface",
    title: "The Moho under the Andes",
    hint: "What terrain and sea leave of the built-in gravity field becomes a Moho. Change its contrast or the smoothing and run again, or add a seismic depth as a control point.",
    load: async () => (await import("./interface/examples.ts")).andeanMoho,
  },
  {
    method: "interface",
    title: "A basin's floor, tied to wells",
    hint: "Three wells fix the floor, and with it the survey's regional offset of 6 mGal. Remove them and run again: a shallower basin fits as well.",
    load: async () => (await import("./interface/examples.ts")).basinWithWells,
  },
];

export const INVERSION_EXAMPLES: readonly (Example & { readonly method: MethodName })[] = LISTED.map(
  ({ load, ...words }) => ({
    ...words,
    workspace: "invert",
    async prepare(bench, task): Promise<Edit> {
      const edit = await (await load())(bench, task);
      return (project) => {
        const made = edit({ ...project, inversion: undefined });
        const { method } = words;
        // A copy, so that it counts as set even where the same example was open before.
        const settings = { assumedErrors: undefined, [method]: undefined, ...structuredClone(made.inversion) };
        return changeInversion({ ...settings, method })({ ...made, inversion: project.inversion });
      };
    },
  }),
);
