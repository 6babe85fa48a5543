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
    method: "voxels",
    title: "Two ore bodies",
    hint: "The faint boxes are the true bodies, of 1000 kg/m³. Set the norm to 2 and run again: a model with blurred edges fits as well.",
    load: async () => (await import("./voxels/examples.ts")).twoOreBodies,
  },
  {
    method: "voxels",
    title: "A magnetic dike and plug",
    hint: "The faint shapes are the true bodies, of 0.05 SI. Set the depth weighting to 0 and run again, and the model rises towards the ground.",
    load: async () => (await import("./voxels/examples.ts")).magneticDike,
  },
  {
    method: "interface",
    title: "The Andean Moho",
    hint: "What terrain and sea leave of the built-in gravity field becomes a Moho. Change its contrast or the smoothing and run again, or add a seismic depth as a control point.",
    load: async () => (await import("./interface/examples.ts")).andeanMoho,
  },
  {
    method: "interface",
    title: "A basin tied to wells",
    hint: "Three wells fix the floor, and with it the survey's regional offset of 6 mGal. Remove them and run again: a shallower basin fits as well.",
    load: async () => (await import("./interface/examples.ts")).basinWithWells,
  },
  {
    method: "levelSet",
    title: "A sphere splits into two bodies",
    hint: "The sphere stretches, and its neck thins until it parts. The true bodies are drawn faintly. Halve the contrast and run again: twice the volume fits nearly as well.",
    load: async () => (await import("./level-set/example.ts")).splittingSphere,
  },
  {
    method: "satellite",
    title: "The Andes from GOCE's orbit",
    hint: "Noisy gradients at 255 km, simulated from the built-in Earth, give back its anomalies on the ground. Type another α and run again, or lower the orbit.",
    load: async () => (await import("./satellite/example.ts")).satelliteExample,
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
        const assumedErrors = made.study === project.study ? project.inversion?.assumedErrors : undefined;
        // A copy, so that it counts as set even where the same example was open before.
        const settings = { assumedErrors, [method]: undefined, ...structuredClone(made.inversion) };
        return changeInversion({ ...settings, method })({ ...made, inversion: project.inversion });
      };
    },
  }),
);
